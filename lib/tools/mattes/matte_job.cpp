#include "tools/mattes/matte_job.h"

#include <algorithm>

#include "core/suggest.h"
#include "io/gbuffer/matte_reader.h"
#include "job/inner_program.h"

namespace daub {
namespace {

constexpr std::array colors{"1,.15,.65", ".1,.85,1", "1,.85,.1", ".3,1,.3", "1,.45,.1", ".6,.45,1"};

/// Names the mattes that have none, so that each can have a colour, and returns all the names.
std::vector<std::string> name_all(std::vector<std::string>& mattes) {
    std::vector<std::string> names;
    for (std::string& text : mattes) {
        std::string name = MatteSpec::parse(text).matte.name;
        if (name.empty()) {
            name = fmt::format("matte{}", &text - mattes.data() + 1);
            text = fmt::format("{}={}", name, text);
        }
        if (std::ranges::count(names, name) == 0) names.push_back(name);
    }
    return names;
}

/// The scenery is dimmed, and each matte is tinted without hiding what it covers.
std::string preview_lines(const std::vector<std::string>& textures) {
    std::string lines =
        "texture bright\ntexture tinted\ncompress source bright -bias .45 -scale .8\nsaturation source dest -amount "
        ".6\n";
    std::size_t index = 0;
    for (const std::string& texture : textures) {
        lines +=
            fmt::format("colorize bright tinted -color {}\nover dest dest -texture tinted -mask {} -strength .75\n",
                        colors[index++ % colors.size()], texture);
    }
    return lines;
}

}  // namespace

JobResult write_matte(Job job, const MatteView& view, const std::shared_ptr<Device>& device,
                      const JobControl& control) {
    GBufferOptions& given = job.source.gbuffer;
    std::vector<std::string> names;
    names.reserve(given.mattes.size());
    for (const std::string& text : given.mattes) names.push_back(MatteSpec::parse(text).matte.name);
    std::erase(names, "");
    if (!view.name.empty() && std::ranges::count(names, view.name) == 0) {
        fail(Fault::usage, "--name {0}: no matte has that name; add --matte {0}=SPEC{1}", view.name,
             names.empty() ? "" : ", or " + suggest(view.name, names));
    }
    if (!view.name.empty() && given.inverts_matte)
        fail(Fault::usage,
             "--invert-matte inverts all mattes together, and not the one of --name; give only that --matte");

    if (!view.is_preview && !job.source.protect.empty())
        fail(Fault::usage, "--protect would put the picture's own pixels into the matte; give it to daub run instead");

    std::vector<std::string> textures{view.name.empty() ? "matte" : "matte." + view.name};
    if (view.is_preview && view.name.empty() && given.mattes.size() > 1 && !given.inverts_matte) {
        textures = name_all(given.mattes);
        for (std::string& texture : textures) texture.insert(0, "matte.");
    }
    if (!view.is_preview) {
        job.sink.raw_channels = 1;
        job.sink.sound = false;
    }
    const std::string lines =
        view.is_preview ? preview_lines(textures) : fmt::format("copy {} dest\n", textures.front());
    return run_job(job, compile_lines(lines, view.quality, !given.scene.file.empty()), device, control);
}

}  // namespace daub

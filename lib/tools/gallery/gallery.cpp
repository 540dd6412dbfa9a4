#include "tools/gallery/gallery.h"

#include <cmath>
#include <filesystem>
#include <set>
#include <sstream>

#include "core/numbers.h"
#include "core/suggest.h"
#include "engine/chain/program_data.h"
#include "engine/chain/styles.h"
#include "io/file_types.h"
#include "io/output_file.h"
#include "job/held_frames.h"
#include "job/output_size.h"
#include "job/path_clash.h"
#include "job/program_traits.h"
#include "job/render_options.h"
#include "tools/gallery/contact_sheet.h"
#include "tools/still_file.h"

namespace daub {
namespace {

constexpr int usual_width = 640;
constexpr int most_steps = 100;
/// Enough for smoke to spread.
constexpr std::int64_t lead_in_frames = 30;

struct Entry {
    std::string label;
    std::shared_ptr<const Program> program;
};

std::vector<std::string> split(const std::string& text, char separator) {
    std::vector<std::string> parts;
    std::istringstream stream(text);
    for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
    return parts;
}

std::vector<Entry> entries_of(const Gallery& gallery) {
    const ProgramOptions& given = gallery.program;
    std::vector<Entry> entries;
    if (gallery.sweep) {
        for (const std::string& value : gallery.sweep->values) {
            ProgramOptions options = given;
            options.sets.emplace_back(gallery.sweep->name, value);
            entries.push_back({fmt::format("{} = {}", gallery.sweep->name, value), compile(options)});
        }
        return entries;
    }
    for (const std::string& style : given.styles.empty() ? styles_best_first() : given.styles) {
        ProgramOptions options = given;
        options.styles = {style};
        entries.insert(style == "none" ? entries.begin() : entries.end(),
                       {std::filesystem::path(style).filename(), compile(options)});
    }
    return entries;
}

/// Not the first, which is often black and has no motion; and not so late that it takes long to reach.
FrameRange usual_frame(const SourceInfo& info) {
    const std::int64_t frame = info.kind == MediaKind::video
                                   ? std::min<std::int64_t>(info.expected_frames.value_or(0) / 2, 120)
                                   : info.numbers.at(info.numbers.size() / 2);
    return FrameRange::parse(std::to_string(frame));
}

Picture render(Source& source, const Entry& entry, const std::shared_ptr<Device>& device,
               const RenderOptions& options) {
    const bool estimates = source.info().estimates_motion || entry.program->reads_elapsed_time;
    source.add_lead_in({entry.program->remembers() ? lead_in_frames : static_cast<std::int64_t>(estimates)});
    Renderer renderer(entry.program, device, source.info().format, options);
    Picture picture = make_picture({}, options.size);
    while (const std::optional<Frame> frame = source.read()) {
        if (frame->lead_in) {
            renderer.replay(*frame, picture.format.primaries)();
            continue;
        }
        renderer.submit(*frame, {picture})();
        return picture;
    }
    fail(Fault::input, "{}: holds none of the frames asked for; check --frames", source.info().path);
}

/// Whether the style would show nothing on a still.
bool needs_movement(const Program& program, const SourceInfo& input, const SourceOptions& options) {
    const bool takes_what_moves = options.gbuffer.needs.guesses_matte && options.gbuffer.mattes.empty();
    return input.kind == MediaKind::image && input.estimates_motion && (takes_what_moves || !program.remembers());
}

void check_request(const Gallery& gallery, const Input& input) {
    const Job& job = gallery.job;
    const std::set<std::string> extensions{"png", "jpg", "jpeg", "tif", "tiff", "webp", "bmp", "tga"};
    if (!extensions.contains(extension_of(job.output)))
        fail(Fault::usage, "{}: a sheet is one picture; name a .png or .jpg file", job.output);
    if (input.kind == InputKind::stream)
        fail(Fault::usage, "a gallery reads its input many times, which a pipe cannot give; name a file");
    if (gallery.program.styles.empty() &&
        (gallery.sweep || !gallery.program.sets.empty() || !gallery.program.params_files.empty()))
        fail(Fault::usage, "--sweep, --set and --params need the style that has the param; add -s STYLE");
}

}  // namespace

Sweep Sweep::parse(const std::string& name, const std::string& range) {
    if (range.find(';') != std::string::npos) return {name, split(range, ';')};
    std::vector<std::vector<double>> parts;
    for (const std::string& part : split(range, ':'))
        parts.push_back(parse_numbers(part).value_or(std::vector<double>{}));
    if (parts.size() == 2) parts.push_back({6});
    const bool is_valid = parts.size() == 3 && !parts[0].empty() && parts[0].size() == parts[1].size() &&
                          parts[2].size() == 1 && parts[2][0] >= 2 && parts[2][0] <= most_steps &&
                          parts[2][0] == std::floor(parts[2][0]);
    if (!is_valid) {
        fail(Fault::usage,
             "'{}' is no range; write FROM:TO, FROM:TO:COUNT with 2 to {} steps, or a list such as 'dry;knife'", range,
             most_steps);
    }
    Sweep sweep{name};
    const int last = static_cast<int>(parts[2][0]) - 1;
    for (int step = 0; step <= last; ++step) {
        std::vector<std::string> numbers(parts[0].size());
        for (std::size_t i = 0; i < numbers.size(); ++i)
            numbers[i] = fmt::format("{:.5g}", (parts[0][i] * (last - step) + parts[1][i] * step) / last);
        sweep.values.push_back(join(numbers, ","));
    }
    return sweep;
}

void write_gallery(const Gallery& gallery, const std::shared_ptr<Device>& device, const JobControl& control) {
    Job job = gallery.job;
    job.resolved = input_of(job);
    check_request(gallery, *job.resolved);
    const std::vector<Entry> entries = entries_of(gallery);
    std::set<std::string> told;
    const Notify notify = [&](const std::string& message) {
        if (told.insert(message).second) control.notify(message);
    };
    SourceOptions options = job.source;
    options.notify = notify;
    const SourceInfo info = open_input(job.resolved, options)->info();
    for (const Entry& entry : entries) refuse_path_clashes(job, info, style_files(*entry.program));
    // Found out before the work, not after it.
    static_cast<void>(OutputFile(job.output, job.sink.overwrite));
    if (options.frames.is_all() && !options.times.is_set() && info.kind != MediaKind::image)
        options.frames = usual_frame(info);
    const Size wanted = job.size == Size{} && info.size.width > usual_width ? Size{usual_width, 0} : job.size;
    RenderOptions rendering = render_options(job, info, output_size(wanted, info.size), notify);

    HeldFrames frames(notify);
    std::vector<LabelledPicture> cells;
    std::vector<std::string> left_out;
    for (const Entry& entry : entries) {
        options.gbuffer.needs = needs_of(*entry.program);
        options.gbuffer.track.quality = gallery.program.quality;
        std::unique_ptr<Source> source;
        try {
            source = frames.open(job.resolved, options);
        } catch (const Error&) {
            if (!gallery.program.styles.empty() || cells.empty()) throw;
            left_out.push_back(entry.label);
            continue;
        }
        if (gallery.program.styles.empty() && needs_movement(*entry.program, source->info(), options)) {
            left_out.push_back(entry.label);
            continue;
        }
        rendering.notify = [&](const std::string& message) {
            // What several styles have to say is said by the first.
            if (told.insert(message).second) control.notify(gallery.sweep ? message : entry.label + ": " + message);
        };
        cells.push_back({entry.label, render(*source, entry, device, rendering)});
    }
    if (!left_out.empty()) notify("left out, for want of a G-buffer pass, a --matte or motion: " + join(left_out));
    write_still(make_contact_sheet(cells, gallery.columns), job, control);
}

}  // namespace daub

#include "tools/self_test/self_test.h"

#include "engine/chain/renderer.h"
#include "engine/chain/styles.h"
#include "engine/filters/filter.h"
#include "kernels/dialect/random.h"
#include "tools/bench/bench_clip.h"
#include "tools/self_test/exercises.h"
#include "tools/self_test/toy_scene.h"

namespace daub {
namespace {

/// No multiple of a vector or a thread block.
constexpr Size frame_size{118, 66};
constexpr int frame_count = 2;
/// Floats show a difference in the last bit, which bytes would round away.
constexpr PixelFormat float_format{.sample = SampleType::f32, .bits = 32};

Picture speckles(Size size) {
    Picture picture = make_picture(float_format, size);
    for (std::uint32_t plane = 0; plane < 3; ++plane) {
        for (int y = 0; y < size.height; ++y) {
            for (int x = 0; x < size.width; ++x)
                picture.row<float>(static_cast<int>(plane), y)[x] =
                    kernels::uniform(kernels::hash(kernels::hash(plane, y), x));
        }
    }
    return picture;
}

struct Trial {
    std::shared_ptr<const Program> program;
    std::vector<Frame> clip;
    PixelFormat output = float_format;
};

Trial make_trial(std::shared_ptr<const Program> program, bool with_scene, const PixelFormat& output = float_format) {
    const std::vector<Frame> loop = bench_clip(frame_size, needs_of(*program));
    Trial trial{std::move(program), {}, output};
    for (int number = 0; number < frame_count; ++number) {
        Frame& frame = trial.clip.emplace_back(loop[number % loop.size()]);
        frame.number = number;
        frame.time = number / 24.0;
        if (with_scene || frame.side)
            frame.side = std::make_shared<SideInputs>(with_scene ? toy_scene(number) : with_toy_camera(*frame.side));
    }
    return trial;
}

std::vector<std::uint64_t> hashes(const Trial& trial, const std::shared_ptr<Device>& device) {
    Renderer renderer(trial.program, device, bench_format,
                      {.size = frame_size,
                       .read_image = [](auto&) { return Frame{.picture = speckles({37, 29})}; },
                       .read_lut = [](auto&) { return Lut{.curves = speckles({9, 1}), .cube = speckles({5, 25})}; },
                       .notify = [](auto&) {}});
    std::vector<std::uint64_t> found;
    for (const Frame& frame : trial.clip) {
        const Picture picture = make_picture(trial.output, frame_size);
        renderer.submit(frame, {picture})();
        found.push_back(hash_pixels(picture));
    }
    return found;
}

}  // namespace

std::vector<SelfTestResult> self_test(const std::vector<std::shared_ptr<Device>>& devices, const Notify& progress) {
    const auto reference = open_device({.name = "cpu", .instruction_set = "scalar", .fuse = false});
    const std::vector<std::string> styles = built_in_styles();
    std::vector<SelfTestResult> results;
    results.reserve(devices.size());
    for (const auto& device : devices)
        results.push_back({describe(*device), static_cast<int>(all_filters().size()), static_cast<int>(styles.size())});

    const auto run = [&](const std::string& name, const Trial& trial) {
        progress(name);
        const std::vector<std::uint64_t> expected = hashes(trial, reference);
        for (std::size_t i = 0; i < devices.size(); ++i) {
            std::vector<std::string>& differing = results[i].differing;
            if (!differing.empty() && differing.back() == name) continue;
            if (hashes(trial, devices[i]) != expected) differing.push_back(name);
        }
    };
    const ExerciseFolder folder;
    for (const Filter& filter : all_filters()) {
        for (const std::string& lines : exercises_of(filter))
            run("filter " + filter.name, make_trial(folder.compile(lines, filter.needs_scene), filter.needs_scene));
    }
    for (const std::string& style : styles) {
        run("style " + style, make_trial(compile({.styles = {style}}), false, bench_format));
        run("style " + style, make_trial(compile({.styles = {style}, .has_scene = true}), true));
    }
    return results;
}

std::vector<std::string> short_self_test(const std::shared_ptr<Device>& device) {
    const auto reference = open_device({.name = "cpu", .threads = 1});
    std::vector<std::string> differing;
    const auto run = [&](const std::string& name, const Trial& trial) {
        if (hashes(trial, device) != hashes(trial, reference)) differing.push_back(name);
    };
    for (const std::string& style : built_in_styles())
        run("style " + style, make_trial(compile({.styles = {style}}), false));
    run("video output", make_trial(compile({.styles = {"bloom"}}), false, bench_format));
    run("a scene", make_trial(compile({.styles = {"painterly"}, .has_scene = true}), true));
    run("filter custom", make_trial(ExerciseFolder().compile("custom source dest -shader warp.glsl"), false));
    return differing;
}

}  // namespace daub

#include "tools/probe/probe.h"

#include "engine/chain/renderer.h"
#include "engine/device/devices.h"
#include "io/edit/black_bars.h"
#include "tools/probe/motion_check.h"

namespace daub {

namespace {

constexpr PixelFormat float_rgb{.sample = SampleType::f32, .bits = 32};

void check_motion(Source& source, Probed& probed) {
    const std::optional<Frame> before = source.read();
    const std::optional<Frame> now = before ? source.read() : std::nullopt;
    if (!now || now->number != before->number + 1) return;
    const Size size = source.info().size;
    Renderer renderer(compile({.styles = {"none"}, .dumps = {"motion"}}), open_device({.name = "cpu"}),
                      source.info().format, {.size = size});
    const std::array pictures{make_picture(float_rgb, size), make_picture(float_rgb, size),
                              make_picture(float_rgb, size)};
    renderer.submit(*before, {pictures[0], pictures[2]})();
    renderer.submit(*now, {pictures[1], pictures[2]})();
    const MotionVerdict verdict = judge_motion(pictures[0], pictures[1], pictures[2]);
    const std::string trial = fmt::format("warping frame {} onto {} by the motion leaves {:.0f}% of their difference",
                                          before->number, now->number, 100 * verdict.error_left);
    if (!verdict.better) {
        probed.source.choices.push_back(trial);
        return;
    }
    probed.warnings.push_back(
        fmt::format("the motion's sign or scale seems wrong: {}, but {:.0f}% if it is multiplied by {:.4g},{:.4g}; "
                    "multiply --pass motion.scale by that",
                    trial, 100 * verdict.better_error_left, (*verdict.better)[0], (*verdict.better)[1]));
}

void note_black_bars(const SourceOptions& options, Probed& probed) {
    try {
        const auto [x, y, size] = inside_black_bars(probed.source, options);
        if (size == probed.source.size) return;
        probed.source.choices.push_back(
            fmt::format("black bars lie round {},{},{},{}, and are styled too; --crop auto cuts them off, and "
                        "--protect bars keeps them black",
                        x, y, size.width, size.height));
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch)
        // A pipe cannot be looked along, and damage further on is for a run to report.
    }
}

}  // namespace

Probed probe_input(const std::string& input, SourceOptions options) {
    options.gbuffer.needs.passes.fill(Need::optional);
    options.gbuffer.needs.camera = true;
    const std::unique_ptr<Source> source = open_source(input, options);
    Probed probed{source->info()};
    note_black_bars(options, probed);
    if (probed.source.passes[PassName::motion]) check_motion(*source, probed);
    return probed;
}

}  // namespace daub

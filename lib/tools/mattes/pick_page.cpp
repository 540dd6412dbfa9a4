#include "tools/mattes/pick_page.h"

#include <algorithm>

#include "core/temporary_folder.h"
#include "engine/device/devices.h"
#include "io/file_bytes.h"
#include "io/file_types.h"
#include "io/input.h"
#include "io/output_file.h"
#include "job/farm/shell_word.h"
#include "job/holding_files.h"
#include "job/path_clash.h"
#include "tools/compare/markup.h"

namespace daub {
namespace {

constexpr int most_frames = 60;
/// A larger frame is shown smaller, and the page still counts the input's pixels.
constexpr int largest_side = 2560;

}  // namespace

void write_pick_page(const Job& job, const JobControl& control) {
    if (const std::string extension = extension_of(job.output); extension != "html" && extension != "htm")
        fail(Fault::usage, "{}: the result is a web page; name a .html file", job.output);
    Job stills{.input = job.input, .source = job.source, .resolved = input_of(job)};
    if (stills.resolved->kind == InputKind::stream)
        fail(Fault::usage, "{}: a thing cannot be tracked in a pipe; name a file", job.input);
    const SourceInfo info = open_input(stills.resolved, job.source)->info();
    refuse_path_clashes(job, info, {});
    const std::int64_t first = first_number(info);
    const bool has_range = !job.source.frames.is_all() || job.source.times.is_set();
    if (!has_range) stills.source.frames = FrameRange::of({{first, first, 1}});
    if (has_range && info.expected_frames > most_frames) {
        fail(Fault::usage, "--frames names {} frames, and a page holds {}; give fewer, or a step as in 0-600x60",
             *info.expected_frames, most_frames);
    }
    if (std::max(info.size.width, info.size.height) > largest_side)
        stills.size = info.size.width > info.size.height ? Size{largest_side, 0} : Size{0, largest_side};

    const HoldingFiles holding(control);
    OutputFile file(job.output, job.sink.overwrite);
    const TemporaryFolder folder;
    stills.output = (folder.path() / "frame.####.jpg").string();
    run_job(stills, compile({.styles = {"none"}}), open_device({.name = "cpu"}),
            {.notify = control.notify, .stop = control.stop});

    std::string frames =
        fmt::format(R"(<div id="frames" hidden data-input="{}" data-word="{}" data-width="{}" data-height="{}">)",
                    escape_markup(job.input), escape_markup(shell_word(job.input)), info.size.width, info.size.height);
    for (const auto& [number, path] : PathPattern::parse(stills.output)->find_files())
        frames += fmt::format("\n<img data-frame=\"{}\" alt=\"\" src=\"data:image/jpeg;base64,{}\">", number,
                              base64(read_file_bytes(path)));
    file.append(filled_page("pick/page.html", "<!-- frames -->", frames + "\n</div>"));
    file.commit();
}

}  // namespace daub

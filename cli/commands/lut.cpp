#include <memory>

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/signals.h"
#include "job/options/values.h"
#include "tools/lut_sheet.h"

namespace daub::cli {
namespace {

void lut(RunRequest settings) {
    if (settings.program.styles.empty()) settings.program.styles = {"none"};
    note_scene(settings);
    JobControl control{.notify = tell};
    stop_on_signals(control);
    write_lut_sheet(settings.job, compile(settings.program), control);
    tell(
        fmt::format("grade {0} in any editor, without cropping or scaling it; then use it with 'lut source dest -file "
                    "{0}' or -s cinematic --set lut={0}",
                    settings.job.output));
}

}  // namespace

Command lut_command() {
    const auto settings = std::make_shared<RunRequest>();
    Job& job = settings->job;
    const ArgumentGroup options{
        "Options",
        {one_frame_argument(job.input),
         {.names = "-o,--output",
          .value = "FILE",
          .help = "A PNG or TIFF file",
          .take = into(job.output),
          .required = true},
         {.names = "-s,--style",
          .value = "STYLE",
          .help = "What the LUT will come after (default: none)",
          .take = into(settings->program.styles),
          .repeats = true},
         option_argument("--set", *settings),
         option_argument("--params", *settings),
         {"--bit-depth", "8|16", "How many bits each sample of the file has (default: 8)",
          [&job](const auto& text) { job.sink.bit_depth = 8 << parse_choice(text, {"8", "16"}); }},
         {"--overwrite", "", "Replace the file if it exists", into(job.sink.overwrite)}}};
    return {.name = "lut",
            .summary = "Write a frame with a neutral LUT strip, to grade in an image editor",
            .groups = with_source_arguments({options}, *settings),
            .examples = {"daub lut gameplay.mp4 --frames 120 -o grade.png"},
            .run = [settings] { lut(*settings); }};
}

}  // namespace daub::cli

#include "tools/gallery/gallery.h"

#include <memory>

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/signals.h"
#include "job/options/values.h"

namespace daub::cli {
namespace {

struct Settings : RunRequest {
    Gallery gallery;
};

void run_gallery(Settings settings) {
    JobControl control{.notify = tell};
    stop_on_signals(control);
    note_scene(settings);
    settings.gallery.job = settings.job;
    settings.gallery.program = settings.program;
    Job& job = settings.gallery.job;
    job.source.threads = threads_or_all(settings.device.threads);
    settings.device.notify = tell;
    write_gallery(settings.gallery, open_device(settings.device), control);
}

}  // namespace

Command gallery_command() {
    const auto settings = std::make_shared<Settings>();
    Gallery& gallery = settings->gallery;
    Job& job = settings->job;
    const auto take_sweep = [&gallery](const std::string& text) {
        const auto [name, range] = parse_assignment(text, "NAME=FROM:TO");
        gallery.sweep = Sweep::parse(name, range);
    };
    const ArgumentGroup options{
        "Options",
        {one_frame_argument(job.input),
         {.names = "-o,--output",
          .value = "FILE",
          .help = "The sheet: a PNG or JPEG file",
          .take = into(job.output),
          .required = true},
         {.names = "-s,--style",
          .value = "STYLE",
          .help = "A style to show; may repeat (default: every built-in one that the input can feed)",
          .take = into(settings->program.styles),
          .repeats = true},
         {"--sweep", "NAME=FROM:TO[:COUNT]",
          "Show the styles, stacked, at 6 or COUNT values of a param, or at those in a list like 'a;b'", take_sweep},
         option_argument("--set", *settings),
         option_argument("--params", *settings),
         option_argument("--quality", *settings),
         option_argument("--seed", *settings),
         {"--size", "WxH", "The size of each picture; 480x keeps the shape (default: 640 wide at most)",
          [&job](const auto& text) { job.size = parse_partial_size(text); }},
         {"--columns", "N", "How many pictures there are in a row",
          [&gallery](const auto& text) { gallery.columns = static_cast<int>(parse_integer(text, 1, 100)); }},
         {"--overwrite", "", "Replace the file if it exists", into(job.sink.overwrite)}}};
    return {.name = "gallery",
            .summary = "Write a labelled contact sheet of one frame in every style, or of one param's range",
            .groups = with_source_arguments({options, option_arguments(Topic::device, *settings)}, *settings),
            .examples = {"daub gallery gameplay.mp4 -o sheet.png",
                         "daub gallery shot.png -s oil-paint --sweep brush=0.5:3 -o brushes.png"},
            .run = [settings] { run_gallery(*settings); }};
}

}  // namespace daub::cli

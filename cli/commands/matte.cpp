#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/progress_bar.h"
#include "cli/signals.h"
#include "tools/mattes/matte_job.h"

namespace daub::cli {
namespace {

struct Settings : RunRequest {
    MatteView view;
};

void run_matte(Settings settings) {
    JobControl control{.notify = tell};
    stop_on_signals(control);
    Job& job = settings.job;
    if (job.source.gbuffer.mattes.empty())
        fail(Fault::usage, "--matte is required, such as --matte box:X,Y,W,H; 'daub pick' helps to draw the box");
    job.source.threads = job.sink.threads = threads_or_all(settings.device.threads);
    if (job.hashes_path == "-") {
        if (job.output == "-") fail(Fault::usage, "standard output can take only one of -o and --hashes; name a file");
        job.hashes_path.clear();
        control.hashed = write_out;
    }
    ProgressBar bar;
    if (terminal_columns() > 0 && !control.hashed)
        control.progress = [&](const Progress& progress) { bar.update(progress); };
    settings.view.quality = settings.program.quality;
    settings.device.notify = tell;
    write_matte(job, settings.view, open_device(settings.device), control);
}

}  // namespace

Command matte_command() {
    const auto settings = std::make_shared<Settings>();
    ArgumentGroup options{
        "Options",
        {{.names = "INPUT",
          .help = "A video, an image or a sequence",
          .take = into(settings->job.input),
          .required = true},
         {.names = "-o,--output",
          .value = "PATH",
          .help = "A video, an image, a sequence such as matte.####.png, or null",
          .take = into(settings->job.output),
          .required = true},
         {"--preview", "", "Lay the mattes over the picture, each in a colour of its own",
          into(settings->view.is_preview)},
         {"--name", "NAME", "Write only the matte of this name (default: all as one)", into(settings->view.name)}}};
    for (const char* flag : {"--quality", "--overwrite", "--skip-existing", "--shard", "--hashes"})
        options.arguments.push_back(option_argument(flag, *settings));
    return {.name = "matte",
            .summary = "Write a matte as grey images or video, or lay it over the picture",
            .groups = with_source_arguments(
                {options, option_arguments(Topic::output, *settings), option_arguments(Topic::device, *settings)},
                *settings),
            .examples = {"daub matte fight.mp4 --matte box:631,371,226,421@120 --preview -o check.mp4",
                         "daub matte fight.mp4 --matte point:740,560@2s -o matte.####.png",
                         "daub matte shot.####.exr --matte id:1,2 --matte-edges soft -o matte.####.png"},
            .run = [settings] { run_matte(*settings); }};
}

}  // namespace daub::cli

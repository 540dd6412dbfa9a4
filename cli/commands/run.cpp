#include <limits>
#include <memory>

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/progress_bar.h"
#include "cli/signals.h"
#include "cli/values.h"
#include "job/job.h"

namespace daub::cli {
namespace {

enum class ProgressStyle { automatic, bar, none };

struct Settings {
    Job job;
    ProgramOptions program;
    DeviceOptions device;
    ProgressStyle progress = ProgressStyle::automatic;
};

ArgumentGroup main_arguments(Settings& settings) {
    Job& job = settings.job;
    const auto take_seed = [&job](const auto& text) {
        job.seed = static_cast<std::uint32_t>(parse_integer(text, 0, std::numeric_limits<std::uint32_t>::max()));
    };
    const auto take_progress = [&settings](const auto& text) {
        settings.progress = static_cast<ProgressStyle>(parse_choice(text, {"auto", "bar", "none"}));
    };
    return {"Options",
            {{.names = "INPUT",
              .help = "A video, an image, a sequence (shot.%04d.exr, ####, @@@@, $F4) or - for standard input",
              .take = into(job.input),
              .required = true},
             {.names = "-s,--style",
              .value = "STYLE",
              .help = "A name from 'daub styles' or a .chain file; repeat it to stack styles",
              .take = into(settings.program.styles),
              .required = true,
              .repeats = true},
             {.names = "-o,--output",
              .value = "OUTPUT",
              .help = "A video, an image, a sequence, - (Y4M on standard output) or null",
              .take = into(job.output),
              .required = true},
             set_argument(settings.program),
             quality_argument(settings.program),
             {"--seed", "N", "Seed of the grain, strokes and scratches (default: 0)", take_seed},
             {"--overwrite", "", "Replace outputs that exist", into(job.sink.overwrite)},
             {"--progress", "auto|bar|none", "auto shows a bar on a terminal only", take_progress}}};
}

ArgumentGroup encoding_arguments(Job& job) {
    SinkOptions& sink = job.sink;
    return {
        "Output",
        {{"--size", "WxH", "Scale before filtering; 1280x and x720 keep the shape",
          [&job](const auto& text) { job.size = parse_partial_size(text); }},
         {"--codec", "NAME", "A codec or an FFmpeg encoder (default: by the extension)", into(sink.codec)},
         {"--crf", "N", "Compression; lower is better and larger",
          [&sink](const auto& text) { sink.crf = parse_number(text); }},
         {"--preset", "NAME", "The encoder's speed preset, such as veryfast", into(sink.preset)},
         {"--pix-fmt", "NAME", "An FFmpeg pixel format, such as yuv444p", into(sink.pix_fmt)},
         {"--no-audio", "", "Leave out sound, subtitles and chapters", [&sink](const auto&) { sink.sound = false; }},
         {"--bit-depth", "N", "Bits a sample",
          [&sink](const auto& text) { sink.bit_depth = static_cast<int>(parse_integer(text, 8, 32)); }},
         {.names = "--encoder-option",
          .value = "K=V",
          .help = "Passed to the encoder; may repeat",
          .take = [&sink](const auto& text) { sink.encoder_options.push_back(parse_assignment(text, "K=V")); },
          .repeats = true}}};
}

ArgumentGroup inspection_arguments(Settings& settings) {
    const auto take_dump = [&settings](const auto& text) {
        auto [texture, path] = parse_assignment(text, "TEXTURE=PATH");
        settings.program.dumps.push_back(std::move(texture));
        settings.job.dump_paths.push_back(std::move(path));
    };
    return {"Inspection",
            {{"--hashes", "FILE", "Write 'FRAME HASH' for each frame before compression; - prints them",
              into(settings.job.hashes_path)},
             {.names = "--dump",
              .value = "TEXTURE=PATH",
              .help = "Also write a texture's raw values; may repeat",
              .take = take_dump,
              .repeats = true}}};
}

void refuse_shared_standard_output(const Job& job) {
    int users = (job.output == "-" ? 1 : 0) + (job.hashes_path == "-" ? 1 : 0);
    for (const std::string& path : job.dump_paths) users += path == "-" ? 1 : 0;
    if (users > 1) fail(Fault::usage, "standard output can take only one of -o, --hashes and --dump; name a file");
}

std::shared_ptr<Device> take_device(DeviceOptions options, bool announce) {
    options.notify = tell;
    auto device = open_device(options);
    const DeviceInfo info = describe(*device);
    if (announce) tell(fmt::format("using {} ({})", info.name, info.description));
    return device;
}

JobResult run_with_bar(const Job& job, const std::shared_ptr<const Program>& program,
                       const std::shared_ptr<Device>& device, JobControl control) {
    ProgressBar bar;
    control.progress = [&bar](const Progress& progress) { bar.update(progress); };
    return run_job(job, program, device, control);
}

void run(const Settings& settings) {
    JobControl control{.notify = tell};
    stop_on_signals(control);
    Job job = settings.job;
    refuse_shared_standard_output(job);
    const bool prints_hashes = job.hashes_path == "-";
    if (prints_hashes) {
        job.hashes_path.clear();
        control.hashed = write_out;
    }
    job.source.threads = job.sink.threads = settings.device.threads > 0 ? settings.device.threads : available_threads();

    const auto program = compile(settings.program);
    const auto device = take_device(settings.device, settings.device.name == "auto");
    const bool bar_by_default = terminal_columns() > 0 && !prints_hashes;
    if (settings.progress == ProgressStyle::automatic ? !bar_by_default : settings.progress == ProgressStyle::none) {
        run_job(job, program, device, control);
        return;
    }
    const JobResult result = run_with_bar(job, program, device, control);
    tell(fmt::format("{}: {} frame{} of {}x{} in {:.1f} s ({:.1f} fps)", job.output, result.frames,
                     result.frames == 1 ? "" : "s", result.size.width, result.size.height, result.seconds,
                     static_cast<double>(result.frames) / result.seconds));
}

}  // namespace

Command run_command() {
    const auto settings = std::make_shared<Settings>();
    return {.name = "run",
            .summary = "Stylize a video, an image or a frame sequence",
            .groups = {main_arguments(*settings), input_arguments(settings->job.source),
                       encoding_arguments(settings->job), device_arguments(settings->device),
                       inspection_arguments(*settings), tag_arguments(settings->job.source.tags)},
            .examples = {"daub run gameplay.mp4 -s oil-paint -o painted.mp4",
                         "daub run gameplay.mp4 -s bloom -s old-film --frames 120 -o still.png",
                         "daub run shot.%04d.exr -s look.chain --set glow=2 -o out.%04d.png",
                         "daub run gameplay.mp4 -s noir -o null --hashes noir.txt"},
            .run = [settings] { run(*settings); }};
}

}  // namespace daub::cli

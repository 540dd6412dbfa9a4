#include "cli/run_settings.h"

#include "cli/values.h"

namespace daub::cli {
namespace {

Shard parse_shard(const std::string& text) {
    const std::size_t slash = text.find('/');
    if (slash == std::string::npos || text.starts_with("0/"))
        fail(Fault::usage, "'{}' is no shard; write 1/4 for the first of four, and 4/4 for the last", text);
    const std::int64_t count = parse_integer(text.substr(slash + 1), 1, 1'000'000);
    return {static_cast<int>(parse_integer(text.substr(0, slash), 1, count)), static_cast<int>(count)};
}

ArgumentGroup golden_arguments(RunSettings& settings) {
    std::vector<Argument> arguments = verdict_arguments(settings.verdicts, "--golden-report");
    arguments.insert(arguments.begin(),
                     {{"--golden", "FOLDER", "Check the frames against those kept there; -o may then be left out",
                       into(settings.golden_folder)},
                      {"--update-golden", "", "Keep the frames there instead, and list what changed",
                       into(settings.update_golden)}});
    return {"Golden images", arguments};
}

ArgumentGroup main_arguments(RunSettings& settings) {
    Job& job = settings.job;
    const auto take_progress = [&settings](const auto& text) {
        settings.progress =
            static_cast<ProgressStyle>(parse_choice(text, {"auto", "bar", "none", "json", "openjd", "alfred"}));
    };
    return {
        "Options",
        {{.names = "INPUT",
          .help = "Videos, images, sequences (shot.%04d.exr, ####, @@@@, $F4), folders, or - for standard input",
          .take = into(settings.inputs),
          .required = true,
          .repeats = true},
         {.names = "-s,--style",
          .value = "STYLE",
          .help = "A name from 'daub styles' or a .chain file; repeat it to stack styles",
          .take = into(settings.program.styles),
          .required = true,
          .repeats = true},
         {.names = "-o,--output",
          .value = "OUTPUT",
          .help = "A video, an image, a sequence, a folder, - (Y4M on standard output) or null",
          .take = into(job.output)},
         {"--format", "EXT", "The type of the files in an output folder (default: as each input)",
          into(settings.format)},
         set_argument(settings.program),
         params_argument(settings.program),
         quality_argument(settings.program),
         seed_argument(job.seed),
         {"--overwrite", "", "Replace outputs that exist", into(job.sink.overwrite)},
         {"--skip-existing", "", "Keep outputs and frames that exist, and make the rest", into(job.sink.skip_existing)},
         {"--watch", "", "Render again whenever a chain, shader, texture or parameter file is saved",
          into(settings.watch)},
         {"--shard", "I/N", "Render only the Ith of N runs of frames, from 1",
          [&job](const auto& text) { job.shard = parse_shard(text); }},
         {"--progress", "auto|bar|none|json|openjd|alfred",
          "auto shows a bar on a terminal only; the last three print lines", take_progress}}};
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

ArgumentGroup state_arguments(StateOptions& state) {
    const auto take_cuts = [&state](const std::string& text) {
        state.cuts = {.detect = text == "auto"};
        if (text != "auto" && text != "none") state.cuts.listed = FrameRange::parse(text);
    };
    return {"Styles that remember earlier frames",
            {{"--save-state", "FILE", "Write a checkpoint after the last frame; a pattern writes one after each frame",
              into(state.save)},
             {"--load-state", "FILE", "Go on from a checkpoint, not by replay; a pattern takes the latest that fits",
              into(state.load)},
             {"--warmup", "N", "Replay only N frames before --frames; faster, but approximate",
              [&state](const auto& text) { state.warmup = parse_integer(text, 0, 10000); }},
             {"--cuts", "auto|none|FRAMES", "Where new scenes start and state is reset (default: auto)", take_cuts}}};
}

ArgumentGroup inspection_arguments(RunSettings& settings) {
    const auto take_dump = [&settings](const auto& text) {
        auto [texture, path] = parse_assignment(text, "TEXTURE=PATH");
        settings.program.dumps.push_back(std::move(texture));
        settings.job.dump_paths.push_back(std::move(path));
    };
    return {"Inspection",
            {{"--hashes", "FILE", "Write 'FRAME HASH' for each frame before compression; - prints them",
              into(settings.job.hashes_path)},
             {"--report", "FILE.json", "Write the settings, warnings and time per pass; - prints them",
              into(settings.report_path)},
             {.names = "--dump",
              .value = "TEXTURE=PATH",
              .help = "Also write a texture's raw values; may repeat",
              .take = take_dump,
              .repeats = true}}};
}

}  // namespace

std::vector<ArgumentGroup> run_arguments(RunSettings& settings) {
    return with_source_arguments(
        {main_arguments(settings), encoding_arguments(settings.job), state_arguments(settings.job.state),
         device_arguments(settings.device), inspection_arguments(settings), golden_arguments(settings)},
        settings.job.source);
}

}  // namespace daub::cli

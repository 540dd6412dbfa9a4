#include <memory>

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/json.h"
#include "core/suggest.h"
#include "engine/chain/rehearsal.h"
#include "io/input.h"
#include "job/delivery_plan.h"
#include "job/memory_estimate.h"
#include "job/options/values.h"
#include "job/output_size.h"

namespace daub::cli {
namespace {

struct Settings : RunRequest {
    Size size{1920, 1080};
    bool json = false;
};

/// What a whole `daub run` process takes.
struct RunMemory {
    int threads = 1;
    std::size_t usual = 0;        ///< with only the passes that the style cannot do without
    std::size_t with_passes = 0;  ///< with all that it reads
    std::optional<MemoryEstimate> job;
};

Json pass_json(const PassSummary& pass) {
    return Json::Object{{"filter", pass.filter}, {"place", pass.place},      {"reads", pass.reads},
                        {"writes", pass.writes}, {"width", pass.size.width}, {"height", pass.size.height},
                        {"culled", pass.culled}, {"constant", pass.constant}};
}

Json buffer_json(const BufferSummary& buffer) {
    return Json::Object{{"pass", buffer.pass},          {"kernel", buffer.kernel},     {"width", buffer.size.width},
                        {"height", buffer.size.height}, {"channels", buffer.channels}, {"strip", buffer.is_strip},
                        {"bytes", buffer.bytes}};
}

Json job_json(const MemoryEstimate& job) {
    return Json::Object{{"most_bytes", job.total()},   {"program_bytes", job.program}, {"working_bytes", job.working},
                        {"frame_bytes", job.frames},   {"decoder_bytes", job.decoder}, {"encoder_bytes", job.encoder},
                        {"tracker_bytes", job.tracker}};
}

Json summary_json(const Settings& settings, const ProgramSummary& summary, const RunMemory& memory) {
    return Json::Object{{"styles", settings.program.styles},
                        {"width", settings.size.width},
                        {"height", settings.size.height},
                        {"passes", json_array(summary.passes, pass_json)},
                        {"inputs", summary.inputs},
                        {"files", summary.files},
                        {"stages", summary.stages},
                        {"buffers", json_array(summary.buffers, buffer_json)},
                        {"cpu_bytes", summary.cpu_bytes},
                        {"unfused_bytes", summary.unfused_bytes},
                        {"gpu_bytes", summary.gpu_bytes},
                        {"threads", memory.threads},
                        {"run_bytes", memory.usual},
                        {"run_bytes_with_passes", memory.with_passes},
                        {"job", memory.job ? job_json(*memory.job) : Json()}};
}

std::string pass_note(const PassSummary& pass) {
    if (pass.culled) return "culled: nothing uses it";
    return pass.constant ? "computed once" : "";
}

double megabytes(std::size_t bytes) { return static_cast<double>(bytes) / 1e6; }

void print_summary(const Settings& settings, const ProgramSummary& summary) {
    print("{}: valid\n\nPasses at {}x{}:\n", join(settings.program.styles, " + "), settings.size.width,
          settings.size.height);
    Table passes;
    for (const PassSummary& pass : summary.passes) {
        passes.push_back({pass.place, pass.filter, join(pass.reads) + " -> " + pass.writes,
                          fmt::format("{}x{}", pass.size.width, pass.size.height), pass_note(pass)});
    }
    print_table(passes, "  ");
    print("\nKernels fused on the CPU:\n");
    for (const auto& stage : summary.stages) print("  {}\n", join(stage, " + "));
    print("\nBuffers, which share memory once they are no longer read:\n");
    Table buffers;
    for (const BufferSummary& buffer : summary.buffers) {
        buffers.push_back(
            {buffer.pass, buffer.kernel,
             buffer.channels > 0 ? fmt::format("{}x{}x{}", buffer.size.width, buffer.size.height, buffer.channels)
                                 : fmt::format("{} items", buffer.size.width),
             fmt::format("{:.2f} MB", megabytes(buffer.bytes)), buffer.is_strip ? "a few rows on the CPU" : ""});
    }
    print_table(buffers, "  ");
    print("\nInputs: {}\n", summary.inputs.empty() ? "none" : join(summary.inputs));
    if (!summary.files.empty()) print("Files: {}\n", join(summary.files));
}

void print_memory(const ProgramSummary& summary, const RunMemory& memory) {
    print("Buffers: {:.1f} MB on one CPU thread, {:.1f} MB on a GPU\n", megabytes(summary.cpu_bytes),
          megabytes(summary.gpu_bytes));
    print("Memory: about {:.0f} MB for a run on {} thread{}, codecs aside", megabytes(memory.usual), memory.threads,
          memory.threads == 1 ? "" : "s");
    if (memory.with_passes != memory.usual)
        print("; {:.0f} MB with every pass that it reads", megabytes(memory.with_passes));
    print("\n");
    if (!memory.job) return;
    const MemoryEstimate& job = *memory.job;
    print("This job: at most {:.0f} MB, which is a margin and\n", megabytes(job.total()));
    Table parts;
    for (const auto& [name, bytes] : {std::pair{"program", job.program},
                                      {"buffers", job.working},
                                      {"frames", job.frames},
                                      {"decoder", job.decoder},
                                      {"encoder", job.encoder},
                                      {"tracker", job.tracker}}) {
        if (bytes > 0) parts.push_back({name, fmt::format("{:.0f} MB", megabytes(bytes))});
    }
    print_table(parts, "  ");
}

SourceInfo describe_input(const Job& job, const Program& program) {
    SourceOptions reading = job.source;
    reading.color = color_management_of(job);
    reading.gbuffer.needs = needs_of(program);
    return open_input(input_of(job), reading)->info();
}

void check(Settings& settings) {
    Job& job = settings.job;
    if (job.input.empty() && !job.output.empty())
        fail(Fault::usage, "{}: the memory that an output takes depends on the input; add --input", job.output);
    if (job.output.empty()) job.output = "null";
    note_scene(settings);
    const auto program = compile_telling(settings.program, tell);
    RunMemory memory{.threads = threads_or_all(settings.device.threads)};
    if (!job.input.empty()) {
        const SourceInfo source = describe_input(job, *program);
        settings.size = output_size(job.size, source.size);
        memory.job = estimate_memory(job, *program, source, settings.size, memory.threads);
    } else if (job.size != Size{}) {
        settings.size = job.size;
    }
    const ProgramSummary summary = summarize(program, settings.size);
    PerPass<bool> every_pass{};
    every_pass.fill(true);
    memory.usual = usual_memory(*program, settings.size, required_passes(*program), memory.threads);
    memory.with_passes = usual_memory(*program, settings.size, every_pass, memory.threads);
    if (settings.json) return print_json(summary_json(settings, summary, memory));
    print_summary(settings, summary);
    print_memory(summary, memory);
}

/// The options of `run` that decide what its codecs, passes and mattes take.
ArgumentGroup job_arguments(Settings& settings) {
    ArgumentGroup group{"The memory of a job",
                        {{"--input", "INPUT", "Also give the most that a run on this input takes, at its size",
                          into(settings.job.input)},
                         {"-o,--output", "OUTPUT", "What that run writes (default: null)", into(settings.job.output)}}};
    for (const char* flag :
         {"--codec", "--preset", "--pix-fmt", "--bit-depth", "--encoder-option", "--effect-only", "--keep-aovs",
          "--layer", "--pass", "--gbuffer", "--camera", "--matte", "--track-size", "--scene"})
        group.arguments.push_back(option_argument(flag, settings));
    return group;
}

}  // namespace

Command check_command() {
    const auto settings = std::make_shared<Settings>();
    return {.name = "check",
            .summary = "Validate a style and print its passes, inputs and memory",
            .groups = {{"Options",
                        {{.names = "STYLE",
                          .help = "A built-in name or a .chain file; several stack in order",
                          .take = into(settings->program.styles),
                          .required = true,
                          .repeats = true},
                         {"--size", "WxH", "The frame size to plan for (default: 1920x1080)",
                          [settings](const auto& text) { settings->job.size = parse_size(text); }},
                         option_argument("--set", *settings),
                         option_argument("--params", *settings),
                         option_argument("--quality", *settings),
                         {"--with-scene", "", "Plan as for a run with --scene", into(settings->program.has_scene)},
                         option_argument("--threads", *settings),
                         json_argument(settings->json)}},
                       job_arguments(*settings)},
            .examples = {"daub check look.chain", "daub check oil-paint --size 3840x2160 --json",
                         "daub check toon --input gameplay.mp4 -o toon.mp4 --threads 8"},
            .run = [settings] { check(*settings); }};
}

}  // namespace daub::cli

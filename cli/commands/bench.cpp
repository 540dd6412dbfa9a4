#include <memory>

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/gpu_json.h"
#include "cli/json.h"
#include "engine/chain/styles.h"
#include "engine/device/device.h"
#include "job/options/values.h"
#include "tools/bench/benchmark.h"

namespace daub::cli {
namespace {

struct Settings : RunRequest {
    std::vector<std::string> styles;
    Size size{1920, 1080};
    bool json = false;
    bool gpu_load = false;
    int cores = 0;
};

using Programs = std::vector<std::shared_ptr<const Program>>;

/// A style may want a pass that the made-up frames lack, and its own advice is meant for `run`.
template <class Measure>
auto measured(const std::string& style, Measure measure) {
    try {
        return measure();
    } catch (const Error& error) {
        if (error.fault() != Fault::input) throw;
        fail(Fault::input,
             "{}: {}. bench makes up only depth, motion and a matte; time this style on real input with 'daub run -o "
             "null'",
             style, error.what());
    }
}

void count_gpu_load(const Settings& settings, const std::vector<std::string>& styles, const Programs& programs) {
    const auto megabytes = [](std::size_t bytes) { return fmt::format("{:.1f}", static_cast<double>(bytes) / 1e6); };
    Table rows{{"Style", "Kernels", "Launches", "MB up", "MB down", "MB touched"}};
    Json::Array results;
    for (std::size_t i = 0; i < styles.size(); ++i) {
        const GpuLoad load =
            measured(styles[i], [&] { return gpu_load(programs[i], settings.size, settings.device.fuse); });
        rows.push_back({styles[i], std::to_string(load.kernels), std::to_string(load.launches),
                        megabytes(load.bytes_up), megabytes(load.bytes_down), megabytes(load.bytes_touched)});
        results.emplace_back(Json::Object{{"style", styles[i]},
                                          {"kernels", load.kernels},
                                          {"launches", load.launches},
                                          {"bytes_up", load.bytes_up},
                                          {"bytes_down", load.bytes_down},
                                          {"bytes_touched", load.bytes_touched}});
    }
    if (!settings.json) return print_table(rows);
    print_json(Json::Object{{"version", DAUB_VERSION},
                            {"width", settings.size.width},
                            {"height", settings.size.height},
                            {"styles", results}});
}

void rehearse_cores(const Settings& settings, const std::vector<std::string>& styles, const Programs& programs) {
    DeviceOptions alone = settings.device;
    if (alone.name != "auto" && alone.name != "cpu")
        fail(Fault::usage, "--cores is about the CPU; leave out --device {}", alone.name);
    if (alone.threads > 0) fail(Fault::usage, "--cores chooses the number of threads itself; leave out --threads");
    alone.name = "cpu";
    alone.threads = 1;
    Table rows{{"Style", "ms on one thread", fmt::format("Computed ms on {} cores", settings.cores), "Speed-up"}};
    Json::Array results;
    for (std::size_t i = 0; i < styles.size(); ++i) {
        const double one =
            measured(styles[i], [&] { return seconds_per_frame(programs[i], open_device(alone), settings.size); });
        const double many = rehearsed_seconds_per_frame(programs[i], alone, settings.size, settings.cores);
        rows.push_back({styles[i], fmt::format("{:.2f}", one * 1e3), fmt::format("{:.2f}", many * 1e3),
                        fmt::format("{:.1f}", one / many)});
        results.emplace_back(Json::Object{{"style", styles[i]},
                                          {"ms_per_frame", one * 1e3},
                                          {"computed_ms_per_frame", many * 1e3},
                                          {"computed_speed_up", one / many}});
    }
    if (!settings.json) return print_table(rows);
    print_json(Json::Object{{"version", DAUB_VERSION},
                            {"cores", settings.cores},
                            {"width", settings.size.width},
                            {"height", settings.size.height},
                            {"styles", results}});
}

void time_styles(const Settings& settings, const std::vector<std::string>& styles, const Programs& programs) {
    std::shared_ptr<Device> device = open_device(settings.device);
    if (auto gpu_alone = device->for_timing(nullptr)) device = std::move(gpu_alone);
    const DeviceInfo info = describe(*device);
    const GpuFacts* gpu = device->gpu_facts();
    const auto [width, height] = settings.size;
    if (!settings.json) print("{}x{} 8-bit 4:2:0 in memory, on {} ({})\n", width, height, info.name, info.description);

    Json::Array results;
    for (std::size_t i = 0; i < styles.size(); ++i) {
        const double seconds =
            measured(styles[i], [&] { return seconds_per_frame(programs[i], device, settings.size); });
        Json::Object result{{"style", styles[i]}, {"ms_per_frame", seconds * 1e3}, {"fps", 1 / seconds}};
        if (settings.json && gpu != nullptr)
            result.emplace_back("gpu_frame", frame_times_json(times_on_gpu(programs[i], *device, settings.size)));
        results.emplace_back(std::move(result));
        if (!settings.json) print("{:20} {:8.2f} ms a frame {:8.1f} fps\n", styles[i], seconds * 1e3, 1 / seconds);
    }
    if (!settings.json) return;
    print_json(Json::Object{{"version", DAUB_VERSION},
                            {"device", info.name},
                            {"description", info.description},
                            {"gpu", gpu != nullptr ? gpu_json(*gpu) : Json()},
                            {"width", width},
                            {"height", height},
                            {"styles", results}});
}

void bench(const Settings& settings) {
    const std::vector<std::string> styles = settings.styles.empty() ? built_in_styles() : settings.styles;
    Programs programs;
    programs.reserve(styles.size());
    for (const std::string& style : styles)
        programs.push_back(compile({.styles = {style}, .quality = settings.program.quality}));
    if (settings.cores > 0 && settings.gpu_load)
        fail(Fault::usage, "--cores and --gpu-load each replace the timing; give one of them");
    if (settings.cores > 0) return rehearse_cores(settings, styles, programs);
    settings.gpu_load ? count_gpu_load(settings, styles, programs) : time_styles(settings, styles, programs);
}

}  // namespace

Command bench_command() {
    const auto settings = std::make_shared<Settings>();
    settings->device.notify = tell;
    return {.name = "bench",
            .summary = "Measure each style's speed on this machine, without decoding or encoding",
            .groups =
                {{"Options",
                  {{.names = "STYLE",
                    .help = "Built-in names or .chain files (default: every built-in style)",
                    .take = into(settings->styles),
                    .repeats = true},
                   {"--size", "WxH", "The frame size (default: 1920x1080)",
                    [settings](const auto& text) { settings->size = parse_size(text); }},
                   option_argument("--quality", *settings),
                   {"--gpu-load", "", "Count a frame's launches and bytes on a GPU instead; needs no GPU",
                    into(settings->gpu_load)},
                   {"--cores", "N",
                    "Compute the speed-up on a CPU with N cores (2 to 1024) instead, from the times of its tasks here",
                    [settings](const auto& text) { settings->cores = static_cast<int>(parse_integer(text, 2, 1024)); }},
                   json_argument(settings->json)}},
                 option_arguments(Topic::device, *settings)},
            .examples = {"daub bench", "daub bench noir bloom --size 3840x2160 --device cpu --threads 1"},
            .run = [settings] { bench(*settings); }};
}

}  // namespace daub::cli

#include <memory>

#include "chain/styles.h"
#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/json.h"
#include "cli/values.h"
#include "job/benchmark.h"

namespace daub::cli {
namespace {

struct Settings {
    std::vector<std::string> styles;
    Size size{1920, 1080};
    DeviceOptions device{.notify = tell};
    bool json = false;
};

void bench(const Settings& settings) {
    const std::vector<std::string> styles = settings.styles.empty() ? built_in_styles() : settings.styles;
    std::vector<std::shared_ptr<const Program>> programs;
    programs.reserve(styles.size());
    for (const std::string& style : styles) programs.push_back(compile({.styles = {style}}));
    const auto device = open_device(settings.device);
    const DeviceInfo info = describe(*device);
    const auto [width, height] = settings.size;
    if (!settings.json) print("{}x{} 8-bit 4:2:0 in memory, on {} ({})\n", width, height, info.name, info.description);

    Json::Array results;
    for (std::size_t i = 0; i < styles.size(); ++i) {
        const double seconds = seconds_per_frame(programs[i], device, settings.size);
        results.emplace_back(Json::Object{{"style", styles[i]}, {"ms_per_frame", seconds * 1e3}, {"fps", 1 / seconds}});
        if (!settings.json) print("{:20} {:8.2f} ms a frame {:8.1f} fps\n", styles[i], seconds * 1e3, 1 / seconds);
    }
    if (!settings.json) return;
    print_json(Json::Object{{"version", DAUB_VERSION},
                            {"device", info.name},
                            {"description", info.description},
                            {"width", width},
                            {"height", height},
                            {"styles", results}});
}

}  // namespace

Command bench_command() {
    const auto settings = std::make_shared<Settings>();
    return {.name = "bench",
            .summary = "Measure each style's speed on this machine, without decoding or encoding",
            .groups = {{"Options",
                        {{.names = "STYLE",
                          .help = "Built-in names or .chain files (default: every built-in style)",
                          .take = into(settings->styles),
                          .repeats = true},
                         {"--size", "WxH", "The frame size (default: 1920x1080)",
                          [settings](const auto& text) { settings->size = parse_size(text); }},
                         json_argument(settings->json)}},
                       device_arguments(settings->device)},
            .examples = {"daub bench", "daub bench noir bloom --size 3840x2160 --device cpu --threads 1"},
            .run = [settings] { bench(*settings); }};
}

}  // namespace daub::cli

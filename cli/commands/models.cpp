#include "io/models/models.h"

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/json.h"
#include "cli/signals.h"
#include "job/holding_files.h"
#include "job/options/values.h"

namespace daub::cli {
namespace {

constexpr std::uint64_t megabyte = 1'000'000;

struct Settings {
    bool fetches = false;
    bool json = false;
};

std::uint64_t megabytes(std::uint64_t bytes) { return (bytes + megabyte / 2) / megabyte; }

ModelStatus fetch(const Model& model, const JobControl& control) {
    tell(fmt::format("fetching {} ({} MB, {})", model.name, megabytes(model.bytes), model.licence));
    const HoldingFiles holding(control);
    const auto progress = [&, shown = std::uint64_t{0}](std::uint64_t bytes) mutable {
        if (terminal_columns() > 0 && std::exchange(shown, megabytes(bytes)) != megabytes(bytes))
            show_status(fmt::format("{} of {} MB", shown, megabytes(model.bytes)));
    };
    const std::filesystem::path path = fetch_model(model, progress, [&] { return control.stop.stop_requested(); });
    show_status("");
    return {.path = path};
}

const char* state_of(const ModelStatus& status) {
    if (status.path.empty()) return "missing";
    return status.is_ready() ? "ready" : "wrong";
}

Json model_json(const Model& model, const ModelStatus& status) {
    return Json::Object{{"name", model.name},
                        {"purpose", model.purpose},
                        {"licence", model.licence},
                        {"repository", model.repository},
                        {"revision", model.revision},
                        {"sha256", model.sha256},
                        {"bytes", model.bytes},
                        {"state", state_of(status)},
                        {"path", unless_empty(status.path.string())},
                        {"problem", unless_empty(status.problem)},
                        {"sought", json_array(model_places(model), [](const auto& path) { return path.string(); })}};
}

void run_models(const Settings& settings) {
    JobControl control{.notify = tell};
    stop_on_signals(control);
    Json::Array listed;
    Table rows{{"MODEL", "SIZE", "LICENCE", "USE", "STATE"}};
    for (const Model& model : all_models()) {
        ModelStatus status = model_status(model);
        if (settings.fetches && !status.is_ready()) status = fetch(model, control);
        listed.push_back(model_json(model, status));
        const std::string state =
            status.is_ready()     ? "ready: " + status.path.string()
            : status.path.empty() ? "missing; run 'daub models fetch'"
                                  : fmt::format("{} {}; run 'daub models fetch'", status.path.string(), status.problem);
        rows.push_back({model.name, fmt::format("{} MB", megabytes(model.bytes)), model.licence, model.purpose, state});
    }
    settings.json ? print_json(Json::Object{{"models", listed}}) : print_table(rows);
}

}  // namespace

Command models_command() {
    const auto settings = std::make_shared<Settings>();
    return {
        .name = "models",
        .summary = "List the trained models that tracking needs, or download them",
        .groups = {{"Options",
                    {{.names = "ACTION",
                      .help = "fetch downloads those that are missing or wrong; nothing else in daub uses the network",
                      .take = [settings](
                                  const auto& text) { settings->fetches = parse_choice(text, {"list", "fetch"}) == 1; },
                      .usual_values = [] { return std::vector<std::string>{"fetch"}; }},
                     json_argument(settings->json)}}},
        .examples = {"daub models", "daub models fetch"},
        .run = [settings] { run_models(*settings); }};
}

}  // namespace daub::cli

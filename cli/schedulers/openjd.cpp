#include <algorithm>

#include "cli/json.h"
#include "cli/schedulers/schedulers.h"

namespace daub::cli {
namespace {

/// A step can wait only for whole steps, so pieces start in waves, each when its checkpoints exist.
constexpr int most_waves = 8;
/// What AWS Deadline Cloud takes in one job.
constexpr int most_steps = 200;
/// The steps of a job that do not come once a wave.
constexpr int other_steps = 4;

struct Step {
    std::string name;
    std::string task;  ///< the step of `task.sh`
    std::vector<std::string> after;
    std::string numbers;       ///< such as 1-8; empty if the task takes none
    bool is_one_task = false;  ///< which goes through the numbers itself
};

std::vector<Step> steps_of(const FarmPlan& plan, int waves) {
    std::vector<Step> steps;
    std::vector<std::string> before;
    if (plan.tracks) steps.push_back({.name = before.emplace_back("track"), .task = "track"});
    std::vector<std::string> rendering;
    if (plan.analyses.empty()) {
        steps.push_back({rendering.emplace_back("piece"), "piece", before, fmt::format("1-{}", plan.pieces)});
    } else {
        const std::string all = fmt::format("1-{}", plan.analyses.size());
        steps.push_back({"analyse", "analyse", before, all});
        steps.push_back({rendering.emplace_back("carry"), "carry", {"analyse"}, all});
        std::string last = waves == 1 ? "carry" : "analyse";
        for (int wave = 0; wave < waves; ++wave) {
            const std::string numbers =
                fmt::format("{}-{}", plan.pieces * wave / waves + 1, plan.pieces * (wave + 1) / waves);
            if (waves > 1) {
                steps.push_back({"await " + numbers, "await", {last}, numbers, true});
                last = steps.back().name;
            }
            steps.push_back(
                {rendering.emplace_back(waves > 1 ? "piece " + numbers : "piece"), "piece", {last}, numbers});
        }
    }
    if (plan.has_join_step) steps.push_back({.name = "join", .task = "join", .after = rendering});
    return steps;
}

Json step_json(const Step& step, const PlannedJob& job, const std::string& prefix) {
    std::vector<std::string> arguments{"{{Task.File.task}}", step.task};
    Json::Object json{{"name", prefix + step.name}};
    const auto dependency = [&](const std::string& name) { return Json::Object{{"dependsOn", prefix + name}}; };
    if (!step.after.empty()) json.emplace_back("dependencies", json_array(step.after, dependency));
    if (step.is_one_task) {
        arguments.push_back(step.numbers);
    } else if (!step.numbers.empty()) {
        const Json::Object numbers{{"name", "Piece"}, {"type", "INT"}, {"range", step.numbers}};
        json.emplace_back("parameterSpace", Json::Object{{"taskParameterDefinitions", Json::Array{Json(numbers)}}});
        arguments.emplace_back("{{Task.Param.Piece}}");
    }
    arguments.emplace_back("openjd");
    const Json::Object file{{"name", "task"}, {"type", "TEXT"}, {"data", job.script}};
    const Json::Object action{{"command", "bash"}, {"args", arguments}};
    json.emplace_back("script", Json::Object{{"actions", Json::Object{{"onRun", action}}},
                                             {"embeddedFiles", Json::Array{Json(file)}}});
    return json;
}

}  // namespace

std::string openjd_template(const std::vector<PlannedJob>& jobs) {
    constexpr int fewest_in_a_wave = 4;
    const int room = (most_steps / static_cast<int>(jobs.size()) - other_steps) / 2;
    Json::Array steps;
    for (const PlannedJob& job : jobs) {
        const int waves = std::max(std::min({most_waves, room, job.plan.pieces / fewest_in_a_wave}), 1);
        // A folder's name is short and plain, as that of a step must be.
        const std::string prefix = job.name.empty() ? "" : job.folder.substr(job.folder.rfind('/') + 1) + " ";
        for (const Step& step : steps_of(job.plan, waves)) steps.push_back(step_json(step, job, prefix));
    }
    return json_text(Json::Object{{"specificationVersion", "jobtemplate-2023-09"}, {"name", "daub"}, {"steps", steps}});
}

}  // namespace daub::cli

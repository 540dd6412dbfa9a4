#include <filesystem>
#include <memory>

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/farm_jobs.h"
#include "cli/schedulers/schedulers.h"
#include "io/file_bytes.h"
#include "job/farm/frozen_look.h"
#include "job/farm/task_script.h"
#include "job/options/values.h"

namespace daub::cli {

namespace {

namespace fs = std::filesystem;

constexpr int most_shards = 10000;

struct Settings {
    bool for_openjd = false;
    int shards = 8;
    std::string folder;
    std::vector<std::string> command;
};

void write_file(const fs::path& path, const std::string& text) {
    std::error_code ignored;
    fs::create_directories(path.parent_path(), ignored);
    write_file_bytes(path, text, false);
    if (path.extension() == ".sh")
        fs::permissions(path, fs::perms::owner_exec | fs::perms::group_exec, fs::perm_options::add, ignored);
}

std::string plan_text(const FarmPlan& plan) {
    const auto counted = [](std::size_t count, std::string_view one, std::string_view many) {
        return fmt::format("{} {}", count, count == 1 ? one : many);
    };
    return fmt::format("{}{}{}{}", plan.tracks ? "tracking, then " : "",
                       plan.analyses.empty() ? "" : counted(plan.analyses.size(), "analysis", "analyses") + " and ",
                       counted(plan.pieces, "piece", "pieces"), plan.has_join_step ? ", then a join" : "");
}

PlannedJob write_task(const CheckedJob& job) {
    const std::vector<std::string> arguments = freeze_look(job.farm, *job.program, job.plan.source, tell);
    const std::string script = task_script(job.farm, job.plan, arguments);
    write_file(fs::path(job.farm.folder) / "task.sh", script);
    return {job.name, job.subfolder, script, job.plan};
}

void farm(const Settings& settings) {
    std::error_code problem;
    const fs::path folder = fs::absolute(settings.folder);
    const std::vector<CheckedJob> jobs = check_farm_jobs(
        settings.command,
        {.program = fs::canonical("/proc/self/exe", problem).string(), .folder = folder, .shards = settings.shards});
    // Pieces of an earlier plan would be taken for done.
    if (fs::exists(folder, problem) && !(fs::is_directory(folder, problem) && fs::is_empty(folder, problem)))
        fail(Fault::output, "{}: is not empty; remove it, or choose another --dir", settings.folder);

    std::vector<PlannedJob> planned;
    planned.reserve(jobs.size());
    for (const CheckedJob& job : jobs) {
        fs::current_path(job.start);
        planned.push_back(write_task(job));
    }
    const fs::path entry = folder / (settings.for_openjd ? "template.json" : "submit.sh");
    write_file(entry, settings.for_openjd ? openjd_template(planned) : slurm_submission(planned));
    for (const PlannedJob& job : planned)
        print("{}{}.\n", job.name.empty() ? "" : job.name + ": ", plan_text(job.plan));
    print("To start:\n  {} {}\n", settings.for_openjd ? "openjd run" : "bash", shell_word(entry.string()));
}

}  // namespace

Command farm_command() {
    const auto settings = std::make_shared<Settings>();
    return {.name = "farm",
            .summary = "Turn a run command or a job file into Slurm job arrays or an Open Job Description template",
            .groups = {{"Options",
                        {{.names = "COMMAND",
                          .help = "The run to plan, after --, as you would type it after 'daub'",
                          .take = [settings](const auto& word) { settings->command.push_back(word); },
                          .required = true,
                          .repeats = true},
                         {"--scheduler", "slurm|openjd", "What the plan is for (default: slurm)",
                          [settings](const auto& text) {
                              settings->for_openjd = parse_choice(text, {"slurm", "openjd"}) == 1;
                          }},
                         {"--shards", "N", "How many pieces each job is split into (default: 8)",
                          [settings](const auto& text) {
                              settings->shards = static_cast<int>(parse_integer(text, 1, most_shards));
                          }},
                         {.names = "--dir",
                          .value = "FOLDER",
                          .help = "A new folder that every node can reach, for the plan, checkpoints and pieces",
                          .take = into(settings->folder),
                          .required = true}}}},
            .examples = {"daub farm --shards 16 --dir job -- run gameplay.mp4 -s painterly -o painted.mp4",
                         "daub farm --scheduler openjd --dir job -- run shot.####.exr -s toon -o toon.####.png",
                         "daub farm --dir reel -- run --jobs shots.json"},
            .run = [settings] { farm(*settings); }};
}

}  // namespace daub::cli

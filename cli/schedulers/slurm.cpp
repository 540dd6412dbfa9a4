#include "cli/schedulers/schedulers.h"
#include "core/embedded.h"

namespace daub::cli {

std::string slurm_submission(const std::vector<PlannedJob>& jobs) {
    constexpr std::size_t megabyte = std::size_t{1} << 20;
    std::string script(embedded_config("farm/slurm.sh"));
    for (const PlannedJob& job : jobs) {
        const FarmPlan& plan = job.plan;
        script += fmt::format("job {} {:d} {} {} {:d} {:d}", job.folder, plan.tracks, plan.analyses.size(), plan.pieces,
                              plan.starts_from.front() == 0, plan.has_join_step);
        for (const auto& [threads, bytes] : plan.memory) script += fmt::format(" {}", bytes / megabyte + 1);
        script += "\n";
    }
    return script;
}

}  // namespace daub::cli

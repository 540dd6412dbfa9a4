#include "engine/device/cpu/cpu_allowance.h"

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <string>
#include <thread>
#include <vector>

#include "engine/device/devices.h"

namespace daub {

namespace {

namespace fs = std::filesystem;

/// In either version of control groups. Not positive if there is none.
double quota_in(const fs::path& group) {
    double quota = 0;
    double period = 0;
    if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
        std::ifstream(group / "cpu.cfs_quota_us") >> quota;
        std::ifstream(group / "cpu.cfs_period_us") >> period;
    }
    return period > 0 ? quota / period : 0;
}

int cpus_by_affinity() {
    constexpr int most_cpus = 8192;
    std::vector<cpu_set_t> sets(most_cpus / CPU_SETSIZE);
    const std::size_t bytes = sets.size() * sizeof(cpu_set_t);
    if (sched_getaffinity(0, bytes, sets.data()) == 0) return CPU_COUNT_S(bytes, sets.data());
    return std::max(static_cast<int>(std::thread::hardware_concurrency()), 1);
}

}  // namespace

std::optional<int> cpu_allowance(const fs::path& root) {
    std::vector<double> limits;
    // Slurm, OpenCue and Grid Engine.
    for (const char* name : {"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE", "CUE_THREADS", "NSLOTS"}) {
        if (const char* value = std::getenv(name)) limits.push_back(std::strtod(value, nullptr));
    }
    std::ifstream groups(root / "proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        const std::size_t first = line.find(':') + 1;
        const std::size_t second = line.find(':', first);
        const std::string controllers = line.substr(first, second - first);
        if (second == std::string::npos ||
            !(controllers.empty() || controllers == "cpu" || controllers.find("cpu,") != std::string::npos))
            continue;
        fs::path group = root / "sys/fs/cgroup" / controllers;
        limits.push_back(quota_in(group));
        for (const fs::path& step : fs::path(line.substr(second + 1)).relative_path())
            limits.push_back(quota_in(group /= step));
    }
    std::erase_if(limits, [](double limit) { return !(limit > 0 && limit < 1e6); });
    if (limits.empty()) return std::nullopt;
    return static_cast<int>(std::ceil(std::ranges::min(limits)));
}

int available_threads() {
    static const int allowed = std::min(cpus_by_affinity(), cpu_allowance().value_or(INT32_MAX));
    return allowed;
}

}  // namespace daub

#include "tools/self_test/gpu_trial.h"

#include <fstream>

#include "core/hash.h"
#include "core/suggest.h"
#include "engine/device/device.h"
#include "engine/frame/tape.h"
#include "io/file_bytes.h"
#include "io/user_cache.h"
#include "tools/self_test/self_test.h"

namespace daub {
namespace {

constexpr std::string_view passed = "passed";
constexpr std::string_view failed = "failed: ";

std::string first_line(const std::filesystem::path& path) {
    std::ifstream file(path);
    std::string line;
    std::getline(file, line);
    return line;
}

/// Empty for a user who has no cache, and whose GPU is then tested in every run.
std::filesystem::path verdict_path(const GpuFacts& gpu) {
    if (daub_cache().empty()) return {};
    // CUDA's version stays the same through many releases of the driver.
    const std::string identity =
        fmt::format("{} {} {} {} {} {} {} {}", gpu.uuid, gpu.name, gpu.capability, gpu.driver_version,
                    first_line("/sys/module/nvidia/version"), gpu.build_version, DAUB_VERSION, kernel_edition());
    return daub_cache() / "gpus" / fmt::format("{:016x}", hash_bytes(identity));
}

std::string summary_of(const std::vector<std::string>& differing) {
    constexpr std::ptrdiff_t most_named = 4;
    const std::ptrdiff_t named = std::min(std::ssize(differing), most_named);
    const std::string first = join({differing.begin(), differing.begin() + named});
    return named == std::ssize(differing) ? first : fmt::format("{} and {} more", first, std::ssize(differing) - named);
}

std::string failure(std::string_view summary) {
    return fmt::format(
        "it failed its self-test, giving other pixels than the CPU for {}; 'daub devices --self-test' tests it again",
        summary);
}

}  // namespace

std::optional<std::string> remembered_verdict(const GpuFacts& gpu) {
    const std::string line = first_line(verdict_path(gpu));
    if (line == passed) return "";
    if (line.starts_with(failed)) return failure(line.substr(failed.size()));
    return std::nullopt;
}

void remember_verdict(const GpuFacts& gpu, const std::vector<std::string>& differing) {
    const std::filesystem::path path = verdict_path(gpu);
    std::error_code problem;
    std::filesystem::create_directories(path.parent_path(), problem);
    if (problem) return;
    const std::string verdict =
        differing.empty() ? fmt::format("{}\n", passed) : fmt::format("{}{}\n", failed, summary_of(differing));
    try {
        write_file_bytes(path, verdict, true);
    } catch (const Error&) {
        // A cache that cannot be written costs only another test.
        return;
    }
}

std::string try_gpu_once(const std::shared_ptr<Device>& gpu) {
    if (const std::optional<std::string> verdict = remembered_verdict(*gpu->gpu_facts())) return *verdict;
    const std::vector<std::string> differing = short_self_test(gpu);
    remember_verdict(*gpu->gpu_facts(), differing);
    return differing.empty() ? "" : failure(summary_of(differing));
}

}  // namespace daub

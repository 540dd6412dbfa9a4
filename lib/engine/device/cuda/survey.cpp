#include <fmt/ranges.h>

#include <array>
#include <span>

#include "engine/device/cuda/driver.h"
#include "engine/device/gpus.h"

namespace daub {
namespace {

using cuda::check;
using cuda::driver;

constexpr int oldest_capability = 75;

GpuFacts facts_of(int ordinal) {
    constexpr const char* doing = "being described";
    CUdevice device = 0;
    check(driver().cuDeviceGet(&device, ordinal), doing);
    const auto attribute = [&](CUdevice_attribute which) {
        int value = 0;
        check(driver().cuDeviceGetAttribute(&value, which, device), doing);
        return value;
    };
    std::array<char, 256> name{};
    CUuuid uuid{};
    std::size_t bytes = 0;
    check(driver().cuDeviceGetName(name.data(), name.size() - 1, device), doing);
    check(driver().cuDeviceGetUuid(&uuid, device), doing);
    check(driver().cuDeviceTotalMem(&bytes, device), doing);
    const std::span uuid_bytes(reinterpret_cast<const unsigned char*>(&uuid), sizeof uuid);
    return {.name = name.data(),
            .uuid = fmt::format("{:02x}", fmt::join(uuid_bytes, "")),
            .capability = 10 * attribute(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR) +
                          attribute(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR),
            .driver_version = driver().version,
            .build_version = CUDA_VERSION,
            .memory_bytes = bytes,
            .multiprocessors = attribute(CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT),
            .clock_khz = attribute(CU_DEVICE_ATTRIBUTE_CLOCK_RATE),
            .memory_clock_khz = attribute(CU_DEVICE_ATTRIBUTE_MEMORY_CLOCK_RATE),
            .memory_bus_bits = attribute(CU_DEVICE_ATTRIBUTE_GLOBAL_MEMORY_BUS_WIDTH),
            .cache_bytes = attribute(CU_DEVICE_ATTRIBUTE_L2_CACHE_SIZE),
            .shared_bytes_a_multiprocessor = attribute(CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_MULTIPROCESSOR),
            .has_watchdog = attribute(CU_DEVICE_ATTRIBUTE_KERNEL_EXEC_TIMEOUT) != 0};
}

std::string capability_text(int capability) { return fmt::format("{}.{}", capability / 10, capability % 10); }

/// The card comes first, since no driver would help it.
std::string problem_of(const GpuFacts& facts) {
    if (facts.capability < oldest_capability) {
        return fmt::format(
            "the card is too old: it has compute capability {}, and daub needs {} or later (a GeForce GTX 16 or RTX 20 "
            "series, a T4, or anything newer)",
            capability_text(facts.capability), capability_text(oldest_capability));
    }
    return facts.driver_version < cuda::oldest_driver
               ? cuda::old_driver_problem(facts.driver_version, cuda::oldest_driver)
               : "";
}

}  // namespace

GpuSurvey survey_gpus() {
    GpuSurvey survey{.problem = driver().problem, .may_have_cards = driver().may_have_cards};
    if (!survey.problem.empty()) return survey;
    try {
        int count = 0;
        check(driver().cuDeviceGetCount(&count), "being counted");
        if (count == 0) return {.problem = "the NVIDIA driver finds no GPU"};
        for (int ordinal = 0; ordinal < count; ++ordinal) {
            const GpuFacts facts = facts_of(ordinal);
            const DeviceInfo info{fmt::format("cuda:{}", ordinal),
                                  fmt::format("{}, compute capability {}, {} MB", facts.name,
                                              capability_text(facts.capability), facts.memory_bytes >> 20)};
            survey.gpus.push_back({ordinal, info, facts, problem_of(facts)});
        }
    } catch (const Error& error) {
        survey.problem = error.what();
    }
    return survey;
}

}  // namespace daub

#include "engine/device/cpu/kernel_table.h"

#include <hwy/targets.h>

#include <algorithm>
#include <span>

#include "engine/device/devices.h"

// The linker brackets the section that DAUB_CPU_ENTRY fills.
extern const daub::kernels::CpuEntry first_entry asm("__start_daub_kernels");
extern const daub::kernels::CpuEntry entries_end asm("__stop_daub_kernels");

namespace daub {

KernelTable kernel_table(std::string_view instruction_set) {
    KernelTable table;
    const std::string_view for_items = instruction_set == "avx512" ? "avx2" : instruction_set;
    for (const std::string_view wanted : {instruction_set, for_items, std::string_view("scalar")}) {
        for (const kernels::CpuEntry& entry : std::span(&first_entry, &entries_end)) {
            if (entry.instruction_set == wanted) table.emplace(entry.name, &entry);
        }
    }
    return table;
}

std::vector<std::string> instruction_sets() {
    std::vector<std::string> names;
#if HWY_ARCH_X86_64
    const auto supported = hwy::SupportedTargets();
    if ((supported & HWY_AVX3) != 0) names.emplace_back("avx512");
    if ((supported & HWY_AVX2) != 0) names.emplace_back("avx2");
    if ((supported & HWY_SSE4) != 0) names.emplace_back("sse4");
#elif HWY_ARCH_ARM_A64
    names.emplace_back("neon");
#endif
    std::erase_if(names, [](const std::string& name) {
        return std::none_of(&first_entry, &entries_end,
                            [&](const kernels::CpuEntry& entry) { return entry.instruction_set == name; });
    });
    names.emplace_back("scalar");
    return names;
}

}  // namespace daub

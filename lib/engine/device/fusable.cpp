#include "engine/device/fusable.h"

#include <unordered_map>

#include "kernels/dialect/fused_run.h"
#include "kernels/fusable.h"

namespace daub {

int fusable_kind(std::string_view kernel) {
    static const auto kinds = [] {
        std::unordered_map<std::string_view, int> numbered;
#define DAUB_QUOTE_NAME(Name) #Name,
        for (const char* name : {DAUB_FUSABLE_KERNELS(DAUB_QUOTE_NAME)})
            numbered.emplace(name, static_cast<int>(numbered.size()));
        return numbered;
    }();
    const auto found = kinds.find(kernel);
    return found == kinds.end() ? -1 : found->second;
}

bool is_fusable(const Graph::Launch& launch) {
    return fusable_kind(launch.kernel.name) >= 0 && launch.grid.width > 0 &&
           launch.layers <= kernels::FusedRun::most_layers;
}

}  // namespace daub

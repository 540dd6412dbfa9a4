#include "engine/device/cuda/driver.h"

#include <dlfcn.h>

namespace daub::cuda {
namespace {

std::string error_name(const Driver& api, CUresult result) {
    const char* name = nullptr;
    const bool known = api.cuGetErrorName(result, &name) == CUDA_SUCCESS && name != nullptr;
    return known ? name : fmt::format("CUDA error {}", static_cast<int>(result));
}

std::string version_text(int version) { return fmt::format("{}.{}", version / 1000, version % 1000 / 10); }

template <class Function>
Function exported(void* library, const char* symbol) {
    return reinterpret_cast<Function>(dlsym(library, symbol));
}

void look_up_calls(PFN_cuGetProcAddress_v11030 get_address, Driver& api) {
    const auto look_up = [&]<class Function>(const char* name, int since, Function& function) {
        void* address = nullptr;
        if (get_address(name, &address, since, CU_GET_PROC_ADDRESS_LEGACY_STREAM) != CUDA_SUCCESS || address == nullptr)
            api.problem = fmt::format("the NVIDIA driver lacks {}; install it again", name);
        function = reinterpret_cast<Function>(address);
    };
#define DAUB_LOOK_UP(name, since) look_up(#name, since, api.name);
    DAUB_CUDA_FUNCTIONS(DAUB_LOOK_UP)
}

Driver load() {
    void* library = dlopen("libcuda.so.1", RTLD_NOW | RTLD_LOCAL);
    if (library == nullptr) return {.problem = "the NVIDIA driver (libcuda.so.1) is not installed"};
    Driver api{.may_have_cards = true};
    const auto get_version = exported<PFN_cuDriverGetVersion_v2020>(library, "cuDriverGetVersion");
    if (get_version == nullptr || get_version(&api.version) != CUDA_SUCCESS)
        return {.problem = "libcuda.so.1 is not a working NVIDIA driver; it may be the toolkit's stub"};
    const auto get_address = exported<PFN_cuGetProcAddress_v11030>(library, "cuGetProcAddress");
    if (get_address != nullptr) look_up_calls(get_address, api);
    // A driver that has all the calls can still name the cards, even if it is too old to run the kernels.
    if (api.version < oldest_driver && (get_address == nullptr || !api.problem.empty()))
        api.problem = old_driver_problem(api.version, oldest_driver);
    if (!api.problem.empty()) return api;
    const CUresult started = api.cuInit(0);
    if (started == CUDA_ERROR_NO_DEVICE) {
        api.problem = "the NVIDIA driver finds no GPU";
        api.may_have_cards = false;
    } else if (started != CUDA_SUCCESS) {
        api.problem = "the NVIDIA driver did not start: " + error_name(api, started);
    }
    return api;
}

}  // namespace

const Driver& driver() {
    static const Driver api = load();
    return api;
}

std::string old_driver_problem(int version, int needed) {
    // From NVIDIA's CUDA release notes.
    const char* series = needed == 13000 ? " (driver 580 or later)" : needed == 12000 ? " (driver 525 or later)" : "";
    const bool has_older_build = version >= 12000;
    return fmt::format("the NVIDIA driver is too old: it is for CUDA {}, and this build needs CUDA {}{}; update it{}",
                       version_text(version), version_text(needed), series,
                       has_older_build ? fmt::format(", or build daub with CUDA {}", version_text(version)) : "");
}

void check(CUresult result, std::string_view doing) {
    if (result == CUDA_SUCCESS) return;
    if (result == CUDA_ERROR_OUT_OF_MEMORY) {
        throw OutOfGpuMemory(
            Fault::device,
            fmt::format("the GPU ran out of memory while {}; free some, use a smaller --size, or --device cpu", doing));
    }
    if (result == CUDA_ERROR_UNSUPPORTED_PTX_VERSION)
        fail(Fault::device, "{}", old_driver_problem(driver().version, CUDA_VERSION));
    if (result == CUDA_ERROR_JIT_COMPILER_NOT_FOUND) {
        fail(Fault::device,
             "the NVIDIA driver lacks its compiler, which is needed for {}; install libnvidia-ptxjitcompiler, or use "
             "--device cpu",
             doing);
    }
    fail(Fault::device, "the GPU failed while {} ({}); --device cpu gives the same pixels", doing,
         error_name(driver(), result));
}

}  // namespace daub::cuda

#include "engine/device/cuda/context.h"

#include <algorithm>
#include <bit>

#include "core/embedded.h"
#include "core/error.h"

namespace daub {
const std::vector<EmbeddedFile>& embedded_fatbins();
}

namespace daub::cuda {

Context::Context(CUdevice device, std::string name) : device_(device), name_(std::move(name)) {
    check(driver().cuDevicePrimaryCtxRetain(&handle_, device), "starting");
}

Context::~Context() {
    {
        const Current current(*this);
        for (const auto& [family, loaded] : modules_) driver().cuModuleUnload(loaded);
        for (const auto& [key, loaded] : compiled_) driver().cuModuleUnload(loaded.first);
    }
    driver().cuDevicePrimaryCtxRelease(device_);
}

// A failure here shows as an error from the next call, and destructors need this not to throw.
Context::Current::Current(const Context& context)
    : pushed_(driver().cuCtxPushCurrent(context.handle_) == CUDA_SUCCESS) {}

Context::Current::~Current() {
    CUcontext popped = nullptr;
    if (pushed_) driver().cuCtxPopCurrent(&popped);
}

CUmodule Context::module(std::string_view family) {
    if (const auto found = modules_.find(family); found != modules_.end()) return found->second;
    const std::string file = std::string(family) + ".fatbin";
    const auto image = std::ranges::find(embedded_fatbins(), file, &EmbeddedFile::name);
    CUmodule loaded = nullptr;
    check(driver().cuModuleLoadData(&loaded, image->bytes.data()), "loading kernels");
    return modules_[family] = loaded;
}

CUfunction Context::kernel(std::string_view name) {
    const std::scoped_lock lock(mutex_);
    const kernels::CpuEntry entry =
        name == fused_kernel ? kernels::CpuEntry{fused_kernel, "fused"} : *families_.at(name);
    CUfunction& function = kernels_[entry.name];
    if (function != nullptr) return function;
    const std::string symbol = fmt::format("daub_{}", name);
    check(driver().cuModuleGetFunction(&function, module(entry.family), symbol.c_str()), "looking up " + symbol);
    return function;
}

CUfunction Context::compiled(const std::string& key, const char* entry, const std::function<std::string()>& write) {
    const std::scoped_lock lock(mutex_);
    auto found = compiled_.find(key);
    if (found == compiled_.end()) {
        CUmodule loaded = nullptr;
        check(driver().cuModuleLoadData(&loaded, write().c_str()), "compiling a shader");
        found = compiled_.try_emplace(key, loaded, nullptr).first;
        check(driver().cuModuleGetFunction(&found->second.second, loaded, entry), "looking up a shader");
    }
    return found->second.second;
}

std::shared_ptr<void> Context::device_memory(std::size_t bytes) {
    CUdeviceptr address = 0;
    check(driver().cuMemAlloc(&address, bytes),
          fmt::format("allocating {:.1f} MB more on {}", static_cast<double>(bytes) / 1e6, name_));
    return own(std::bit_cast<void*>(address),
               [](void* memory) { driver().cuMemFree(std::bit_cast<CUdeviceptr>(memory)); });
}

std::shared_ptr<void> Context::pinned_memory(std::size_t bytes) {
    void* memory = nullptr;
    check(driver().cuMemHostAlloc(&memory, bytes, 0), "pinning host memory");
    return own(memory, driver().cuMemFreeHost);
}

bool Context::pin(FrameMemory& memory) {
    return memory.pin_once([&]() -> std::shared_ptr<void> {
        if (driver().cuMemHostRegister(memory.data(), memory.size(), CU_MEMHOSTREGISTER_PORTABLE) != CUDA_SUCCESS)
            return nullptr;
        return own(static_cast<void*>(memory.data()), driver().cuMemHostUnregister);
    });
}

Stream Context::stream() {
    CUstream made = nullptr;
    check(driver().cuStreamCreate(&made, CU_STREAM_NON_BLOCKING), "creating a stream");
    return own(made, driver().cuStreamDestroy);
}

Event Context::event(bool timed) {
    // Blocking leaves the waiting core to the encoder.
    CUevent made = nullptr;
    check(driver().cuEventCreate(&made, timed ? CU_EVENT_DEFAULT : CU_EVENT_DISABLE_TIMING | CU_EVENT_BLOCKING_SYNC),
          "creating an event");
    return own(made, driver().cuEventDestroy);
}

}  // namespace daub::cuda

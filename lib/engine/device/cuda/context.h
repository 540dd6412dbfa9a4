#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <unordered_map>

#include "core/frame_memory.h"
#include "engine/device/cpu/kernel_table.h"
#include "engine/device/cuda/driver.h"

namespace daub::cuda {

using Stream = std::shared_ptr<CUstream_st>;
using Event = std::shared_ptr<CUevent_st>;

inline constexpr const char* fused_kernel = "FusedRun";

/// One GPU's primary context and the kernels loaded into it. What it hands out keeps it alive.
class Context : public std::enable_shared_from_this<Context> {
public:
    Context(CUdevice device, std::string name);
    ~Context();
    Context(const Context&) = delete;
    Context& operator=(const Context&) = delete;

    /// Makes the context the calling thread's for a scope, and puts back whatever the application had.
    class Current {
    public:
        explicit Current(const Context& context);
        ~Current();
        Current(const Current&) = delete;
        Current& operator=(const Current&) = delete;

    private:
        bool pushed_;
    };

    // These need the context to be current.
    CUfunction kernel(std::string_view name);
    /// The kernel `entry` of the PTX that `write` gives, which is called only when the key is new.
    CUfunction compiled(const std::string& key, const char* entry, const std::function<std::string()>& write);
    std::shared_ptr<void> device_memory(std::size_t bytes);
    std::shared_ptr<void> pinned_memory(std::size_t bytes);
    /// Lets every GPU copy straight to and from the memory, for as long as it exists. False if the system refuses.
    bool pin(FrameMemory& memory);
    Stream stream();
    Event event(bool timed = false);

    /// The threads of a block kernel's block, and 0 for any other kernel.
    [[nodiscard]] int block_threads(std::string_view kernel) const { return families_.at(kernel)->block_threads; }

    /// Releases the handle with the context current.
    template <class T, class Release>
    std::shared_ptr<T> own(T* handle, Release release) {
        return {handle, [context = shared_from_this(), release](T* owned) {
                    const Current current(*context);
                    release(owned);
                }};
    }

private:
    CUmodule module(std::string_view family);

    FrameMemory::Wish wish_;
    CUdevice device_;
    std::string name_;
    CUcontext handle_ = nullptr;
    KernelTable families_ = kernel_table("scalar");
    std::mutex mutex_;
    std::unordered_map<std::string_view, CUmodule> modules_;
    std::unordered_map<std::string_view, CUfunction> kernels_;
    std::unordered_map<std::string, std::pair<CUmodule, CUfunction>> compiled_;
};

}  // namespace daub::cuda

#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>

namespace daub {

/// Whole pages that hold one frame after another. A GPU pins them when it first meets them, and then copies straight
/// to and from them. It does so at any time until a frame is complete, so a caller's own pictures are never of this
/// kind.
class FrameMemory {
public:
    /// An open GPU holds one. Without any, pools and decoders take ordinary memory.
    class Wish {
    public:
        Wish();
        ~Wish();
        Wish(const Wish&) = delete;
        Wish& operator=(const Wish&) = delete;
    };
    static bool is_wished_for();

    explicit FrameMemory(std::size_t bytes);
    ~FrameMemory();
    FrameMemory(const FrameMemory&) = delete;
    FrameMemory& operator=(const FrameMemory&) = delete;

    /// The one that holds these bytes, if any. The caller must be keeping them alive.
    static FrameMemory* holding(const std::byte* first, std::size_t bytes);

    [[nodiscard]] std::byte* data() const { return data_; }
    [[nodiscard]] std::size_t size() const { return size_; }

    /// Calls `pin` the first time, and keeps its result until just before the pages are freed. Null is a failure.
    bool pin_once(const std::function<std::shared_ptr<void>()>& pin);

private:
    std::size_t size_;
    std::byte* data_;
    std::once_flag tried_;
    std::shared_ptr<void> pin_;
};

}  // namespace daub

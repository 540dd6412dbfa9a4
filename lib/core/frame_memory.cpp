#include "core/frame_memory.h"

#include <unistd.h>

#include <atomic>
#include <cstring>
#include <map>
#include <new>

namespace daub {
namespace {

std::atomic<int> wishes{0};

struct Registry {
    std::mutex mutex;
    std::map<const std::byte*, FrameMemory*> by_start;
};

/// It is never destroyed, since a picture may outlive any other static.
Registry& registry() {
    static auto* const all = new Registry;
    return *all;
}

std::size_t page_bytes() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

}  // namespace

FrameMemory::Wish::Wish() { ++wishes; }
FrameMemory::Wish::~Wish() { --wishes; }
bool FrameMemory::is_wished_for() { return wishes > 0; }

FrameMemory::FrameMemory(std::size_t bytes)
    : size_((bytes / page_bytes() + 1) * page_bytes()),
      data_(static_cast<std::byte*>(::operator new(size_, std::align_val_t{page_bytes()}))) {
    // A decoder may leave part of a damaged frame as it finds it, and libav's own buffers start as zeros.
    std::memset(data_, 0, size_);
    const std::scoped_lock lock(registry().mutex);
    registry().by_start.emplace(data_, this);
}

FrameMemory::~FrameMemory() {
    {
        const std::scoped_lock lock(registry().mutex);
        registry().by_start.erase(data_);
    }
    pin_.reset();
    ::operator delete(data_, std::align_val_t{page_bytes()});
}

FrameMemory* FrameMemory::holding(const std::byte* first, std::size_t bytes) {
    const std::scoped_lock lock(registry().mutex);
    const auto after = registry().by_start.upper_bound(first);
    if (after == registry().by_start.begin()) return nullptr;
    FrameMemory* memory = std::prev(after)->second;
    return std::less_equal<>()(first + bytes, memory->data_ + memory->size_) ? memory : nullptr;
}

bool FrameMemory::pin_once(const std::function<std::shared_ptr<void>()>& pin) {
    std::call_once(tried_, [&] { pin_ = pin(); });
    return pin_ != nullptr;
}

}  // namespace daub

#pragma once

#include <exception>
#include <functional>
#include <map>
#include <memory>
#include <string_view>

#include "engine/device/devices.h"

namespace daub {

class Graph;
struct GpuFacts;
struct GpuStopwatch;

/// Runs one clip's graphs in order, and owns the memory they use.
class Queue {
public:
    /// Returns once the graph's host outputs are filled. May be called from another thread, or dropped.
    using Completion = std::function<void()>;

    virtual ~Queue() = default;
    virtual Completion submit(const Graph& graph) = 0;
    /// By label, when the queue was opened as timed.
    [[nodiscard]] virtual std::map<std::string_view, double> seconds() const = 0;
    /// Clears a graph for the next frame. A queue that has had to leave its GPU also makes it narrow.
    virtual void clear(Graph& graph) const;
    /// Says that the caller keeps up to so many frames under way, and leaves their pictures alone until they are
    /// complete. A CPU then overlaps them, as a GPU always does.
    virtual void overlap(int /*frames*/) {}
    /// From any thread. A CPU drops what it has yet to do, and from then on each completion throws `cause`.
    virtual void abandon(const std::exception_ptr& /*cause*/) {}
};

class Device {
public:
    virtual ~Device() = default;
    [[nodiscard]] virtual DeviceInfo info() const = 0;
    /// Whether it runs thousands of threads at once, as a GPU does. Some work is then split more finely.
    [[nodiscard]] virtual bool is_wide() const = 0;
    /// How many frames are worth giving to `Queue::overlap`, if memory is no object.
    [[nodiscard]] virtual int frames_to_overlap() const { return 1; }
    /// The device must outlive the queue.
    virtual std::unique_ptr<Queue> open_queue(bool timed) = 0;

    // These are null for a CPU.
    [[nodiscard]] virtual const GpuFacts* gpu_facts() const { return nullptr; }
    /// The same GPU, which never hands a job to the CPU, and with a stopwatch is timed by it.
    [[nodiscard]] virtual std::shared_ptr<Device> for_timing(const std::shared_ptr<GpuStopwatch>& /*stopwatch*/) const {
        return nullptr;
    }
    /// The same GPU, which says to `notify` when it hands a job to the CPU.
    [[nodiscard]] virtual std::shared_ptr<Device> reporting_to(const Notify& /*notify*/) const { return nullptr; }
};

}  // namespace daub

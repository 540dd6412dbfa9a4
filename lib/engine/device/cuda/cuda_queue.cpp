#include "engine/device/cuda/cuda_queue.h"

#include <array>
#include <bit>
#include <set>
#include <utility>

#include "engine/device/cpu/host_memory.h"
#include "engine/device/cuda/frame_timer.h"
#include "engine/device/cuda/launch_graphs.h"
#include "engine/device/cuda/transfer.h"

namespace daub::cuda {
namespace {

/// One frame going up, one being filtered and one coming down.
constexpr std::size_t frames_in_flight = 3;

/// What one frame in flight needs for itself. Everything else is shared, since all kernels run on one stream.
struct Slot {
    std::shared_ptr<Context> context;
    std::vector<std::shared_ptr<const void>> held;
    Transfer up;
    Transfer down;
    Event uploaded;
    Event filtered;
    Event downloaded;
    Marks marks;                           ///< before each launch and after the last, when passes are timed
    std::vector<std::string_view> labels;  ///< of those launches
    std::map<std::string_view, double> seconds;
    std::mutex mutex;
    std::uint64_t frame = 0;  ///< 0 when it is free

    /// Waits for the frame and fills its outputs. Needs the mutex.
    void finish() {
        if (frame == 0) return;
        const Context::Current current(*context);
        check(driver().cuEventSynchronize(downloaded.get()), "filtering a frame");
        down.deliver();
        for (std::size_t launch = 0; launch < labels.size(); ++launch)
            seconds[labels[launch]] += marks.seconds_after(launch);
        held.clear();
        frame = 0;
    }
};

/// Planning hands the last frame's state back to the pool, but its values stay until a kernel runs.
class StateInHand {
public:
    explicit StateInHand(const Graph& graph) {
        for (const Graph::Resource& resource : graph.resources()) {
            if (resource.kept) items_.emplace_back(resource.kept.get(), resource.kept->memory);
        }
    }

    void put_back() const {
        for (const auto& [stored, memory] : items_) stored->memory = memory.lock();
    }

private:
    std::vector<std::pair<Stored*, std::weak_ptr<void>>> items_;
};

class CudaQueue final : public GpuQueue {
public:
    CudaQueue(std::shared_ptr<Context> context, QueueOptions options)
        : context_(std::move(context)),
          options_(std::move(options)),
          // Only a launch can be timed, so passes are timed unfused.
          planner_(options_.times_passes ? Fusing{.is_on = false} : options_.fusing),
          storage_([this](std::size_t bytes) { return allocate(bytes); }) {
        const Context::Current current(*context_);
        for (Stream* stream : {&uploads_, &kernels_, &downloads_}) *stream = context_->stream();
        for (std::shared_ptr<Slot>& slot : slots_) {
            slot = std::make_shared<Slot>();
            slot->context = context_;
            for (Event* event : {&slot->uploaded, &slot->filtered, &slot->downloaded}) *event = context_->event();
        }
    }

    ~CudaQueue() override {
        const Context::Current current(*context_);
        for (const Stream& stream : {uploads_, kernels_, downloads_}) driver().cuStreamSynchronize(stream.get());
    }
    CudaQueue(const CudaQueue&) = delete;
    CudaQueue& operator=(const CudaQueue&) = delete;

    Completion submit(const Graph& graph) override {
        const Context::Current current(*context_);
        const std::shared_ptr<Slot>& slot = slots_[++frames_ % frames_in_flight];
        const std::scoped_lock lock(slot->mutex);
        slot->finish();

        const StateInHand state(graph);
        try {
            start(graph, *slot);
        } catch (const OutOfGpuMemory&) {
            state.put_back();
            throw;
        }
        check(driver().cuEventRecord(slot->downloaded.get(), downloads_.get()), "recording an event");
        slot->frame = frames_;
        return [slot, frame = frames_] {
            const std::scoped_lock waiting(slot->mutex);
            if (slot->frame == frame) slot->finish();
        };
    }

    [[nodiscard]] std::map<std::string_view, double> seconds() const override {
        std::map<std::string_view, double> totals;
        for (const std::shared_ptr<Slot>& slot : slots_) {
            const std::scoped_lock lock(slot->mutex);
            for (const auto& [label, seconds] : slot->seconds) totals[label] += seconds;
        }
        return totals;
    }

    void bring_home(Stored& stored) override {
        if (!blocks_.contains(stored.memory.get())) return;
        const Graph::Resource shape{stored.channels > 0 ? Graph::Kind::texture : Graph::Kind::buffer, stored.size,
                                    stored.channels, stored.element_bytes};
        const std::size_t bytes = storage_bytes(shape, stored.size.height);
        std::shared_ptr<void> home = allocate_host(std::max<std::size_t>(bytes, 1));
        const Context::Current current(*context_);
        constexpr const char* doing = "handing a job to the CPU";
        check(driver().cuMemcpyDtoHAsync(home.get(), std::bit_cast<CUdeviceptr>(stored.memory.get()), bytes,
                                         kernels_.get()),
              doing);
        check(driver().cuStreamSynchronize(kernels_.get()), doing);
        for (int y = 0; y < stored.size.height && stored.channels > 0; ++y)
            fill_aprons(storage_view(shape, home.get(), stored.size.height), y);
        stored.memory = std::move(home);
    }

private:
    std::shared_ptr<void> allocate(std::size_t bytes) {
        std::shared_ptr<void> block = context_->device_memory(bytes);
        blocks_.insert(block.get());
        return block;
    }

    void start(const Graph& graph, Slot& slot) {
        const GpuPlan plan = planner_.plan(graph);
        storage_.begin_frame(graph);
        slot.up.arrange(*context_, graph, plan, Graph::Kind::host_input, storage_.views());
        slot.down.arrange(*context_, graph, plan, Graph::Kind::host_output, storage_.views());
        std::vector<Launch> launches = list_launches(*context_, options_.multiprocessors, graph, plan, storage_);
        const bool one_by_one = options_.times_passes || (options_.stopwatch && options_.stopwatch->times_launches);
        if (!one_by_one) graphs_.prepare(*context_, std::exchange(launches, {}));
        slot.held = graph.held();
        if (options_.stopwatch) return run_timed(graph, plan, launches, slot);

        slot.up.upload(uploads_.get());
        hand_over(uploads_, slot.uploaded, kernels_);
        if (options_.times_passes) {
            slot.marks.clear();
            slot.labels.clear();
            slot.marks.mark(*context_, kernels_.get());
            start_one_by_one(launches, slot.marks);
            for (const Launch& launch : launches)
                slot.labels.push_back(graph.launches()[plan.stages[launch.stage].launches[0]].label);
        } else {
            graphs_.start(kernels_.get());
        }
        hand_over(kernels_, slot.filtered, downloads_);
        slot.down.download(downloads_.get());
    }

    static void hand_over(const Stream& from, const Event& event, const Stream& to) {
        check(driver().cuEventRecord(event.get(), from.get()), "recording an event");
        check(driver().cuStreamWaitEvent(to.get(), event.get(), 0), "ordering streams");
    }

    void start_one_by_one(const std::vector<Launch>& launches, Marks& marks) {
        for (const Launch& launch : launches) {
            launch.start(kernels_.get());
            marks.mark(*context_, kernels_.get());
        }
    }

    /// Everything goes on one stream, so that no part is timed while another runs.
    void run_timed(const Graph& graph, const Plan& plan, const std::vector<Launch>& launches, Slot& slot) {
        FrameTimes times{.bytes_up = slot.up.bytes(), .bytes_down = slot.down.bytes()};
        Marks& marks = slot.marks;
        marks.clear();
        marks.mark(*context_, kernels_.get());
        slot.up.upload(kernels_.get());
        marks.mark(*context_, kernels_.get());
        if (options_.stopwatch->times_launches) {
            start_one_by_one(launches, marks);
            for (const Launch& launch : launches) times.launches.push_back(describe_launch(launch, graph, plan));
        } else {
            graphs_.start(kernels_.get());
        }
        marks.mark(*context_, kernels_.get());
        slot.down.download(kernels_.get());
        marks.mark(*context_, kernels_.get());
        check(driver().cuStreamSynchronize(kernels_.get()), "filtering a frame");

        std::size_t mark = 0;
        times.upload_seconds = marks.seconds_after(mark++);
        for (LaunchTime& launch : times.launches) launch.seconds = marks.seconds_after(mark++);
        times.graph_seconds = marks.seconds_after(mark++);
        times.download_seconds = marks.seconds_after(mark);
        options_.stopwatch->frames.push_back(std::move(times));
    }

    std::shared_ptr<Context> context_;
    QueueOptions options_;
    GpuPlanner planner_;
    std::set<const void*> blocks_;  ///< all that `storage_` has allocated
    Storage storage_;
    LaunchGraphs graphs_;
    Stream uploads_;
    Stream kernels_;
    Stream downloads_;
    std::array<std::shared_ptr<Slot>, frames_in_flight> slots_;
    std::uint64_t frames_ = 0;
};

}  // namespace

std::unique_ptr<GpuQueue> open_queue(std::shared_ptr<Context> context, QueueOptions options) {
    return std::make_unique<CudaQueue>(std::move(context), std::move(options));
}

}  // namespace daub::cuda

#include "engine/device/cpu/frame_run.h"

#include <algorithm>
#include <utility>

#include "engine/device/cpu/contracts.h"

namespace daub {
namespace {

/// A whole texture or buffer. It has memory from when the first stage that binds it opens, for as long as it is held.
struct Slot {
    std::shared_ptr<HostBlock> block;
    std::shared_ptr<void> given;  ///< in place of a block: state that a GPU has handed over
    bool is_sparse = false;

    // Only the submitting thread uses these.
    std::weak_ptr<Task> writer;
    std::vector<std::weak_ptr<Task>> readers;
};

/// Marks a `Stored::memory` that is a slot.
struct SlotHolder {
    std::shared_ptr<Slot> slot;
    void operator()(void* /*memory*/) { slot.reset(); }
};

std::shared_ptr<Slot> slot_of(const Graph::Resource& resource) {
    if (!resource.kept) return std::make_shared<Slot>();
    std::shared_ptr<void>& memory = resource.kept->memory;
    if (const auto* holder = std::get_deleter<SlotHolder>(memory)) return holder->slot;
    const auto slot = std::make_shared<Slot>();
    slot->given = std::move(memory);
    memory = std::shared_ptr<void>(slot.get(), SlotHolder{slot});
    return slot;
}

/// What the stages of a frame share. Its vectors are by resource.
struct FrameRun {
    Graph graph;
    Plan plan;
    std::uint64_t number;
    std::vector<kernels::View> views;
    std::vector<StageRun::Tally> tallies;
    std::vector<std::vector<Cells>> mask_rows;  ///< empty for all but masks
    std::vector<std::optional<Cover>> masks;    ///< once they are made
    std::mutex views_mutex;                     ///< the readers of state may open at once

    FrameRun(const Graph& original, Plan made, std::uint64_t frame)
        : graph(original),
          plan(std::move(made)),
          number(frame),
          views(graph.resources().size()),
          tallies(views.size()),
          mask_rows(views.size()),
          masks(views.size()) {
        graph.release_kept();
    }
};

class StageTask final : public Task {
public:
    StageTask(Workshop& shop, std::shared_ptr<FrameRun> frame, const Stage& stage)
        : shop_(shop), frame_(std::move(frame)) {
        const Graph& graph = frame_->graph;
        if (graph.launches()[stage.launches[0]].kernel.domain != kernels::Domain::items)
            schedule_ = shop.schedules.find(graph, frame_->plan, stage, static_cast<int>(shop.workers.size()));
        run_ = {.graph = &graph,
                .stage = &stage,
                .schedule = schedule_.get(),
                .views = frame_->views.data(),
                .tallies = frame_->tallies.data(),
                .serial = ++shop.stages_made,
                .timed = shop.timed};
        for (const int index : stage.launches) {
            const Graph::Launch& launch = graph.launches()[index];
            CompiledKernel code = shop.shaders != nullptr ? shop.shaders->find(graph, launch) : nullptr;
            run_.functions.push_back(code ? *code : shop.kernels.at(launch.kernel.name)->function);
            if (code) compiled_.push_back(std::move(code));
        }
    }

    void hold(int resource, std::shared_ptr<Slot> slot) { slots_.emplace_back(resource, std::move(slot)); }

    int open() override {
        guarded([&] {
            for (const auto& [resource, slot] : slots_) give_memory(resource, *slot);
            find_covers();
            if (schedule_) run_.overwrites = find_overwrites(frame_->graph, *run_.stage, *schedule_);
            constexpr int slices_a_thread = 8;
            slices_ = schedule_
                          ? static_cast<int>(schedule_->bands.size())
                          : std::min(launch().grid.width, slices_a_thread * static_cast<int>(shop_.workers.size()));
        });
        return slices_;
    }

    void run(int member, int slice) override {
        guarded([&] {
            if (schedule_) return shop_.workers[member].run_band(run_, slice);
            const auto edge = [&](std::int64_t index) {
                return static_cast<int>(launch().grid.width * index / slices_);
            };
            shop_.workers[member].run_items(run_, edge(slice), edge(slice + 1));
        });
    }

    void close() override {
        guarded([&] {
            for (const int index : run_.stage->launches) finish_outputs(frame_->graph.launches()[index]);
            if (shop_.checks_contracts) check_contracts(frame_->graph, launch(), frame_->views, shop_.kernels);
        });
        slots_.clear();
        frame_.reset();
    }

private:
    [[nodiscard]] const Graph::Launch& launch() const { return frame_->graph.launches()[run_.stage->launches[0]]; }

    template <class Action>
    void guarded(Action action) {
        if (frame_->number >= shop_.stopped_from) return;
        try {
            action();
        } catch (...) {
            shop_.stop_from(frame_->number, std::current_exception());
        }
    }

    void give_memory(int id, Slot& slot) {
        const Graph::Resource& resource = frame_->graph.resources()[id];
        if (resource.host.data != nullptr) return;
        const std::scoped_lock lock(frame_->views_mutex);
        if (frame_->views[id].data != nullptr) return;
        if (!slot.given && !slot.block) slot.block = shop_.pool->take(resource, slot.is_sparse);
        void* memory = slot.given ? slot.given.get() : slot.block->memory.get();
        frame_->views[id] = storage_view(resource, memory, resource.size.height);
        if (slot.is_sparse) frame_->tallies[id].written = slot.block->written.data();
    }

    void find_covers() {
        const Stage& stage = *run_.stage;
        run_.covers.resize(stage.launches.size());
        for (std::size_t index = 0; index < stage.work.size(); ++index) {
            const Region& region = stage.work[index].region;
            if (region.is_everywhere) continue;
            Cover& cover = run_.covers[index].emplace(frame_->graph.launches()[stage.launches[index]].grid);
            for (const auto& [mask, across, down] : region.parts)
                cover.add_near(frame_->masks[mask].value(), across, down);
        }
    }

    void finish_outputs(const Graph::Launch& finished) {
        for (const Graph::Binding& binding : frame_->graph.bindings(finished)) {
            const int id = binding.resource;
            const Graph::Resource& resource = frame_->graph.resources()[id];
            if (!binding.writes || resource.kind != Graph::Kind::texture) continue;
            if (!frame_->mask_rows[id].empty()) frame_->masks[id].emplace(resource.size, frame_->mask_rows[id]);
            if (schedule_) continue;
            for (int y = 0; y < resource.size.height; ++y) fill_aprons(frame_->views[id], y);
        }
    }

    Workshop& shop_;
    std::shared_ptr<FrameRun> frame_;
    std::shared_ptr<const Schedule> schedule_;
    std::vector<CompiledKernel> compiled_;
    std::vector<std::pair<int, std::shared_ptr<Slot>>> slots_;
    StageRun run_;
    int slices_ = 0;
};

class EndOfFrame final : public Task {
public:
    int open() override { return 0; }
    void run(int /*member*/, int /*slice*/) override {}
    void close() override {}
};

/// Puts a task after the last that wrote a slot, and if it writes, after those that have read it since.
void follow(const std::shared_ptr<Task>& task, Slot& slot, bool writes) {
    const auto wait_for = [&](const std::weak_ptr<Task>& other) {
        std::shared_ptr<Task> earlier = other.lock();
        if (earlier && earlier != task && std::ranges::count(task->after, earlier) == 0)
            task->after.push_back(std::move(earlier));
    };
    wait_for(slot.writer);
    if (writes) {
        for (const std::weak_ptr<Task>& reader : std::exchange(slot.readers, {})) wait_for(reader);
        slot.writer = task;
    } else {
        std::erase_if(slot.readers, [](const std::weak_ptr<Task>& reader) { return reader.expired(); });
        slot.readers.push_back(task);
    }
}

class TaskMaker {
public:
    TaskMaker(Workshop& shop, const Graph& graph, std::shared_ptr<FrameRun> frame)
        : shop_(shop), graph_(graph), frame_(std::move(frame)), slots_(graph.resources().size()) {}

    std::shared_ptr<Task> make(const Stage& stage) {
        const auto task = std::make_shared<StageTask>(shop_, frame_, stage);
        task->taken_bytes = static_cast<std::int64_t>(taken_bytes(graph_, stage));
        task->freed_bytes = static_cast<std::int64_t>(freed_bytes(graph_, stage));
        for (std::size_t index = 0; index < stage.launches.size(); ++index) {
            const Work& work = stage.work.empty() ? everything_ : stage.work[index];
            for (const Region::Part& part : work.region.parts) use_mask(task, part.mask);
            for (const Graph::Binding& binding : graph_.bindings(graph_.launches()[stage.launches[index]]))
                bind(task, binding, work);
        }
        return task;
    }

    /// Last frame's state, which only the graph still holds, makes room as soon as the tasks have done with it.
    void release_old_state() const {
        for (const Stage& stage : frame_->plan.stages) {
            for (const int id : stage.dying) {
                if (const Kept& kept = graph_.resources()[id].kept) kept->memory.reset();
            }
        }
    }

private:
    void use_mask(const std::shared_ptr<StageTask>& task, int mask) {
        follow(task, *slots_[mask], false);
        frame_->mask_rows[mask].resize(graph_.resources()[mask].size.height);
        frame_->tallies[mask].nonzero = frame_->mask_rows[mask].data();
    }

    void bind(const std::shared_ptr<StageTask>& task, const Graph::Binding& binding, const Work& work) {
        const int id = binding.resource;
        if (frame_->plan.is_strip[id]) return;
        const Graph::Resource& resource = graph_.resources()[id];
        if (!slots_[id]) slots_[id] = slot_of(resource);
        if (resource.host.data != nullptr) frame_->views[id] = plane_view(resource, resource.host);
        if (binding.writes && !work.region.is_everywhere) slots_[id]->is_sparse = true;
        follow(task, *slots_[id], binding.writes);
        task->hold(id, slots_[id]);
    }

    Workshop& shop_;
    const Graph& graph_;
    std::shared_ptr<FrameRun> frame_;
    std::vector<std::shared_ptr<Slot>> slots_;  ///< by resource
    const Work everything_;
};

}  // namespace

void Workshop::stop_from(std::uint64_t frame, const std::exception_ptr& cause) {
    const std::scoped_lock lock(failure_mutex);
    if (frame >= stopped_from) return;
    failure = cause;
    stopped_from = frame;
}

std::vector<std::shared_ptr<Task>> make_frame_tasks(Workshop& shop, std::uint64_t number, const Graph& graph,
                                                    Plan plan) {
    const auto frame = std::make_shared<FrameRun>(graph, std::move(plan), number);
    TaskMaker maker(shop, graph, frame);
    std::vector<std::shared_ptr<Task>> tasks;
    tasks.reserve(frame->plan.stages.size() + 1);
    for (const Stage& stage : frame->plan.stages) tasks.push_back(maker.make(stage));
    maker.release_old_state();
    const auto end = std::make_shared<EndOfFrame>();
    end->after = tasks;
    tasks.push_back(end);
    return tasks;
}

}  // namespace daub

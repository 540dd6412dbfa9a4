#include "engine/device/trace/simplify.h"

#include <algorithm>
#include <array>
#include <bitset>
#include <map>
#include <utility>

#include "kernels/shader/code.h"

namespace daub::trace {
namespace {

/// Copies the steps from first to last, and uses an earlier value wherever there is one.
class Forwarder {
public:
    explicit Forwarder(const Trace& trace) : trace_(trace) {
        std::vector<int> copies;
        copies.reserve(trace.steps.size());
        for (Step step : trace.steps) {
            for (int* value : {&step.a, &step.b, &step.c}) *value = *value < 0 ? -1 : copies[*value];
            copies.push_back(copy(step));
        }
    }

    std::vector<Step> steps;
    std::vector<bool> is_shared;  ///< along a row

private:
    using Key = std::array<int, 5>;

    int add(const Step& step, bool shared = false) {
        steps.push_back(step);
        is_shared.push_back(shared);
        return static_cast<int>(steps.size()) - 1;
    }

    int copy(const Step& step) {
        if (step.prim == Prim::label) {
            in_block_.clear();
            cells_.clear();
        } else if (step.prim == Prim::get && !trace_.is_indexed(step.number)) {
            const auto [known, is_new] = cells_.try_emplace(step.number);
            return is_new ? known->second = add(step) : known->second;
        } else if (step.prim == Prim::set) {
            cells_[step.number] = step.a;
        }
        const bool is_pure = step.prim <= Prim::row || step.prim == Prim::load || step.prim == Prim::load_next;
        return is_pure ? calculate(step) : add(step);
    }

    int calculate(const Step& step) {
        if (const int simpler = shortcut(step); simpler >= 0) return simpler;
        const bool shared =
            step.prim != Prim::column && std::ranges::all_of(std::array{step.a, step.b, step.c},
                                                             [&](int value) { return value < 0 || is_shared[value]; });
        const Key key{static_cast<int>(step.prim), step.a, step.b, step.c, step.number};
        const auto [known, is_new] = (shared ? in_row_ : in_block_).try_emplace(key);
        return is_new ? known->second = add(step, shared) : known->second;
    }

    [[nodiscard]] bool is_constant(int value, int bits) const {
        return steps[value].prim == Prim::constant && steps[value].number == bits;
    }

    /// The truth that an integer 1 or 0 was made from, or -1.
    [[nodiscard]] int truth_behind(int value) const {
        const Step& step = steps[value];
        return step.prim == Prim::select && is_constant(step.a, 1) && is_constant(step.b, 0) ? step.c : -1;
    }

    int as_integer(int truth) {
        const int one = calculate({.prim = Prim::constant, .number = 1});
        return calculate({Prim::select, one, calculate({Prim::constant}), truth});
    }

    /// A tap whose row is the same all along ours has that row's start added once, and not in every pixel.
    int from_shared_row(const Step& load) {
        const Step offset = steps[load.b];
        if (offset.prim != Prim::add_int || !is_shared[offset.a] || is_shared[offset.b]) return -1;
        if (steps[offset.b].prim == Prim::column) return -1;
        return calculate({load.prim, calculate({Prim::add_int, load.a, offset.a}), offset.b, -1, load.number});
    }

    /// A shader's truths are integers, and mostly go straight back to being tested. -1 if there is no shortcut.
    int shortcut(const Step& step) {
        switch (step.prim) {
            case Prim::load:
            case Prim::load_next:
                return from_shared_row(step);
            case Prim::negate:
                return steps[step.a].prim == Prim::negate ? steps[step.a].a : -1;
            case Prim::select:
                if (step.a == step.b) return step.a;
                return steps[step.c].prim == Prim::negate ? calculate({Prim::select, step.b, step.a, steps[step.c].a})
                                                          : -1;
            case Prim::equal_int:
                return truth_behind(step.a) >= 0 && is_constant(step.b, 0)
                           ? calculate({Prim::negate, truth_behind(step.a)})
                           : -1;
            case Prim::bit_xor:
                if (truth_behind(step.a) < 0 || !is_constant(step.b, 1)) return -1;
                return as_integer(calculate({Prim::negate, truth_behind(step.a)}));
            case Prim::bit_and:
            case Prim::bit_or:
                if (truth_behind(step.a) < 0 || truth_behind(step.b) < 0) return -1;
                return as_integer(calculate({step.prim == Prim::bit_and ? Prim::both : Prim::either,
                                             truth_behind(step.a), truth_behind(step.b)}));
            default:
                return -1;
        }
    }

    const Trace& trace_;
    std::map<Key, int> in_row_;
    std::map<Key, int> in_block_;
    std::map<int, int> cells_;  ///< the value that each is known to hold
};

/// The steps that a result or a jump depends on. Goes from last to first until the loops have nothing to add.
class Liveness {
public:
    Liveness(const Trace& trace, const std::vector<Step>& steps) : is_needed(steps.size()), trace_(trace) {
        while (std::exchange(has_grown_, false)) {
            read_.reset();
            for (std::size_t id = steps.size(); id-- > 0;) visit(id, steps[id]);
        }
    }

    std::vector<bool> is_needed;

private:
    using Cells = std::bitset<kernels::most_cells>;

    void visit(std::size_t id, const Step& step) {
        if (step.prim == Prim::set) {
            is_needed[id] = read_[step.number] || trace_.is_indexed(step.number);
            read_[step.number] = false;
        } else if (step.prim == Prim::get) {
            read_[step.number] = read_[step.number] || is_needed[id];
        } else if (step.prim == Prim::label) {
            has_grown_ = has_grown_ || at_labels_[step.number] != read_;
            at_labels_[step.number] = read_;
        } else if (step.prim >= Prim::jump) {
            read_ = step.prim == Prim::jump ? at_labels_[step.number] : read_ | at_labels_[step.number];
        }
        if (step.prim == Prim::store || step.prim == Prim::raise || step.prim >= Prim::set_at) is_needed[id] = true;
        for (const int value : {step.a, step.b, step.c}) {
            if (value >= 0 && is_needed[id]) is_needed[value] = true;
        }
    }

    const Trace& trace_;
    Cells read_;  ///< later, before they are set
    std::map<int, Cells> at_labels_;
    bool has_grown_ = true;
};

}  // namespace

RowTrace simplify(const Trace& trace) {
    const Forwarder forwarded(trace);
    const Liveness live(trace, forwarded.steps);
    RowTrace result{{{}, trace.cells, trace.first_indexed_cell, trace.end_indexed_cell}};
    std::vector<int> places(forwarded.steps.size());
    for (const bool shared : {true, false}) {
        result.row_steps = static_cast<int>(result.steps.size());
        for (std::size_t id = 0; id < forwarded.steps.size(); ++id) {
            if (!live.is_needed[id] || forwarded.is_shared[id] != shared) continue;
            Step step = forwarded.steps[id];
            for (int* value : {&step.a, &step.b, &step.c}) *value = *value < 0 ? -1 : places[*value];
            places[id] = static_cast<int>(result.steps.size());
            result.steps.push_back(step);
        }
    }
    return result;
}

}  // namespace daub::trace

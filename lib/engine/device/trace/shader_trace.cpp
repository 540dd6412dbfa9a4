#include "engine/device/trace/shader_trace.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "engine/device/trace/traced.h"

namespace daub::trace {
namespace {

using kernels::Instruction;
using kernels::Op;
using kernels::ShaderChannel;
using kernels::ShaderLaunch;
using kernels::View;

constexpr int alpha_component = 3;

/// A view in the launch.
struct ViewAt {
    int byte;

    [[nodiscard]] Int field(std::size_t offset) const {
        return apply_with(Prim::argument, byte + static_cast<int>(offset));
    }
    [[nodiscard]] Int width() const { return field(offsetof(View, width)); }
    [[nodiscard]] Int height() const { return field(offsetof(View, height)); }
    [[nodiscard]] Int plane(int channel) const {
        return channel == 0 ? Int(0) : field(offsetof(View, channel_stride)) * channel;
    }
    /// Of a texture that is stored whole.
    [[nodiscard]] Int row(Int y) const { return y * field(offsetof(View, row_stride)); }
    /// Of one that may be a strip.
    [[nodiscard]] Int own_row(Int y, int channel) const {
        return row(y & field(offsetof(View, row_mask))) + plane(channel);
    }
    [[nodiscard]] Real load(Int start, Int offset) const { return apply_with(Prim::load, byte, start.id, offset.id); }
};

constexpr ViewAt color_view{offsetof(ShaderLaunch, color)};
constexpr ViewAt alpha_view{offsetof(ShaderLaunch, alpha)};
constexpr ViewAt shared_view{offsetof(ShaderLaunch, shared)};
constexpr int stuck_line_byte = offsetof(ShaderLaunch, stuck_line);

ViewAt channel_view(int channel, int component) {
    const std::size_t view =
        component == alpha_component ? offsetof(ShaderChannel, alpha) : offsetof(ShaderChannel, color);
    return {static_cast<int>(offsetof(ShaderLaunch, channels) + channel * sizeof(ShaderChannel) + view)};
}

Real get(int cell) { return apply_with(Prim::get, cell); }
void set(int cell, Real value) { apply_with(Prim::set, cell, value.id); }
void label(int number) { apply_with(Prim::label, number); }
void jump(int number) { apply_with(Prim::jump, number); }
void jump_if_any(Truth condition, int number) { apply_with(Prim::jump_if_any, number, condition.id); }
void jump_if_none(Truth condition, int number) { apply_with(Prim::jump_if_none, number, condition.id); }

/// The operands and results of `kernels::calculate`.
struct TracedCells {
    using Real = trace::Real;
    using Word = trace::Word;

    const ShaderRecipe& recipe;

    [[nodiscard]] Real operand(int index) const {
        if (index >= 0) return get(index);
        const int place = ~index * kernels::shared_copies;
        return recipe.is_constant[~index] != 0 ? Real(recipe.shared[place]) : shared_view.load(0, place);
    }

    template <class Function>
    void each(const Instruction& in, Function function) const {
        const Real a = operand(in.a);
        const Real b = operand(in.b);
        set(in.out, function(a, b, operand(in.c)));
    }

    template <class Function>
    void each_word(const Instruction& in, Function function) const {
        each(in, [&](Real a, Real b, Real) { return from_word(function(word_of(a), word_of(b))); });
    }

    template <class Function>
    void shift(const Instruction& in, Function function) const {
        each_word(in, [&](Word a, Word b) { return function(a, as_signed(b & 31U)); });
    }
};

/// Follows kernels/shader/machine.h, instruction by instruction.
class ShaderTracer {
public:
    /// `rolled` has the first instructions of outermost loops that are not to be unrolled.
    ShaderTracer(const ShaderRecipe& recipe, Machine machine, std::set<int>& rolled)
        : recording_(machine.unrolls),
          rolled_(rolled),
          recipe_(recipe),
          cells_{recipe},
          in_step_(machine.in_step),
          has_aprons_(machine.has_aprons),
          labels_(static_cast<int>(recipe.code.size()) + 1) {}

    /// Nothing if a loop has turned out to belong in `rolled`.
    std::optional<Trace> run() {
        Trace& trace = recording_.trace;
        trace.cells = recipe_.settings.cells;
        find_indexed_cells(trace);
        const int end = static_cast<int>(recipe_.code.size());
        std::vector<bool> is_target(end + 1);
        outermost_loops_.assign(end + 1, -1);
        for (int at = 0; at < end; ++at) {
            const Instruction& in = recipe_.code[at];
            if (in.op == Op::enter || in.op == Op::repeat) is_target[in.b] = true;
            if (in.op == Op::repeat) std::fill(&outermost_loops_[in.b], &outermost_loops_[at + 1], in.b);
        }
        start();
        for (int at = 0; at <= end; ++at) {
            if (is_target[at]) join(at);
            if (at < end && is_meeting_place(at)) {
                const std::optional<int> reached = go_straight(at);
                if (!reached) return std::nullopt;
                at = *reached;
                if (outermost_loops_[at] == at) join(at);
            }
            if (at < end) perform(recipe_.code.subspan(at));
        }
        finish();
        return std::move(trace);
    }

private:
    void find_indexed_cells(Trace& trace) const {
        trace.first_indexed_cell = trace.cells;
        for (const Instruction& in : recipe_.code) {
            if (in.op != Op::read_array && in.op != Op::write_array) continue;
            const int first = in.op == Op::read_array ? in.b : in.out;
            trace.first_indexed_cell = std::min(trace.first_indexed_cell, first);
            trace.end_indexed_cell = std::max(trace.end_indexed_cell, first + in.c);
        }
    }

    void join(int at) {
        label(at);
        if (recording_.folder) recording_.folder->forget_cells();
    }

    [[nodiscard]] bool is_meeting_place(int at) const {
        const Instruction& in = recipe_.code[at];
        return recording_.folder && in.op == Op::enter && in.out == kernels::all_lanes_meet && outermost_loops_[at] < 0;
    }

    /// Follows all pixels from a block that they all wait for, for as long as their way is known. Returns the
    /// instruction that ordinary code goes on from, which is in no loop or starts one.
    std::optional<int> go_straight(int at) {
        // Longer code would no longer fit the processor's caches.
        constexpr int most_work_a_loop = 6'000;
        constexpr int most_instructions = 100'000;
        Folder& folder = recording_.folder.value();
        set(kernels::next_block_cell, from_bits(recipe_.code[at].a));
        int work_before_loop = folder.work();
        for (int count = 0; at < std::ssize(recipe_.code); ++count) {
            const Instruction& in = recipe_.code[at];
            const int loop = outermost_loops_[at];
            if (loop < 0) work_before_loop = folder.work();
            if (in.op != Op::enter && in.op != Op::repeat) {
                perform(recipe_.code.subspan(at++));
                continue;
            }
            const std::optional<int> next = folder.constant(get(kernels::next_block_cell).id);
            if (loop < 0 ? !next : rolled_.contains(loop)) return at;
            const std::optional<int> steps = folder.constant(get(kernels::steps_left_cell).id);
            const bool is_too_long = folder.work() - work_before_loop > most_work_a_loop || count > most_instructions;
            if (loop >= 0 && (!next || steps.value_or(0) < 0 || is_too_long)) {
                rolled_.insert(loop);
                return std::nullopt;
            }
            if (in.op == Op::enter && *next == in.a) charge_all(in);
            if (in.op == Op::repeat && !steps) check_steps(in);
            at = (*next == in.a) == (in.op == Op::repeat) ? in.b : at + 1;
        }
        return at;
    }

    static void charge_all(const Instruction& enter) {
        set(kernels::active_cell, from_bits(1));
        if (enter.c != 0) set(kernels::steps_left_cell, from_bits(bits_of(get(kernels::steps_left_cell)) - enter.c));
    }

    [[nodiscard]] static Truth is_active() { return is_true(get(kernels::active_cell)); }
    [[nodiscard]] static Truth waits_for(int block) { return bits_of(get(kernels::next_block_cell)) == block; }

    void start() {
        if (recipe_.settings.stuck_line) jump_if_any(is_true(apply_with(Prim::peek, stuck_line_byte)), blank_label_);
        if (recording_.folder) {
            // Lanes beyond the edge do what the last pixel does, so that all are active.
            shown_column_ = min(column_, color_view.width() - 1);
            set(kernels::next_block_cell, from_bits(0));
            set(kernels::active_cell, from_bits(1));
            return set(kernels::steps_left_cell, from_bits(recipe_.settings.steps));
        }
        // For derivatives, a pixel beyond the edge still runs for the others of its square.
        const int corner = recipe_.has_derivatives() ? ~1 : ~0;
        const Truth runs = (column_ & corner) < color_view.width() && (row_ & corner) < color_view.height();
        set(kernels::next_block_cell, from_bits(select(runs, Int(0), Int(-1))));
        set(kernels::active_cell, truth(runs));
        set(kernels::steps_left_cell, from_bits(apply_with(Prim::argument, offsetof(ShaderLaunch, steps))));
    }

    void finish() {
        if (recipe_.settings.stuck_line) {
            jump(end_label_);
            label(blank_label_);
            for (int component = 0; component < (recipe_.settings.alpha ? 4 : 3); ++component) output(component, 0.F);
        }
        label(end_label_);
    }

    void enter(const Instruction& in) const {
        const Truth active = waits_for(in.a);
        if (in_step_) set(kernels::active_cell, truth(active));
        jump_if_none(active, in.b);
        if (in.c == 0) return;
        const Int charge = in_step_ ? select(active, Int(in.c), Int(0)) : Int(in.c);
        set(kernels::steps_left_cell, from_bits(bits_of(get(kernels::steps_left_cell)) - charge));
    }

    void repeat(const Instruction& in) {
        check_steps(in);
        jump_if_any(waits_for(in.a), in.b);
    }

    void check_steps(const Instruction& in) {
        const Truth is_spent = bits_of(get(kernels::steps_left_cell)) < 0;
        const int goes_on = labels_++;
        jump_if_none(in_step_ ? is_active() && is_spent : is_spent, goes_on);
        apply_with(Prim::raise, stuck_line_byte, Int(in.c).id);
        jump(blank_label_);
        label(goes_on);
    }

    void derive(const Instruction& in) const {
        const Real own = cells_.operand(in.a);
        const Real other = apply_with(Prim::neighbour, in.b, own.id);
        const Truth other_is_active = is_true(apply_with(Prim::neighbour, in.b, get(kernels::active_cell).id));
        const Truth is_first = ((in.b == 1 ? column_ : row_) & 1) == 0;
        const Real change = select(is_first, other, own) - select(is_first, own, other);
        set(in.out, select(is_active() && other_is_active, change, 0.F));
    }

    [[nodiscard]] Int index_of(const Instruction& in) const {
        return kernels::clamp(bits_of(cells_.operand(in.a)), 0, in.c - 1);
    }

    void output(int component, Real value) const {
        const ViewAt view = component == alpha_component ? alpha_view : color_view;
        apply_with(Prim::store, view.byte, view.own_row(y_, component % alpha_component).id, value.id);
    }

    /// The four texels round a place.
    struct Square {
        Int lower, upper, left;
        std::optional<Int> right;  ///< unless it is the next in memory
        Real share_x, share_y;

        /// The planes are read texel by texel, since each texel's place is the same in all.
        [[nodiscard]] std::vector<Real> read(ViewAt view, const std::vector<Int>& planes) const {
            const auto texel = [&](Prim load, Int offset) {
                std::vector<Real> values;
                values.reserve(planes.size());
                for (const Int plane : planes) values.emplace_back(apply_with(load, view.byte, plane.id, offset.id));
                return values;
            };
            const auto mixed = [](std::vector<Real> first, const std::vector<Real>& second, Real share) {
                for (std::size_t i = 0; i < first.size(); ++i) first[i] = kernels::mix(first[i], second[i], share);
                return first;
            };
            const auto along = [&](Int y) {
                const Int row = view.row(y);
                const Int offset = row + left;
                std::vector<Real> first = texel(Prim::load, offset);
                return mixed(std::move(first), right ? texel(Prim::load, row + *right) : texel(Prim::load_next, offset),
                             share_x);
            };
            std::vector<Real> first = along(lower);
            return mixed(std::move(first), along(upper), share_y);
        }
    };

    [[nodiscard]] Square locate(const Instruction& in) const {
        const ShaderChannel& channel = recipe_.settings.channels[in.out];
        const bool by_texel = (in.c & kernels::by_texel) != 0;
        const Int width = channel_view(in.out, 0).width();
        const Int height = channel_view(in.out, 0).height();
        const auto x = channel.locate(cells_.operand(in.a), width, by_texel);
        const auto y = channel.locate(cells_.operand(in.b), height, by_texel);
        const Int last_row = height - 1;
        // An apron repeats the edge, which is all that clamping and mirroring need.
        const bool wraps = !has_aprons_ || channel.wrap == kernels::Wrap::repeat;
        return {last_row - channel.wrapped(y.first, height),
                last_row - channel.wrapped(y.first + 1, height),
                wraps ? channel.wrapped(x.first, width) : x.first,
                wraps ? std::optional(channel.wrapped(x.first + 1, width)) : std::nullopt,
                x.share,
                y.share};
    }

    void sample(std::span<const Instruction> code) const {
        const Instruction& in = code.front();
        const ShaderChannel& channel = recipe_.settings.channels[in.out];
        const bool is_own = (in.c & kernels::at_own_pixel) != 0 && channel.aligned;
        const std::optional<Square> square = is_own ? std::nullopt : std::optional(locate(in));
        // A grey texture has one plane for all its colours.
        const auto source_of = [&](int component) {
            return component < alpha_component && channel.color.channels == 1 ? 0 : component;
        };
        const auto parts = code.subspan(
            1, std::ranges::find_if(code.subspan(1), [](const Instruction& part) { return part.op != Op::part; }) -
                   code.begin() - 1);
        std::map<int, Real> values;
        for (const bool is_alpha : {false, true}) {
            const ViewAt view = channel_view(in.out, is_alpha ? alpha_component : 0);
            std::set<int> components;
            for (const Instruction& part : parts) {
                if (channel.has(part.a) && (part.a == alpha_component) == is_alpha)
                    components.insert(source_of(part.a));
            }
            if (components.empty()) continue;
            std::vector<Int> starts;
            starts.reserve(components.size());
            for (const int component : components)
                starts.push_back(square ? view.plane(component % alpha_component)
                                        : view.own_row(y_, component % alpha_component));
            const std::vector<Real> read = square ? square->read(view, starts) : read_own(view, starts);
            auto next = read.begin();
            for (const int component : components) values.emplace(component, *next++);
        }
        for (const Instruction& part : parts)
            set(part.out,
                channel.has(part.a) ? values.at(source_of(part.a)) : Real(part.a == alpha_component ? 1.F : 0.F));
    }

    [[nodiscard]] std::vector<Real> read_own(ViewAt view, const std::vector<Int>& rows) const {
        std::vector<Real> values;
        values.reserve(rows.size());
        for (const Int row : rows) values.push_back(view.load(row, column_));
        return values;
    }

    void perform(std::span<const Instruction> code) {
        const Instruction& in = code.front();
        switch (in.op) {
            case Op::column:
                return set(in.out, to_float(shown_column_) + 0.5F);
            case Op::row:
                return set(in.out, to_float(row_) + 0.5F);
            case Op::derive:
                return derive(in);
            case Op::sample:
                return sample(code);
            case Op::part:
                return;
            case Op::read_table:
                return set(in.out, shared_view.load(0, (index_of(in) + in.b) * kernels::shared_copies));
            case Op::read_array:
                return set(in.out, apply(Prim::get_at, index_of(in) + in.b));
            case Op::write_array:
                apply(Prim::set_at, index_of(in) + in.out, cells_.operand(in.b), is_active());
                return;
            case Op::assign:
                return set(in.out,
                           in_step_ ? select(is_active(), cells_.operand(in.a), get(in.out)) : cells_.operand(in.a));
            case Op::enter:
                return enter(in);
            case Op::repeat:
                return repeat(in);
            case Op::output:
                return output(in.b, kernels::storable(cells_.operand(in.a)));
            default:
                return kernels::calculate(cells_, in);
        }
    }

    Recording recording_;
    std::set<int>& rolled_;
    std::vector<int> outermost_loops_;  ///< by instruction: the first of the outermost loop round it, or -1
    const ShaderRecipe& recipe_;
    TracedCells cells_;
    bool in_step_;
    bool has_aprons_;
    int labels_;  ///< those below the code's length are its instructions'
    int end_label_ = labels_++;
    int blank_label_ = labels_++;
    Int column_ = apply(Prim::column);
    Int shown_column_ = column_;
    Int row_ = apply(Prim::row);
    Int y_ = color_view.height() - 1 - row_;
};

}  // namespace

Trace trace_shader(const ShaderRecipe& recipe, Machine machine) {
    std::set<int> rolled;
    for (;;) {
        if (std::optional<Trace> trace = ShaderTracer(recipe, machine, rolled).run()) return std::move(*trace);
    }
}

}  // namespace daub::trace

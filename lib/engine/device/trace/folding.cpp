#include "engine/device/trace/folding.h"

#include "kernels/dialect/lanes.h"

namespace daub::trace {
namespace {

using kernels::as_signed;
using kernels::as_unsigned;
using kernels::bits_of;

int truth(bool is) { return is ? -1 : 0; }

std::optional<int> fold_reals(Prim prim, float a, float b) {
    constexpr float beyond_int = 2147483648.F;
    switch (prim) {
            // clang-format off
        case Prim::add: return bits_of(a + b);
        case Prim::subtract: return bits_of(a - b);
        case Prim::multiply: return bits_of(a * b);
        case Prim::divide: return bits_of(a / b);
        case Prim::min: return bits_of(kernels::min(a, b));
        case Prim::max: return bits_of(kernels::max(a, b));
        case Prim::floor: return bits_of(kernels::floor(a));
        case Prim::round: return bits_of(kernels::round(a));
        case Prim::sqrt: return bits_of(kernels::sqrt(a));
        case Prim::abs: return bits_of(kernels::abs(a));
        case Prim::to_int: return kernels::abs(a) < beyond_int ? std::optional(kernels::to_int(a)) : std::nullopt;
        case Prim::less: return truth(a < b);
        case Prim::less_equal: return truth(a <= b);
        case Prim::equal: return truth(a == b);
        default: return std::nullopt;
            // clang-format on
    }
}

/// Nothing where C++ leaves the result open.
std::optional<int> fold(Prim prim, int a, int b) {
    const bool can_shift = as_unsigned(b) < 32;
    switch (prim) {
            // clang-format off
        case Prim::to_float: return bits_of(kernels::to_float(a));
        case Prim::add_int: return as_signed(as_unsigned(a) + as_unsigned(b));
        case Prim::subtract_int: return as_signed(as_unsigned(a) - as_unsigned(b));
        case Prim::multiply_int: return as_signed(as_unsigned(a) * as_unsigned(b));
        case Prim::divide_int: return b != 0 && b != -1 ? std::optional(a / b) : std::nullopt;
        case Prim::divide_unsigned: return b != 0 ? std::optional(as_signed(as_unsigned(a) / as_unsigned(b))) : std::nullopt;
        case Prim::min_int: return kernels::min(a, b);
        case Prim::max_int: return kernels::max(a, b);
        case Prim::bit_and: case Prim::both: return a & b;
        case Prim::bit_or: case Prim::either: return a | b;
        case Prim::bit_xor: return a ^ b;
        case Prim::shift_left: return can_shift ? std::optional(as_signed(as_unsigned(a) << b)) : std::nullopt;
        case Prim::shift_right: return can_shift ? std::optional(as_signed(as_unsigned(a) >> b)) : std::nullopt;
        case Prim::shift_right_signed: return can_shift ? std::optional(a >> b) : std::nullopt;
        case Prim::less_int: return truth(a < b);
        case Prim::equal_int: return truth(a == b);
        case Prim::negate: return ~a;
        default: return fold_reals(prim, kernels::from_bits(a), kernels::from_bits(b));
            // clang-format on
    }
}

}  // namespace

std::optional<int> Folder::constant(int value) const {
    const Step& step = trace_.steps[value];
    return step.prim == Prim::constant ? std::optional(step.number) : std::nullopt;
}

std::optional<std::set<int>> Folder::choices_of(int value) const {
    if (const std::optional<int> bits = constant(value)) return std::set{*bits};
    const auto found = choices_.find(value);
    return found == choices_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<std::set<int>> Folder::choices_in(int cell) const {
    const auto found = choices_in_cells_.find(cell);
    return found == choices_in_cells_.end() ? std::nullopt : std::optional(found->second);
}

void Folder::note_choices(const Step& step, int id) {
    constexpr std::size_t most_choices = 16;
    if (step.prim == Prim::get) {
        if (const auto held = choices_in(step.number)) choices_[id] = *held;
    } else if (step.prim == Prim::set) {
        choices_in_cells_.erase(step.number);
        const auto stored = choices_of(step.a);
        if (stored && !trace_.is_indexed(step.number)) choices_in_cells_[step.number] = *stored;
    } else if (step.prim == Prim::select) {
        auto yes = choices_of(step.a);
        auto no = choices_of(step.b);
        if (!yes || !no) return;
        yes->merge(*no);
        if (yes->size() <= most_choices) choices_[id] = *yes;
    }
}

int Folder::append(const Step& step) {
    const int id = static_cast<int>(trace_.steps.size());
    trace_.steps.push_back(step);
    note_choices(step, id);
    return id;
}

/// An earlier value that the step would give, or -1.
int Folder::shortcut(const Step& step) const {
    if (step.prim == Prim::select && constant(step.c)) return constant(step.c) != 0 ? step.a : step.b;
    if (step.prim == Prim::both && constant(step.a)) return constant(step.a) != 0 ? step.b : step.a;
    return -1;
}

int Folder::add(Step step) {
    if (const int earlier = shortcut(step); earlier >= 0) return earlier;
    if (const auto held = step.prim == Prim::get ? choices_in(step.number) : std::nullopt; held && held->size() == 1)
        return append({.prim = Prim::constant, .number = *held->begin()});
    if (step.a >= 0 && constant(step.a)) {
        const int a = constant(step.a).value_or(0);
        if (step.prim == Prim::get_at) return append({.prim = Prim::get, .number = a});
        if (step.prim == Prim::set_at && constant(step.c) == truth(true))
            return append({.prim = Prim::set, .a = step.b, .number = a});
        const std::optional<int> b = step.b >= 0 ? constant(step.b) : 0;
        if (const std::optional<int> bits = b ? fold(step.prim, a, *b) : std::nullopt)
            return append({.prim = Prim::constant, .number = *bits});
    }
    if (step.prim != Prim::constant && step.prim != Prim::get && step.prim != Prim::set) ++work_;
    return append(step);
}

}  // namespace daub::trace

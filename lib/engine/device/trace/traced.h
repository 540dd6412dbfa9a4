// Numbers that write down what is done with them. Running the dialect's own formulas on these gives a trace.
#pragma once

#include <bit>
#include <cstdint>

#include "engine/device/trace/folding.h"

namespace daub::trace {

/// The trace that this thread's numbers write to, for as long as it lives.
class Recording {
public:
    explicit Recording(bool folds) {
        if (folds) folder.emplace(trace);
        current = this;
    }
    ~Recording() { current = nullptr; }
    Recording(const Recording&) = delete;
    Recording& operator=(const Recording&) = delete;

    static int add(const Step& step) {
        if (current->folder) return current->folder->add(step);
        current->trace.steps.push_back(step);
        return static_cast<int>(current->trace.steps.size()) - 1;
    }

    Trace trace;
    std::optional<Folder> folder;

private:
    static inline thread_local Recording* current = nullptr;
};

struct StepNumber {
    int id;
};

template <class Plain>
struct Traced {
    int id;

    Traced(StepNumber step) : id(step.id) {}
    Traced(Plain value) : id(Recording::add({.prim = Prim::constant, .number = std::bit_cast<int>(value)})) {}
};

using Real = Traced<float>;
using Int = Traced<int>;
using Word = Traced<std::uint32_t>;

struct Truth {
    int id;

    Truth(StepNumber step) : id(step.id) {}
};

template <class... Values>
StepNumber apply(Prim prim, Values... values) {
    return {Recording::add({prim, values.id...})};
}

/// For a step that has a `number`.
inline StepNumber apply_with(Prim prim, int number, int a = -1, int b = -1, int c = -1) {
    return {Recording::add({prim, a, b, c, number})};
}

inline Real operator+(Real a, Real b) { return apply(Prim::add, a, b); }
inline Real operator-(Real a, Real b) { return apply(Prim::subtract, a, b); }
inline Real operator*(Real a, Real b) { return apply(Prim::multiply, a, b); }
inline Real operator/(Real a, Real b) { return apply(Prim::divide, a, b); }
inline Truth operator<(Real a, Real b) { return apply(Prim::less, a, b); }
inline Truth operator>(Real a, Real b) { return b < a; }
inline Truth operator<=(Real a, Real b) { return apply(Prim::less_equal, a, b); }
inline Truth operator>=(Real a, Real b) { return b <= a; }
inline Truth operator==(Real a, Real b) { return apply(Prim::equal, a, b); }
inline Real floor(Real x) { return apply(Prim::floor, x); }
inline Real round(Real x) { return apply(Prim::round, x); }
inline Real sqrt(Real x) { return apply(Prim::sqrt, x); }
inline Real abs(Real x) { return apply(Prim::abs, x); }
inline Real select(Truth condition, Real yes, Real no) { return apply(Prim::select, yes, no, condition); }
inline Real min(Real a, Real b) { return apply(Prim::min, a, b); }
inline Real max(Real a, Real b) { return apply(Prim::max, a, b); }

inline Int operator+(Int a, Int b) { return apply(Prim::add_int, a, b); }
inline Int operator-(Int a, Int b) { return apply(Prim::subtract_int, a, b); }
inline Int operator*(Int a, Int b) { return apply(Prim::multiply_int, a, b); }
inline Int operator/(Int a, Int b) { return apply(Prim::divide_int, a, b); }
inline Int operator&(Int a, Int b) { return apply(Prim::bit_and, a, b); }
inline Int operator<<(Int a, Int bits) { return apply(Prim::shift_left, a, bits); }
inline Int operator>>(Int a, Int bits) { return apply(Prim::shift_right_signed, a, bits); }
inline Truth operator<(Int a, Int b) { return apply(Prim::less_int, a, b); }
inline Truth operator==(Int a, Int b) { return apply(Prim::equal_int, a, b); }
inline Int select(Truth condition, Int yes, Int no) { return apply(Prim::select, yes, no, condition); }
inline Int min(Int a, Int b) { return apply(Prim::min_int, a, b); }
inline Int max(Int a, Int b) { return apply(Prim::max_int, a, b); }

inline Word operator+(Word a, Word b) { return apply(Prim::add_int, a, b); }
inline Word operator-(Word a, Word b) { return apply(Prim::subtract_int, a, b); }
inline Word operator*(Word a, Word b) { return apply(Prim::multiply_int, a, b); }
inline Word operator/(Word a, Word b) { return apply(Prim::divide_unsigned, a, b); }
inline Word operator&(Word a, Word b) { return apply(Prim::bit_and, a, b); }
inline Word operator|(Word a, Word b) { return apply(Prim::bit_or, a, b); }
inline Word operator^(Word a, Word b) { return apply(Prim::bit_xor, a, b); }
inline Word operator<<(Word a, Int bits) { return apply(Prim::shift_left, a, bits); }
inline Word operator>>(Word a, Int bits) { return apply(Prim::shift_right, a, bits); }
inline Truth operator==(Word a, Word b) { return apply(Prim::equal_int, a, b); }

inline Truth operator&&(Truth a, Truth b) { return apply(Prim::both, a, b); }
inline Truth operator||(Truth a, Truth b) { return apply(Prim::either, a, b); }
inline Truth operator!(Truth a) { return apply(Prim::negate, a); }

inline Int to_int(Real x) { return apply(Prim::to_int, x); }
inline Real to_float(Int x) { return apply(Prim::to_float, x); }
inline Int bits_of(Real x) { return StepNumber{x.id}; }
inline Real from_bits(Int x) { return StepNumber{x.id}; }
inline Word as_unsigned(Int x) { return StepNumber{x.id}; }
inline Int as_signed(Word x) { return StepNumber{x.id}; }
inline Word word_of(Real x) { return StepNumber{x.id}; }
inline Real from_word(Word x) { return StepNumber{x.id}; }
inline Real truth(Truth x) { return from_bits(select(x, Int(1), Int(0))); }
inline Truth is_true(Real x) { return !(bits_of(x) == 0); }

}  // namespace daub::trace

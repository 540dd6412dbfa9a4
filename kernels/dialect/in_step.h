#pragma once

#include "kernels/dialect/textures.h"

namespace daub::kernels::inline DAUB_ISA {

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and declarations
#define DAUB_EACH_PART(Part, declaration, value)              \
    friend DAUB_INLINE InStep<Part, count> declaration {      \
        InStep<Part, count> all;                              \
        DAUB_UNROLL                                           \
        for (int k = 0; k < count; ++k) all.parts[k] = value; \
        return all;                                           \
    }
// NOLINTEND(bugprone-macro-parentheses)

/// Several vectors that go through each operation together. A long formula for one vector keeps a CPU waiting for each
/// result in turn, and it cannot look far enough ahead to start on the next vector.
template <class T, int count>
struct InStep {
    T parts[count];

    InStep() = default;
    template <class Value>
        requires std::is_convertible_v<Value, T>
    DAUB_INLINE InStep(Value value) {
        DAUB_UNROLL
        for (T& part : parts) part = value;
    }

    using Self = const InStep&;
    using Conditions = const InStep<M, count>&;
    // clang-format off
    DAUB_EACH_PART(T, operator+(Self a, Self b), a.parts[k] + b.parts[k])
    DAUB_EACH_PART(T, operator-(Self a, Self b), a.parts[k] - b.parts[k])
    DAUB_EACH_PART(T, operator*(Self a, Self b), a.parts[k] * b.parts[k])
    DAUB_EACH_PART(T, operator/(Self a, Self b), a.parts[k] / b.parts[k])
    DAUB_EACH_PART(T, operator&(Self a, Self b), a.parts[k] & b.parts[k])
    DAUB_EACH_PART(T, operator<<(Self a, int bits), a.parts[k] << bits)
    DAUB_EACH_PART(T, operator>>(Self a, int bits), a.parts[k] >> bits)
    DAUB_EACH_PART(M, operator<=(Self a, Self b), a.parts[k] <= b.parts[k])
    DAUB_EACH_PART(M, operator>(Self a, Self b), a.parts[k] > b.parts[k])
    DAUB_EACH_PART(T, min(Self a, Self b), min(a.parts[k], b.parts[k]))
    DAUB_EACH_PART(T, max(Self a, Self b), max(a.parts[k], b.parts[k]))
    DAUB_EACH_PART(T, round(Self a), round(a.parts[k]))
    DAUB_EACH_PART(I, to_int(Self a), to_int(a.parts[k]))
    DAUB_EACH_PART(I, bits_of(Self a), bits_of(a.parts[k]))
    DAUB_EACH_PART(F, to_float(Self a), to_float(a.parts[k]))
    DAUB_EACH_PART(F, from_bits(Self a), from_bits(a.parts[k]))
    DAUB_EACH_PART(T, select(Conditions is, Self yes, Self no), select(is.parts[k], yes.parts[k], no.parts[k]))
    // clang-format on
};
#undef DAUB_EACH_PART

/// `count` neighbouring vectors, from `p` on.
template <int count>
DAUB_INLINE InStep<F, count> read_in_step(const Input& in, Pixel p) {
    InStep<F, count> values;
    DAUB_UNROLL
    for (int k = 0; k < count; ++k) values.parts[k] = in.at(p.after(k));
    return values;
}

template <int count>
DAUB_INLINE void write_in_step(const Output& out, Pixel p, const InStep<F, count>& values) {
    DAUB_UNROLL
    for (int k = 0; k < count; ++k) out.set(p.after(k), values.parts[k]);
}

}  // namespace daub::kernels::inline DAUB_ISA

#pragma once

// Arithmetic that records itself in a builder.

#include <climits>

#include "engine/shader/builder.h"

namespace daub::shader {

inline Number apply(Op op, Number a, Number b = {}, Number c = {}) { return a.builder->calculate(op, a, b, c); }
inline Number apply(Op op, Number a, float b) { return apply(op, a, a.builder->constant(b)); }
inline Number apply(Op op, float a, Number b) { return apply(op, b.builder->constant(a), b); }
inline Number apply(Op op, Number a, int b) { return apply(op, a, a.builder->bits(b)); }

template <class A, class B>
concept Formula = std::is_same_v<A, Number> || std::is_same_v<B, Number>;

template <class A, Formula<A> B>
Number operator+(A a, B b) {
    return apply(Op::add, a, b);
}
template <class A, Formula<A> B>
Number operator-(A a, B b) {
    return apply(Op::subtract, a, b);
}
template <class A, Formula<A> B>
Number operator*(A a, B b) {
    return apply(Op::multiply, a, b);
}
template <class A, Formula<A> B>
Number operator/(A a, B b) {
    return apply(Op::divide, a, b);
}
template <class A, Formula<A> B>
Number less(A a, B b) {
    return apply(Op::less, a, b);
}

inline Number flip_sign_bit(Number a) { return apply(Op::bit_xor, a, INT_MIN); }
inline Number operator-(Number a) { return flip_sign_bit(a); }
inline Number negation(Number truth) { return apply(Op::bit_xor, truth, 1); }
inline Number both(Number a, Number b) { return apply(Op::bit_and, a, b); }
inline Number rounded_down(Number a) { return apply(Op::floor, a); }
inline Number clamped(Number x, float low, float high) { return apply(Op::min, apply(Op::max, x, low), high); }
inline Number absolute(Number a) { return apply(Op::bit_and, a, INT_MAX); }
inline Number choose(Number truth, Number yes, Number no) { return apply(Op::select, truth, yes, no); }
inline Number less_unsigned(Number a, Number b) { return apply(Op::less_int, flip_sign_bit(a), flip_sign_bit(b)); }

inline Number dot(const Numbers& a, const Numbers& b) {
    Number sum = a.at(0) * b.at(0);
    for (std::size_t i = 1; i < a.size(); ++i) sum = a[i] * b.at(i) + sum;
    return sum;
}

/// Applies a function of three numbers part by part. A single number stands for every part; missing ones are empty.
template <class Function>
Numbers each_part(const std::vector<Numbers>& arguments, Function function) {
    std::size_t size = 0;
    for (const Numbers& argument : arguments) size = std::max(size, argument.size());
    Numbers result;
    for (std::size_t part = 0; part < size; ++part) {
        std::array<Number, 3> in{};
        for (std::size_t i = 0; i < std::min(arguments.size(), in.size()); ++i)
            in[i] = arguments[i].at(arguments[i].size() == 1 ? 0 : part);
        const Number number = function(in[0], in[1], in[2]);
        if (!number) return {};
        result.push_back(number);
    }
    return result;
}

inline Numbers scaled(const Numbers& vector, Number factor) {
    return each_part({vector}, [&](Number x, Number, Number) { return x * factor; });
}

}  // namespace daub::shader

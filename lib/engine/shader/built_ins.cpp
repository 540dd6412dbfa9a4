#include <spirv/unified1/GLSL.std.450.h>

#include <bit>
#include <cmath>
#include <numbers>

#include "engine/shader/formulas.h"
#include "engine/shader/operators.h"

namespace daub::shader {
namespace {

constexpr float pi = std::numbers::pi_v<float>;

Number root(Number x) { return apply(Op::sqrt, x); }
Number exponential(Number x) { return apply(Op::exp2, x * std::numbers::log2e_v<float>); }
Number logarithm(Number x) { return apply(Op::log2, x) * std::numbers::ln2_v<float>; }
Number with_sign_of(Number sign, Number x) { return choose(less(sign, 0.f), -x, x); }

/// Within 3e-7. Around tan(pi/8), the addition formula halves the argument of the series.
Number angle(Number y, Number x) {
    const Number steep = less(absolute(x), absolute(y));
    const Number slope =
        apply(Op::min, absolute(x), absolute(y)) / apply(Op::max, apply(Op::max, absolute(x), absolute(y)), 1e-37f);
    const Number wide = less(0.41421356f, slope);
    const Number t = choose(wide, (slope - 1.f) / (slope + 1.f), slope);
    Number series = t.builder->constant(1.f / 15);
    for (int power = 13; power > 0; power -= 2) series = 1.f / static_cast<float>(power) - t * t * series;
    const Number octant = choose(wide, t * series + pi / 4, t * series);
    const Number quadrant = choose(steep, pi / 2 - octant, octant);
    return with_sign_of(y, choose(less(x, 0.f), pi - quadrant, quadrant));
}

/// Drivers multiply small whole powers out, so that negative numbers work, and shaders rely on it. `custom`, which is
/// the one that does not fold, was released with only the square.
Number power_of(Number base, Number exponent) {
    const auto is = [&](float whole) { return base.builder->constant_bits(exponent) == std::bit_cast<int>(whole); };
    if (is(2)) return base * base;
    if (!base.builder->folds() || (!is(3) && !is(4))) return apply(Op::pow, base, exponent);
    return base * base * (is(3) ? base : base * base);
}

Number transcendental(unsigned function, Number a, Number b) {
    const auto cosine_of = [](Number sine) { return root(apply(Op::max, (1.f - sine) * (1.f + sine), 0.f)); };
    switch (function) {
        case GLSLstd450Sin:
            return apply(Op::sin, a);
        case GLSLstd450Cos:
            return apply(Op::cos, a);
        case GLSLstd450Tan:
            return apply(Op::sin, a) / apply(Op::cos, a);
        case GLSLstd450Asin:
            return angle(a, cosine_of(a));
        case GLSLstd450Acos:
            return angle(cosine_of(a), a);
        case GLSLstd450Atan:
            return angle(a, a.builder->constant(1));
        case GLSLstd450Atan2:
            return angle(a, b);
        case GLSLstd450Sinh:
            return (exponential(a) - exponential(-a)) * 0.5f;
        case GLSLstd450Cosh:
            return (exponential(a) + exponential(-a)) * 0.5f;
        case GLSLstd450Tanh:
            return 1.f - 2.f / (exponential(a + a) + 1.f);
        case GLSLstd450Asinh:
            return with_sign_of(a, logarithm(absolute(a) + root(a * a + 1.f)));
        case GLSLstd450Acosh:
            return logarithm(a + root(a * a - 1.f));
        case GLSLstd450Atanh:
            return logarithm((1.f + a) / (1.f - a)) * 0.5f;
        case GLSLstd450Pow:
            return power_of(a, b);
        case GLSLstd450Exp:
            return exponential(a);
        case GLSLstd450Log:
            return logarithm(a);
        case GLSLstd450Exp2:
            return apply(Op::exp2, a);
        case GLSLstd450Log2:
            return apply(Op::log2, a);
        default:
            return {};
    }
}

Number on_integers(unsigned function, Number a, Number b, Number c) {
    const bool is_signed = function != GLSLstd450UMin && function != GLSLstd450UMax && function != GLSLstd450UClamp;
    const auto below = [&](Number x, Number y) { return is_signed ? apply(Op::less_int, x, y) : less_unsigned(x, y); };
    const auto least = [&](Number x, Number y) { return choose(below(x, y), x, y); };
    const auto most = [&](Number x, Number y) { return choose(below(x, y), y, x); };
    Builder& builder = *a.builder;
    switch (function) {
        case GLSLstd450SAbs:
            return most(a, apply(Op::subtract_int, builder.bits(0), a));
        case GLSLstd450SSign:
            return least(most(a, builder.bits(-1)), builder.bits(1));
        case GLSLstd450SMin:
        case GLSLstd450UMin:
            return least(a, b);
        case GLSLstd450SMax:
        case GLSLstd450UMax:
            return most(a, b);
        case GLSLstd450SClamp:
        case GLSLstd450UClamp:
            return least(most(a, b), c);
        default:
            return transcendental(function, a, b);
    }
}

Number on_numbers(unsigned function, Number a, Number b, Number c) {
    Builder& builder = *a.builder;
    switch (function) {
        case GLSLstd450Round:
        case GLSLstd450RoundEven:
            return apply(Op::round, a);
        case GLSLstd450Trunc:
            return with_sign_of(a, apply(Op::floor, absolute(a)));
        case GLSLstd450Floor:
            return apply(Op::floor, a);
        case GLSLstd450Ceil:
            return -apply(Op::floor, -a);
        case GLSLstd450Fract:
            return a - apply(Op::floor, a);
        case GLSLstd450FAbs:
            return absolute(a);
        case GLSLstd450FSign:
            return apply(Op::to_float, apply(Op::subtract_int, less(0.f, a), less(a, 0.f)));
        case GLSLstd450Radians:
            return a * (pi / 180);
        case GLSLstd450Degrees:
            return a * (180 / pi);
        case GLSLstd450Sqrt:
            return root(a);
        case GLSLstd450InverseSqrt:
            return 1.f / root(a);
        case GLSLstd450FMin:
            return apply(Op::min, a, b);
        case GLSLstd450FMax:
            return apply(Op::max, a, b);
        case GLSLstd450FClamp:
            return apply(Op::min, apply(Op::max, a, b), c);
        case GLSLstd450FMix:
            return a * (1.f - c) + b * c;
        case GLSLstd450Fma:
            return a * b + c;
        case GLSLstd450Step:
            return choose(less(b, a), builder.constant(0), builder.constant(1));
        case GLSLstd450SmoothStep: {
            const Number t = clamped((c - a) / (b - a), 0, 1);
            return t * t * (t * -2.f + 3.f);
        }
        default:
            return on_integers(function, a, b, c);
    }
}

Numbers difference(const Numbers& a, const Numbers& b) {
    return each_part({a, b}, [](Number x, Number y, Number) { return x - y; });
}

std::size_t side_of(const Numbers& matrix) { return std::lround(std::sqrt(matrix.size())); }

Number determinant(const Numbers& matrix);

Number cofactor(const Numbers& matrix, std::size_t column, std::size_t row) {
    const std::size_t side = side_of(matrix);
    Numbers rest;
    for (std::size_t at = 0; at < matrix.size(); ++at) {
        if (at / side != column && at % side != row) rest.push_back(matrix[at]);
    }
    return (column + row) % 2 == 0 ? determinant(rest) : -determinant(rest);
}

Number determinant(const Numbers& matrix) {
    if (matrix.size() == 1) return matrix[0];
    Numbers cofactors;
    for (std::size_t row = 0; row < side_of(matrix); ++row) cofactors.push_back(cofactor(matrix, 0, row));
    return dot(cofactors, matrix);
}

Numbers inverse(const Numbers& matrix) {
    const std::size_t side = side_of(matrix);
    Numbers adjugate;
    for (std::size_t at = 0; at < matrix.size(); ++at) adjugate.push_back(cofactor(matrix, at % side, at / side));
    return scaled(adjugate, 1.f / determinant(matrix));
}

Numbers refracted(const Numbers& ray, const Numbers& normal, Number ratio) {
    const Number cosine = dot(normal, ray);
    const Number k = 1.f - ratio * ratio * (1.f - cosine * cosine);
    const Numbers bent = difference(scaled(ray, ratio), scaled(normal, ratio * cosine + root(k)));
    return each_part({bent}, [&](Number x, Number, Number) { return choose(less(k, 0.f), k.builder->constant(0), x); });
}

}  // namespace

Numbers call_built_in(unsigned function, const std::vector<Numbers>& arguments) {
    const Numbers& a = arguments.at(0);
    const Numbers& b = arguments.at(arguments.size() > 1 ? 1 : 0);
    switch (function) {
        case GLSLstd450Length:
            return {a.size() == 1 ? absolute(a[0]) : root(dot(a, a))};
        case GLSLstd450Distance:
            return call_built_in(GLSLstd450Length, {difference(a, b)});
        case GLSLstd450Normalize:
            return scaled(a, 1.f / root(dot(a, a)));
        case GLSLstd450Cross:
            return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
        case GLSLstd450Reflect:
            return difference(a, scaled(b, dot(b, a) * 2.f));
        case GLSLstd450Refract:
            return refracted(a, b, arguments.at(2).at(0));
        case GLSLstd450FaceForward:
            return each_part({a}, [&](Number x, Number, Number) { return with_sign_of(dot(arguments.at(2), b), -x); });
        case GLSLstd450Determinant:
            return {determinant(a)};
        case GLSLstd450MatrixInverse:
            return inverse(a);
        default:
            return each_part(arguments, [&](Number x, Number y, Number z) { return on_numbers(function, x, y, z); });
    }
}

}  // namespace daub::shader

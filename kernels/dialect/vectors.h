#pragma once

#include "kernels/dialect/math.h"

namespace daub::kernels::inline DAUB_ISA {

template <class T>
struct Vector2 {
    T x, y;
};

template <class T>
struct Vector3 {
    T x, y, z;
};

using Vec2 = Vector2<F>;
using Vec3 = Vector3<F>;
/// The same for every lane, as a kernel's constants are.
using Float2 = Vector2<float>;
using Float3 = Vector3<float>;

template <class T>
concept Number = std::is_same_v<T, float> || std::is_same_v<T, F>;

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is an operator
#define DAUB_VECTOR_OPERATOR(op)                                                  \
    template <class A, class B>                                                   \
    DAUB_INLINE auto operator op(Vector2<A> a, Vector2<B> b) {                    \
        return Vector2<decltype(a.x op b.x)>{a.x op b.x, a.y op b.y};             \
    }                                                                             \
    template <class A, Number B>                                                  \
    DAUB_INLINE auto operator op(Vector2<A> a, B b) {                             \
        return a op Vector2<B>{b, b};                                             \
    }                                                                             \
    template <class A, class B>                                                   \
    DAUB_INLINE auto operator op(Vector3<A> a, Vector3<B> b) {                    \
        return Vector3<decltype(a.x op b.x)>{a.x op b.x, a.y op b.y, a.z op b.z}; \
    }                                                                             \
    template <class A, Number B>                                                  \
    DAUB_INLINE auto operator op(Vector3<A> a, B b) {                             \
        return a op Vector3<B>{b, b, b};                                          \
    }
// NOLINTEND(bugprone-macro-parentheses)
DAUB_VECTOR_OPERATOR(+)
DAUB_VECTOR_OPERATOR(-)
DAUB_VECTOR_OPERATOR(*)
DAUB_VECTOR_OPERATOR(/)
#undef DAUB_VECTOR_OPERATOR

DAUB_INLINE Vec2 to_lanes(Float2 v) { return {v.x, v.y}; }
DAUB_INLINE Vec3 to_lanes(Float3 v) { return {v.x, v.y, v.z}; }

template <class A, class B>
DAUB_INLINE auto dot(Vector2<A> a, Vector2<B> b) {
    return a.x * b.x + a.y * b.y;
}

template <class A, class B>
DAUB_INLINE auto dot(Vector3<A> a, Vector3<B> b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

template <class A, class B>
DAUB_INLINE auto cross(Vector3<A> a, Vector3<B> b) {
    return Vector3<decltype(a.x * b.x)>{a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

template <class Vector>
DAUB_INLINE auto length(Vector v) {
    return sqrt(dot(v, v));
}

/// A zero vector stays zero.
template <class Vector>
DAUB_INLINE Vector normalize(Vector v) {
    return v * (1.f / max(length(v), 1e-20f));
}

template <class T>
DAUB_INLINE Vector3<T> saturate(Vector3<T> v) {
    return {saturate(v.x), saturate(v.y), saturate(v.z)};
}

template <class Condition, class T>
DAUB_INLINE Vector2<T> select(Condition condition, Vector2<T> yes, Vector2<T> no) {
    return {select(condition, yes.x, no.x), select(condition, yes.y, no.y)};
}

template <class Condition, class T>
DAUB_INLINE Vector3<T> select(Condition condition, Vector3<T> yes, Vector3<T> no) {
    return {select(condition, yes.x, no.x), select(condition, yes.y, no.y), select(condition, yes.z, no.z)};
}

/// By rows.
struct Matrix3 {
    Float3 x, y, z;

    template <class T>
    DAUB_INLINE Vector3<T> operator*(Vector3<T> v) const {
        return {dot(v, x), dot(v, y), dot(v, z)};
    }
};

}  // namespace daub::kernels::inline DAUB_ISA

#pragma once

#include <cstdint>

#include "io/source.h"

namespace daub {

/// The ratio that a rounded rate stands for: 23.976 is 24000/1001, and so is what Matroska's nanoseconds make of it.
Rational meant_rate(double rate);

inline double to_double(Rational ratio) { return static_cast<double>(ratio.num) / ratio.den; }

inline double to_seconds(std::int64_t ticks, Rational unit) { return static_cast<double>(ticks) * unit.num / unit.den; }

}  // namespace daub

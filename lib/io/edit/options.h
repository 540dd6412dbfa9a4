#pragma once

#include <optional>

#include "core/side_inputs.h"

namespace daub {

/// In seconds from the input's first frame.
struct TimeRange {
    std::optional<double> start;
    std::optional<double> end;
    std::optional<double> duration;

    [[nodiscard]] bool is_set() const { return start || end || duration; }
};

/// Which half of each picture holds depth in place of colour.
enum class DepthHalf { none, right, left, bottom, top };

/// Which part of the picture is rendered.
struct Framing {
    std::optional<Rectangle> crop;
    bool crops_bars = false;
    double aspect = 0;  ///< width over height as it is displayed; 0 keeps the shape
    bool follows = false;

    [[nodiscard]] bool is_set() const { return crop || crops_bars || aspect > 0; }
};

}  // namespace daub

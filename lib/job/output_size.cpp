#include "job/output_size.h"

#include <algorithm>

#include "core/limits.h"

namespace daub {
namespace {

/// The nearest even length that keeps the shape; even, so that 4:2:0 needs no padding.
std::int64_t side_in_proportion(std::int64_t side, std::int64_t other_side, std::int64_t other_wanted) {
    return std::max<std::int64_t>(2, (side * other_wanted + other_side) / (2 * other_side) * 2);
}

}  // namespace

Size output_size(Size wanted, Size input) {
    if (wanted == Size{}) return input;
    const auto width = wanted.width != 0 ? wanted.width : side_in_proportion(input.width, input.height, wanted.height);
    const auto height = wanted.height != 0 ? wanted.height : side_in_proportion(input.height, input.width, width);
    check_size(width, height, "--size", Fault::usage);
    return {static_cast<int>(width), static_cast<int>(height)};
}

}  // namespace daub

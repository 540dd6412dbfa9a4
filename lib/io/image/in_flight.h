#pragma once

#include <algorithm>
#include <cstddef>

#include "core/picture.h"

namespace daub {

/// How many files of a sequence to work on at once: one a thread, as far as a share of memory goes. Each has a picture
/// and `more_bytes`.
inline std::size_t files_in_flight(const PixelFormat& format, Size size, int threads, std::size_t more_bytes = 0) {
    constexpr std::size_t least_budget = std::size_t{512} << 20;
    constexpr std::size_t budget_a_thread = std::size_t{64} << 20;
    const std::size_t bytes =
        static_cast<std::size_t>(size.width) * size.height * format.plane_count() * format.sample_bytes() + more_bytes;
    return std::clamp<std::size_t>(std::max(least_budget, budget_a_thread * threads) / bytes, 1, threads);
}

}  // namespace daub

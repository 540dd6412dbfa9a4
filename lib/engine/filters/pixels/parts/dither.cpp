#include "engine/filters/pixels/parts/dither.h"

#include <algorithm>
#include <cstdint>

#include "kernels/dialect/random.h"

namespace daub {
namespace {

DitherPattern pattern_of(int side, const std::vector<int>& ranks) {
    std::vector<float> thresholds(ranks.size());
    std::ranges::transform(ranks, thresholds.begin(), [&](int rank) {
        return (static_cast<float>(rank) + 0.5f) / static_cast<float>(ranks.size()) - 0.5f;
    });
    return {side, std::make_shared<const std::vector<float>>(std::move(thresholds))};
}

DitherPattern make_ordered() {
    constexpr int side = 4;
    const auto two_by_two = [](int x, int y) { return 2 * ((x ^ y) & 1) + (y & 1); };
    std::vector<int> ranks;
    for (int y = 0; y < side; ++y) {
        for (int x = 0; x < side; ++x) ranks.push_back(4 * two_by_two(x, y) + two_by_two(x / 2, y / 2));
    }
    return pattern_of(side, ranks);
}

/// Each next pixel goes into the largest void, as in Ulichney's void-and-cluster method. Crowding is counted in whole
/// numbers, and starts with a little noise so that no regular grid forms.
DitherPattern make_blue_noise() {
    constexpr int side = 32;
    constexpr int count = side * side;
    constexpr float sigma = 1.7f;
    constexpr float unit = 1 << 20;
    constexpr std::uint32_t most_noise = 1 << 14;
    std::vector<int> felt(count);
    std::vector<int> crowding(count);
    for (int at = 0; at < count; ++at) {
        const int x = std::min(at % side, side - at % side), y = std::min(at / side, side - at / side);
        felt[at] = static_cast<int>(unit * kernels::exp(static_cast<float>(x * x + y * y) / (-2 * sigma * sigma)));
        crowding[at] = static_cast<int>(kernels::hash(1U, at) % most_noise);
    }
    std::vector<int> ranks(count);
    for (int rank = 0; rank < count; ++rank) {
        const auto chosen = static_cast<int>(std::ranges::min_element(crowding) - crowding.begin());
        ranks[chosen] = rank;
        for (int at = 0; at < count; ++at)
            crowding[at] += felt[((at / side - chosen / side) & (side - 1)) * side + ((at - chosen) & (side - 1))];
        constexpr int taken = 1 << 30;
        crowding[chosen] = taken;
    }
    return pattern_of(side, ranks);
}

}  // namespace

const DitherPattern& ordered_pattern() {
    static const DitherPattern pattern = make_ordered();
    return pattern;
}

const DitherPattern& blue_noise_pattern() {
    static const DitherPattern pattern = make_blue_noise();
    return pattern;
}

}  // namespace daub

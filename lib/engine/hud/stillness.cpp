#include "engine/hud/stillness.h"

#include <algorithm>

namespace daub::hud {
namespace {

using Byte = std::uint8_t;

// Beside a step of some height, the detail is 0.4 of that height.
constexpr Byte faintest_edge = 9;
constexpr Byte faintest_solid = 16;
/// What compression does to a flat colour, and to the detail of an edge.
constexpr Byte color_noise = 12;
constexpr Byte detail_noise = 4;

Byte above(Byte value, Byte floor) { return std::max(value, floor) - floor; }

}  // namespace

Stillness::Stillness(const Envelope& envelope) : size(envelope.low.size) {
    const std::size_t count = envelope.low.values[0].size();
    kinds.resize(count);
    strengths.resize(count);
    ranges.resize(count);
    Bytes swings(count);
    Byte* __restrict strength = strengths.data();
    Byte* __restrict range = ranges.data();
    Byte* __restrict swing = swings.data();
    for (int channel = 0; channel < channels; ++channel) {
        middles[channel].resize(count);
        Byte* __restrict middle = middles[channel].data();
        const Byte* least = envelope.low.values[channel].data();
        const Byte* most = envelope.high.values[channel].data();
        for (std::size_t at = 0; at < count; ++at) {
            range[at] = std::max<Byte>(range[at], most[at] - least[at]);
            middle[at] = static_cast<Byte>((least[at] + most[at] + 1) / 2);
        }
        least = envelope.low.details[channel].data();
        most = envelope.high.details[channel].data();
        for (std::size_t at = 0; at < count; ++at) {
            strength[at] = std::max<Byte>(strength[at], above(least[at], no_detail) | above(no_detail, most[at]));
            swing[at] = std::max<Byte>(swing[at], most[at] - least[at]);
        }
    }
    Byte* __restrict kind = kinds.data();
    for (std::size_t at = 0; at < count; ++at) {
        const Byte quarter = strength[at] / 4;
        const Byte is_edge = (strength[at] >= faintest_edge ? edge : 0) & (swing[at] <= strength[at] ? edge : 0);
        const Byte is_solid =
            (strength[at] >= faintest_solid ? solid : 0) & (above(swing[at], detail_noise) <= quarter ? solid : 0);
        const Byte is_moving = (swing[at] >= faintest_edge ? moving : 0) & (swing[at] > strength[at] ? moving : 0);
        kind[at] = is_edge | is_solid | is_moving | (above(range[at], color_noise) <= quarter ? calm : 0);
    }
}

}  // namespace daub::hud

#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/picture.h"

// The HUD is found on the host, in bytes. Whole numbers are exact on any machine, and the compiler turns these loops
// into vector code that handles four times as many samples at once as a kernel's floats would.
namespace daub::hud {

using Bytes = std::vector<std::uint8_t>;

inline constexpr int channels = 3;
/// The byte that stands for a detail of 0.
inline constexpr int no_detail = 128;

/// A picture as the search sees it: small, as it is stored, and in whichever three channels it has.
struct Glance {
    Size size;
    bool has_luma = false;  ///< the channels are brightness and two colour differences
    bool is_shrunk = false;
    std::array<Bytes, channels> values;
    std::array<Bytes, channels> details;  ///< each value less the mean of the 5x5 round it
};

/// At most 720 rows or 1,280 columns. Every threshold of the search is in these pixels.
Size glance_size(Size picture);

/// One plane at another size, in 8 bits.
Bytes plane_as_bytes(const Picture& picture, int plane, Size size);

Glance glance_at(const Picture& picture, Size size);

/// The least and the most that each sample was over some glances.
struct Envelope {
    explicit Envelope(const Glance& first) : low(first), high(first) {}
    void add(const Glance& glance);

    Glance low;
    Glance high;
};

}  // namespace daub::hud

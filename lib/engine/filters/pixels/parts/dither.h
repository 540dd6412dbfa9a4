#pragma once

#include <memory>
#include <vector>

namespace daub {

/// A square that tiles, with thresholds spread evenly between -0.5 and 0.5.
struct DitherPattern {
    int side = 1;
    std::shared_ptr<const std::vector<float>> thresholds;
};

/// Bayer's 4x4.
const DitherPattern& ordered_pattern();
/// 32x32, in which the pixels below any threshold lie as far apart as they can.
const DitherPattern& blue_noise_pattern();

}  // namespace daub

#include "engine/hud/box.h"

#include <algorithm>

namespace daub::hud {

Box Box::grown(int across, int down, Size within) const {
    return {std::max(left - across, 0), std::max(top - down, 0), std::min(right + across, within.width),
            std::min(bottom + down, within.height)};
}

Box Box::joined(const Box& other) const {
    if (width() == 0 || other.width() == 0) return width() == 0 ? other : *this;
    return {std::min(left, other.left), std::min(top, other.top), std::max(right, other.right),
            std::max(bottom, other.bottom)};
}

bool Box::lies_like_a_hud(Size frame) const {
    const Size margin{frame.width / 8, frame.height / 6};
    const bool is_near_edge = left < margin.width || right > frame.width - margin.width || top < margin.height ||
                              bottom > frame.height - margin.height;
    return is_near_edge && 4 * height() <= frame.height;
}

}  // namespace daub::hud

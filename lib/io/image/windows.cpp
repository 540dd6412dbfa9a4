#include "io/image/windows.h"

#include <algorithm>
#include <cstring>

namespace daub {

ImageWindow overlap(const ImageWindow& a, const ImageWindow& b) {
    const auto end = [](int start, int length) { return std::int64_t{start} + length; };
    const int x = std::max(a.x, b.x);
    const int y = std::max(a.y, b.y);
    const std::int64_t width = std::min(end(a.x, a.size.width), end(b.x, b.size.width)) - x;
    const std::int64_t height = std::min(end(a.y, a.size.height), end(b.y, b.size.height)) - y;
    if (width <= 0 || height <= 0) return {};
    return {x, y, {static_cast<int>(width), static_cast<int>(height)}};
}

void clear(const Picture& picture) {
    const std::size_t row_bytes = static_cast<std::size_t>(picture.size.width) * picture.format.sample_bytes();
    for (int plane = 0; plane < picture.format.plane_count(); ++plane) {
        for (int y = 0; y < picture.size.height; ++y) std::memset(picture.row<std::byte>(plane, y), 0, row_bytes);
    }
}

void copy_overlap(const Picture& from, const ImageWindow& from_window, const Picture& to,
                  const ImageWindow& to_window) {
    const ImageWindow shared = overlap(from_window, to_window);
    const std::size_t sample_bytes = to.format.sample_bytes();
    const auto row = [&](const Picture& picture, const ImageWindow& window, int plane, int y) {
        return picture.row<std::byte>(plane, shared.y - window.y + y) + ((shared.x - window.x) * sample_bytes);
    };
    for (int plane = 0; plane < to.format.plane_count(); ++plane) {
        const bool is_alpha = plane == to.format.color_planes();
        if (is_alpha && !from.format.alpha) continue;
        const int from_plane = is_alpha ? from.format.color_planes() : std::min(plane, from.format.color_planes() - 1);
        for (int y = 0; y < shared.size.height; ++y) {
            std::memcpy(row(to, to_window, plane, y), row(from, from_window, from_plane, y),
                        shared.size.width * sample_bytes);
        }
    }
}

}  // namespace daub

#include "io/edit/slices.h"

namespace daub {

bool can_slice(const Frame& frame, const Rectangle& area) {
    const PixelFormat& format = frame.picture.format;
    const bool is_aligned = format.model != ColorModel::yuv ||
                            (area.x % (1 << format.chroma_shift_x) == 0 && area.y % (1 << format.chroma_shift_y) == 0);
    return is_aligned && frame.orientation == Orientation{} && frame.fields == FieldOrder::progressive;
}

Picture slice(Picture picture, const Rectangle& area) {
    const PixelFormat& format = picture.format;
    for (int plane = 0; plane < format.plane_count(); ++plane) {
        const bool is_chroma = format.model == ColorModel::yuv && (plane == 1 || plane == 2);
        const std::ptrdiff_t x = area.x >> (is_chroma ? format.chroma_shift_x : 0);
        const std::ptrdiff_t y = area.y >> (is_chroma ? format.chroma_shift_y : 0);
        picture.planes[plane].data += y * picture.planes[plane].stride + x * format.sample_bytes();
    }
    picture.size = area.size;
    return picture;
}

}  // namespace daub

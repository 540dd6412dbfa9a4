#pragma once

#include "kernels/dialect/textures.h"

namespace daub::kernels::inline DAUB_ISA {

enum class Wrap : int { clamp, repeat, mirror };

/// Two neighbouring rows or columns, from -1 to the size, and the share of the second.
struct Between {
    I first;
    F share;
};

/// A texture as a shader sees it, with y running up. No coordinate leads outside it, not even a NaN.
struct ShaderChannel {
    Input color;
    Input alpha;
    Wrap wrap;
    bool point;
    bool aligned;  ///< it has the output's size, so a pixel's own texel is a plain load

    DAUB_INLINE Between locate(F place, int size, bool by_texel) const {
        if (by_texel) return {clamp(bits_of(place), 0, size - 1), 0.f};
        if (wrap == Wrap::repeat) place = fract(place);
        if (wrap == Wrap::mirror) place = 1.f - abs(fract(place * 0.5f) * 2.f - 1.f);
        const F texels = saturate(place) * to_float(size);
        if (point) return {min(to_int(texels), size - 1), 0.f};
        // As on graphics hardware, there are fixed steps between texels, so a centre is hit in spite of rounding.
        const I steps = to_int(texels * 1024.f + 512.5f);
        return {(steps >> 10) - 1, to_float(steps & 1023) * (1.f / 1024)};
    }

    DAUB_INLINE I wrapped(I index, int size) const {
        if (wrap != Wrap::repeat) return clamp(index, 0, size - 1);
        return select(index < 0, I(size - 1), select(index == size, I(0), index));
    }

    /// Null for a component that has a constant value: 1 for alpha, and 0 for the others.
    DAUB_INLINE const float* plane(int component) const {
        if (component == 3) return alpha ? alpha.plane(0) : nullptr;
        return component == 2 && color.channels == 2 ? nullptr : color.plane(component);
    }
};

/// Where each lane reads a channel, worked out once for all components.
class ChannelTap {
public:
    DAUB_INLINE ChannelTap(const ShaderChannel& channel, F u, F v, bool by_texel)
        : channel_(channel),
          x_(channel.locate(u, channel.color.width, by_texel)),
          y_(channel.locate(v, channel.color.height, by_texel)),
          lower_(channel.color.height - 1 - channel.wrapped(y_.first, channel.color.height)),
          upper_(channel.color.height - 1 - channel.wrapped(y_.first + 1, channel.color.height)),
          at_seam_(channel.wrap == Wrap::repeat && any(x_.first < 0 || x_.first == channel.color.width - 1)),
          in_a_run_(!any(y_.first != first_lane(y_.first) || ((x_.first - first_lane(x_.first)) & -lane_count) != 0)) {}

    DAUB_INLINE F read(const float* plane, int row_stride) const {
        return mix(along(plane, lower_, row_stride), along(plane, upper_, row_stride), y_.share);
    }

private:
    static DAUB_INLINE int first_lane(I lanes) { return reinterpret_bits<int>(lanes); }

    DAUB_INLINE F along(const float* plane, I row, int row_stride) const {
        const int width = channel_.color.width;
        F left;
        F right;
        if (at_seam_) {
            left = gather(plane, row * row_stride + channel_.wrapped(x_.first, width));
            right = gather(plane, row * row_stride + channel_.wrapped(x_.first + 1, width));
        } else if (in_a_run_) {
            const float* values = plane + first_lane(row) * row_stride;
            const int x = first_lane(x_.first);
            left = load_spread(values, x, x_.first - x, width);
            right = load_spread(values, x + 1, x_.first - x, width);
        } else {
            gather_pair(plane, row * row_stride, x_.first, width, left, right);
        }
        return mix(left, right, x_.share);
    }

    const ShaderChannel& channel_;
    Between x_;
    Between y_;
    I lower_;
    I upper_;
    bool at_seam_;
    bool in_a_run_;  ///< of one row, within one vector's reach
};

}  // namespace daub::kernels::inline DAUB_ISA

#pragma once

#include "kernels/dialect/layout.h"
#include "kernels/dialect/vectors.h"

namespace daub::kernels::inline DAUB_ISA {

/// The pixels that one call of a kernel makes: `lane_count` neighbours in a row, starting at x.
struct Pixel {
    int x;
    int y;
    int channel;          ///< 0 unless the kernel is a channel kernel
    bool inside = false;  ///< known to end within the row

    DAUB_INLINE I column() const { return lane_numbers() + x; }
    DAUB_INLINE Vec2 center() const { return {to_float(column()) + 0.5f, to_float(y) + 0.5f}; }
    /// The vector that comes so many after this one.
    DAUB_INLINE Pixel after(int vectors) const { return {x + vectors * lane_count, y, channel, inside}; }
    DAUB_INLINE Pixel in_channel(int other) const { return {x, y, other, inside}; }
};

/// A bilinear tap at the same offset from every pixel, split once on the host.
struct Tap {
    int dx, dy;
    float share_x, share_y;
};

DAUB_INLINE Tap tap_at(float dx, float dy) { return {to_int(floor(dx)), to_int(floor(dy)), fract(dx), fract(dy)}; }

DAUB_INLINE void gather_pair(const float* base, I row_index, I x, int width, F& left, F& right) {
    Pairs pairs;
    pairs.set(row_index, x, width);
    pairs.read(base, left, right);
}

/// A bilinear tap at each lane's own place, worked out once for all channels.
struct Footprint {
    Pairs top, bottom;
    F share_x, share_y;
};

#ifdef __CUDA_ARCH__
/// A GPU has no strips, and one sum of 32 bits costs it less than the steps from plane to row to column.
DAUB_INLINE float& value_in(const View& view, int x, int y, int channel) {
    return static_cast<float*>(view.data)[channel * view.channel_stride + (y * view.row_stride + x)];
}
#endif

/// A texture that a kernel reads. Reads clamp at the edges.
struct Input : View {
    DAUB_INLINE explicit operator bool() const { return data != nullptr; }

    DAUB_INLINE const float* plane(int channel) const { return static_cast<float*>(data) + channel * channel_stride; }
    DAUB_INLINE const float* row(int y, int channel) const {
        return plane(channel) + (clamp(y, 0, height - 1) & row_mask) * row_stride;
    }

    /// The texture must be as wide as the output.
    DAUB_INLINE F at(Pixel p) const {
#ifdef __CUDA_ARCH__
        return value_in(*this, p.x, clamp(p.y, 0, height - 1), p.channel);
#else
        return load(row(p.y, p.channel), p.x);
#endif
    }
    DAUB_INLINE F at(Pixel p, int channel) const { return at(p.in_channel(channel)); }
    DAUB_INLINE Vec2 xy(Pixel p) const { return {at(p, 0), at(p, 1)}; }
    DAUB_INLINE Vec3 rgb(Pixel p) const { return {at(p, 0), at(p, 1), at(p, 2)}; }

    DAUB_INLINE F near(Pixel p, int dx, int dy) const {
#ifdef __CUDA_ARCH__
        return at({clamp(p.x + dx, 0, width - 1), p.y + dy, p.channel});
#else
        return load_clamped(row(p.y + dy, p.channel), p.x + dx, width);
#endif
    }
    DAUB_INLINE Vec2 xy_near(Pixel p, int dx, int dy) const {
        return {near(p.in_channel(0), dx, dy), near(p.in_channel(1), dx, dy)};
    }
    DAUB_INLINE Vec3 rgb_near(Pixel p, int dx, int dy) const {
        return {near(p.in_channel(0), dx, dy), near(p.in_channel(1), dx, dy), near(p.in_channel(2), dx, dy)};
    }

    DAUB_INLINE F near(Pixel p, Tap tap) const {
        const F top = across(p, tap, tap.dy);
        return tap.share_y == 0 ? top : mix(top, across(p, tap, tap.dy + 1), tap.share_y);
    }

    /// One value, for item kernels.
    DAUB_INLINE float value(int x, int y, int channel = 0) const { return row(y, channel)[clamp(x, 0, width - 1)]; }
    /// Bilinear, for item kernels. `place` is in pixels, with centres at +0.5.
    DAUB_INLINE float value_at(Float2 place, int channel = 0) const {
        const float x = clamp(place.x - 0.5f, 0.f, to_float(width - 1));
        const float y = clamp(place.y - 0.5f, 0.f, to_float(height - 1));
        const int left = to_int(x);
        const int top = to_int(y);
        const float share = x - to_float(left);
        return mix(mix(value(left, top, channel), value(left + 1, top, channel), share),
                   mix(value(left, top + 1, channel), value(left + 1, top + 1, channel), share), y - to_float(top));
    }

    /// Where each lane's row starts.
    DAUB_INLINE I row_index(I y) const { return (clamp(y, 0, height - 1) & row_mask) * row_stride; }
    DAUB_INLINE F texel(I x, I y, int channel = 0) const {
        return gather(plane(channel), row_index(y) + clamp(x, 0, width - 1));
    }

    /// A bilinear tap's first texel and shares, which serve any texture of the same size.
    struct Place {
        I left, top;
        F share_x, share_y;
    };
    /// `place` is in pixels, with centres at +0.5.
    DAUB_INLINE Place place_of(Vec2 place) const {
        const F x = clamp(place.x - 0.5f, 0.f, to_float(width - 1));
        const F y = clamp(place.y - 0.5f, 0.f, to_float(height - 1));
        const I left = to_int(x);
        const I top = to_int(y);
        return {left, top, x - to_float(left), y - to_float(top)};
    }
    DAUB_INLINE void aim(const Place& place, Footprint& tap) const {
        tap.top.set((place.top & row_mask) * row_stride, place.left, width);
        tap.bottom.set((min(place.top + 1, I(height - 1)) & row_mask) * row_stride, place.left, width);
        tap.share_x = place.share_x;
        tap.share_y = place.share_y;
    }
    DAUB_INLINE Footprint footprint(Vec2 place) const {
        Footprint tap;
        aim(place_of(place), tap);
        return tap;
    }

    /// Bilinear, with the texture repeating. `uv` counts repeats.
    DAUB_INLINE F sample_tiled(Vec2 uv, int channel = 0) const {
        const F x = saturate(fract(uv.x)) * to_float(width) + 0.5f;
        const F y = saturate(fract(uv.y)) * to_float(height) + 0.5f;
        const I right = to_int(x);
        const I bottom = to_int(y);
        const I x0 = select(right == 0, I(width - 1), right - 1);
        const I x1 = select(right == width, I(0), right);
        const I y0 = select(bottom == 0, I(height - 1), bottom - 1);
        const I y1 = select(bottom == height, I(0), bottom);
        return mix(mix(texel(x0, y0, channel), texel(x1, y0, channel), fract(x)),
                   mix(texel(x0, y1, channel), texel(x1, y1, channel), fract(x)), fract(y));
    }

    DAUB_INLINE F sample(const Footprint& tap, int channel = 0) const {
        F a, b, c, d;
        tap.top.read(plane(channel), a, b);
        tap.bottom.read(plane(channel), c, d);
        return mix(mix(a, b, tap.share_x), mix(c, d, tap.share_x), tap.share_y);
    }
    DAUB_INLINE Vec2 sample_xy(const Footprint& tap) const { return {sample(tap, 0), sample(tap, 1)}; }
    DAUB_INLINE Vec3 sample_rgb(const Footprint& tap) const { return {sample(tap, 0), sample(tap, 1), sample(tap, 2)}; }

private:
    DAUB_INLINE F across(Pixel p, Tap tap, int dy) const {
        const F left = near(p, tap.dx, dy);
        return tap.share_x == 0 ? left : mix(left, near(p, tap.dx + 1, dy), tap.share_x);
    }
};

/// A texture that a kernel writes, each call its own pixels.
struct Output : View {
    DAUB_INLINE explicit operator bool() const { return data != nullptr; }

    DAUB_INLINE float* row(int y, int channel) const {
        return static_cast<float*>(data) + channel * channel_stride + (y & row_mask) * row_stride;
    }
    DAUB_INLINE void set(Pixel p, F value) const {
#ifdef __CUDA_ARCH__
        value_in(*this, p.x, p.y, p.channel) = value;
#else
        store(row(p.y, p.channel), p.x, value);
#endif
    }
    DAUB_INLINE void set(Pixel p, Vec2 value) const {
        set(p.in_channel(0), value.x);
        set(p.in_channel(1), value.y);
    }
    DAUB_INLINE void set(Pixel p, Vec3 value) const {
        set(p, Vec2{value.x, value.y});
        set(p.in_channel(2), value.z);
    }
};

/// One plane of a picture as it is decoded or encoded. `channels` holds the bytes a sample: 1, 2, or 4 for floats.
struct Samples : View {
    DAUB_INLINE bool are_bytes() const { return channels == 1; }
    DAUB_INLINE bool are_floats() const { return channels == 4; }

    DAUB_INLINE F at(Pixel p) const {
        if (channels == 1) return load_samples(row<std::uint8_t>(p.y), p.x, width, p.inside);
        if (channels == 2) return load_samples(row<std::uint16_t>(p.y), p.x, width, p.inside);
        return load_samples(row<float>(p.y), p.x, width, p.inside);
    }

    DAUB_INLINE void set_byte(Pixel p, F value) const {
        store_samples(row<std::uint8_t>(p.y), p.x, width, p.inside, value);
    }
    DAUB_INLINE void set(Pixel p, F value) const {
        if (channels == 1) {
            set_byte(p, value);
        } else if (channels == 2) {
            store_samples(row<std::uint16_t>(p.y), p.x, width, p.inside, value);
        } else {
            store_samples(row<float>(p.y), p.x, width, p.inside, value);
        }
    }

private:
    template <class Sample>
    DAUB_INLINE Sample* row(int y) const {
        return reinterpret_cast<Sample*>(static_cast<char*>(data) + static_cast<std::ptrdiff_t>(y) * row_stride);
    }
};

/// `width` elements in a row.
template <class T>
struct Array : View {
    DAUB_INLINE explicit operator bool() const { return data != nullptr; }
    DAUB_INLINE T* begin() const { return static_cast<T*>(data); }
    DAUB_INLINE T& operator[](int index) const { return begin()[index]; }
};

}  // namespace daub::kernels::inline DAUB_ISA

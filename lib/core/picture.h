#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>

#include <optional>
#include "core/size.h"

namespace daub {

enum class ColorModel { gray, rgb, yuv };
enum class SampleType { u8, u16, f32 };
enum class YuvMatrix { bt601, bt709, bt2020, smpte240, fcc };
enum class Primaries { bt709, bt2020, p3 };
enum class Siting { cosited, centered };

/// `display` values are used as they are; the others are converted on the way in, and `linear` on the way out too.
enum class Transfer { display, linear, pq, hlg };

/// The CIE x and y of red, green, blue and white.
struct Gamut {
    std::array<float, 8> xy{};
    bool operator==(const Gamut&) const = default;
};

/// How to read a picture's samples. Always planar, native-endian, with the value in the low `bits` bits.
struct PixelFormat {
    ColorModel model = ColorModel::rgb;
    SampleType sample = SampleType::u8;
    int bits = 8;
    bool alpha = false;
    bool premultiplied = false;
    bool full_range = true;
    Transfer transfer = Transfer::display;
    Primaries primaries = Primaries::bt709;
    YuvMatrix matrix = YuvMatrix::bt709;
    int chroma_shift_x = 0;  ///< log2 of the subsampling, 0 to 2
    int chroma_shift_y = 0;
    Siting siting_x = Siting::cosited;
    Siting siting_y = Siting::centered;
    std::optional<Gamut> gamut;  ///< takes the place of `primaries`, which is then BT.709

    bool operator==(const PixelFormat&) const = default;

    [[nodiscard]] bool is_hdr() const { return transfer == Transfer::pq || transfer == Transfer::hlg; }
    [[nodiscard]] int color_planes() const { return model == ColorModel::gray ? 1 : 3; }
    [[nodiscard]] int plane_count() const { return color_planes() + (alpha ? 1 : 0); }
    [[nodiscard]] int sample_bytes() const;
    [[nodiscard]] Size plane_size(Size picture, int plane) const;
};

struct Plane {
    std::byte* data = nullptr;
    std::ptrdiff_t stride = 0;  ///< bytes from one row to the next; rows need no padding or alignment
};

/// Pixels in host memory, in the order Y, R G B or Y Cb Cr, then alpha. Copies share the pixels.
struct Picture {
    PixelFormat format;
    Size size;
    std::array<Plane, 4> planes{};
    std::shared_ptr<void> owner;

    template <class Sample>
    [[nodiscard]] Sample* row(int plane, int y) const {
        return reinterpret_cast<Sample*>(planes[plane].data + y * planes[plane].stride);
    }
};

/// Hands out pictures whose memory comes back when their last copy goes, so a job allocates nothing per frame.
/// Safe to use from several threads, and pictures may outlive it.
class PicturePool {
public:
    PicturePool();
    /// A GPU copies straight to and from these pictures, so none may be changed until its frame is complete.
    static PicturePool pinnable();
    /// Rows are 64-byte aligned, as encoders like them. The pixels are not cleared.
    Picture take(const PixelFormat& format, Size size);

private:
    struct Shelf;
    std::shared_ptr<Shelf> shelf_;
};

Picture make_picture(const PixelFormat& format, Size size);

/// XXH3-64 of the samples, plane by plane and row by row, without padding.
std::uint64_t hash_pixels(const Picture& picture);

}  // namespace daub

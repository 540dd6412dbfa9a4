#include "io/oiio/exr_blocks.h"

#include <IexBaseExc.h>
#include <ImfChannelList.h>
#include <ImfHeader.h>
#include <ImfInputPart.h>
#include <half.h>
#include <libdeflate.h>

#include <algorithm>
#include <bit>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace daub::oiio {
namespace {

using Byte = std::uint8_t;

/// A block holds whole lines, and each line the channels in the header's order.
struct Channel {
    Imf::PixelType type;
    Plane into;  ///< null if it is not wanted

    [[nodiscard]] std::size_t sample_bytes() const { return type == Imf::HALF ? 2 : 4; }
    /// PXR24 drops a float's last byte.
    [[nodiscard]] std::size_t pxr24_bytes() const { return type == Imf::FLOAT ? 3 : sample_bytes(); }

    /// `bits_at` gives each sample as it would be stored without compression.
    template <class BitsAt>
    void convert(int y, std::size_t width, BitsAt bits_at) const {
        auto* row = reinterpret_cast<float*>(into.data + y * into.stride);
        if (type == Imf::HALF) {
            for (std::size_t x = 0; x < width; ++x)
                row[x] = imath_half_to_float(static_cast<std::uint16_t>(bits_at(x)));
        } else if (type == Imf::FLOAT) {
            for (std::size_t x = 0; x < width; ++x) row[x] = std::bit_cast<float>(bits_at(x));
        } else {
            for (std::size_t x = 0; x < width; ++x) row[x] = static_cast<float>(bits_at(x));
        }
    }
};

struct Block {
    const std::vector<Channel>& channels;
    std::size_t width;
    int top;
    int lines;

    template <class Visit>
    void each_row(Visit visit) const {
        for (int y = top; y < top + lines; ++y) {
            for (const Channel& channel : channels) visit(y, channel);
        }
    }

    [[nodiscard]] std::size_t bytes(std::size_t (Channel::*sample_bytes)() const) const {
        std::size_t total = 0;
        for (const Channel& channel : channels) total += (channel.*sample_bytes)();
        return total * width * lines;
    }

    /// A sample's bytes lie alternately in `even` and `odd`, each of which moves on by `step` for every two.
    void convert_bytes(const Byte* even, const Byte* odd, std::size_t step) const {
        each_row([&](int y, const Channel& channel) {
            const auto pair = [&](std::size_t at) {
                return std::uint32_t{even[at * step]} | std::uint32_t{odd[at * step]} << 8U;
            };
            if (channel.into.data != nullptr && channel.type == Imf::HALF) {
                channel.convert(y, width, pair);
            } else if (channel.into.data != nullptr) {
                channel.convert(y, width, [&](std::size_t x) { return pair(2 * x) | pair(2 * x + 1) << 16U; });
            }
            even += width * channel.sample_bytes() / 2 * step;
            odd += width * channel.sample_bytes() / 2 * step;
        });
    }

    /// ZIP puts the even bytes before the odd ones, and stores each as its difference from the one before, plus 128.
    void convert_zip(std::span<Byte> inflated) const {
        constexpr Byte bias = 128;
        Byte* next = inflated.data();
        Byte value = bias;
        for (int half = 0; half < 2; ++half) {
            each_row([&](int /*y*/, const Channel& channel) {
                const std::span row(next, width * channel.sample_bytes() / 2);
                next += row.size();
                value = channel.into.data != nullptr ? undo_differences(row, value, bias) : sum_of(row, value, bias);
            });
        }
        convert_bytes(inflated.data(), inflated.data() + inflated.size() / 2, 1);
    }

    static Byte undo_differences(std::span<Byte> bytes, Byte value, Byte bias) {
        for (Byte& byte : bytes) byte = value += static_cast<Byte>(byte - bias);
        return value;
    }

    static Byte sum_of(std::span<const Byte> bytes, Byte value, Byte bias) {
        for (const Byte byte : bytes) value += byte;
        return value - static_cast<Byte>(bias * bytes.size());
    }

    /// PXR24 stores each sample's difference from its left neighbour, as one plane for each byte, the highest first.
    void convert_pxr24(const Byte* planes) const {
        each_row([&](int y, const Channel& channel) {
            const auto byte = [&](std::size_t plane, std::size_t x) {
                return std::uint32_t{planes[plane * width + x]};
            };
            const auto convert = [&](auto difference) {
                channel.convert(y, width, [&, bits = 0U](std::size_t x) mutable { return bits += difference(x); });
            };
            const auto top_two = [&](std::size_t x) { return byte(0, x) << 8U | byte(1, x); };
            if (channel.into.data != nullptr && channel.type == Imf::HALF) {
                convert(top_two);
            } else if (channel.into.data != nullptr && channel.type == Imf::FLOAT) {
                convert([&](std::size_t x) { return top_two(x) << 16U | byte(2, x) << 8U; });
            } else if (channel.into.data != nullptr) {
                convert([&](std::size_t x) { return top_two(x) << 16U | byte(2, x) << 8U | byte(3, x); });
            }
            planes += width * channel.pxr24_bytes();
        });
    }
};

bool read_blocks(Imf::InputPart& part, const std::map<std::string, Plane>& planes) {
    const Imf::Header& header = part.header();
    const bool is_pxr24 = header.compression() == Imf::PXR24_COMPRESSION;
    const bool is_zips = header.compression() == Imf::ZIPS_COMPRESSION;
    std::vector<Channel> channels;
    for (auto channel = header.channels().begin(); channel != header.channels().end(); ++channel) {
        const auto wanted = planes.find(channel.name());
        channels.push_back({channel.channel().type, wanted == planes.end() ? Plane{} : wanted->second});
    }
    const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
        libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
    if (!inflater) return false;

    const Imath::Box2i window = header.dataWindow();
    const int height = window.size().y + 1;
    const int block_lines = is_zips ? 1 : 16;
    std::vector<Byte> inflated;
    for (int top = 0; top < height; top += block_lines) {
        const Block block{channels, static_cast<std::size_t>(window.size().x) + 1, top,
                          std::min(block_lines, height - top)};
        const char* stored = nullptr;
        int stored_bytes = 0;
        part.rawPixelData(window.min.y + top, stored, stored_bytes);
        // What compression would not shrink is stored as it is.
        if (std::cmp_greater_equal(stored_bytes, block.bytes(&Channel::sample_bytes))) {
            const auto* bytes = reinterpret_cast<const Byte*>(stored);
            block.convert_bytes(bytes, bytes + 1, 2);
            continue;
        }
        inflated.resize(block.bytes(is_pxr24 ? &Channel::pxr24_bytes : &Channel::sample_bytes));
        if (stored_bytes <= 0 || libdeflate_zlib_decompress(inflater.get(), stored, stored_bytes, inflated.data(),
                                                            inflated.size(), nullptr) != LIBDEFLATE_SUCCESS)
            return false;
        is_pxr24 ? block.convert_pxr24(inflated.data()) : block.convert_zip(inflated);
    }
    return true;
}

}  // namespace

bool has_deflated_blocks(const Imf::Header& header) {
    for (auto channel = header.channels().begin(); channel != header.channels().end(); ++channel) {
        if (channel.channel().xSampling != 1 || channel.channel().ySampling != 1) return false;
    }
    const Imf::Compression kind = header.compression();
    return !header.hasTileDescription() &&
           (kind == Imf::ZIP_COMPRESSION || kind == Imf::ZIPS_COMPRESSION || kind == Imf::PXR24_COMPRESSION);
}

bool read_deflated_blocks(Imf::InputPart& part, const std::map<std::string, Plane>& planes) {
    try {
        return read_blocks(part, planes);
    } catch (const Iex::BaseExc&) {
        return false;
    }
}

}  // namespace daub::oiio

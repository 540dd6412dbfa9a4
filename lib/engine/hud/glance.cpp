#include "engine/hud/glance.h"

#include <algorithm>
#include <cmath>

namespace daub::hud {
namespace {

using Byte = std::uint8_t;

void read_row(const Picture& picture, int plane, int y, int width, Byte* __restrict bytes) {
    const PixelFormat& format = picture.format;
    if (format.sample == SampleType::u8) {
        const Byte* row = picture.row<Byte>(plane, y);
        const int shift = 8 - format.bits;
        for (int x = 0; x < width; ++x) bytes[x] = static_cast<Byte>(row[x] << shift);
    } else if (format.sample == SampleType::u16) {
        const std::uint16_t* row = picture.row<std::uint16_t>(plane, y);
        const int shift = std::max(format.bits - 8, 0);
        for (int x = 0; x < width; ++x) bytes[x] = static_cast<Byte>(row[x] >> shift);
    } else {
        const float* row = picture.row<float>(plane, y);
        const bool is_linear = format.transfer == Transfer::linear;
        for (int x = 0; x < width; ++x) {
            const float value = row[x] > 0 ? std::min(row[x], 1.f) : 0;
            bytes[x] = static_cast<Byte>((is_linear ? std::sqrt(value) : value) * 255);
        }
    }
}

Bytes detail_of(const Bytes& values, Size size) {
    constexpr int reach = 2;
    constexpr int area = 25;
    constexpr std::uint32_t per_area = 65536 / area + 1;
    const int width = size.width;
    const int height = size.height;
    Bytes details(values.size());
    std::vector<std::uint16_t> sums(width + 2 * reach);
    for (int y = 0; y < height; ++y) {
        const auto row = [&](int dy) {
            return &values[static_cast<std::size_t>(std::clamp(y + dy, 0, size.height - 1)) * size.width];
        };
        const Byte* middle = row(0);
        const Byte* top = row(-2);
        const Byte* upper = row(-1);
        const Byte* lower = row(1);
        const Byte* bottom = row(2);
        std::uint16_t* __restrict sum = sums.data() + reach;
        for (int x = 0; x < width; ++x) sum[x] = top[x] + upper[x] + middle[x] + lower[x] + bottom[x];
        sum[-2] = sum[-1] = sum[0];
        sum[width + 1] = sum[width] = sum[width - 1];
        Byte* __restrict out = &details[static_cast<std::size_t>(y) * width];
        for (int x = 0; x < width; ++x) {
            const std::uint16_t total = sum[x - 2] + sum[x - 1] + sum[x] + sum[x + 1] + sum[x + 2] + area / 2;
            const auto detail =
                static_cast<std::int16_t>(no_detail + middle[x] - static_cast<std::uint16_t>(total * per_area >> 16));
            out[x] = static_cast<Byte>(std::clamp<std::int16_t>(detail, 0, 255));
        }
    }
    return details;
}

void widen(Bytes& low, Bytes& high, const Bytes& samples) {
    Byte* __restrict least = low.data();
    Byte* __restrict most = high.data();
    const Byte* sample = samples.data();
    for (std::size_t at = 0, count = samples.size(); at < count; ++at) {
        least[at] = std::min(least[at], sample[at]);
        most[at] = std::max(most[at], sample[at]);
    }
}

}  // namespace

Size glance_size(Size picture) {
    constexpr int most_pixels = 1280 * 720;
    int divisor = 1;
    while (1LL * (picture.width / divisor) * (picture.height / divisor) > most_pixels) divisor *= 2;
    return {std::max(picture.width / divisor, 1), std::max(picture.height / divisor, 1)};
}

/// Each pixel is the mean of the samples that it covers, or the nearest one where the plane is the smaller.
Bytes plane_as_bytes(const Picture& picture, int plane, Size size) {
    const Size from = picture.format.plane_size(picture.size, plane);
    Bytes shrunk(static_cast<std::size_t>(size.width) * size.height);
    Bytes row(from.width);
    std::vector<std::uint32_t> sums(from.width);
    const auto start = [](int index, int length, int count) { return static_cast<int>(1LL * index * length / count); };
    for (int y = 0; y < size.height; ++y) {
        Byte* __restrict out = &shrunk[static_cast<std::size_t>(y) * size.width];
        const int top = start(y, from.height, size.height);
        const int rows = std::max(start(y + 1, from.height, size.height) - top, 1);
        if (rows == 1 && from.width == size.width) {
            read_row(picture, plane, top, from.width, out);
            continue;
        }
        std::ranges::fill(sums, 0);
        std::uint32_t* __restrict sum = sums.data();
        for (int line = top; line < top + rows; ++line) {
            read_row(picture, plane, line, from.width, row.data());
            for (int x = 0; x < from.width; ++x) sum[x] += row[x];
        }
        if (rows == 2 && from.width == 2 * size.width) {
            for (int x = 0; x < size.width; ++x) out[x] = static_cast<Byte>((sum[2 * x] + sum[2 * x + 1] + 2) / 4);
        } else if (rows == 1 && 2 * from.width == size.width) {
            for (int x = 0; x < from.width; ++x) out[2 * x] = out[2 * x + 1] = static_cast<Byte>(sum[x]);
        } else {
            for (int x = 0; x < size.width; ++x) {
                const int left = start(x, from.width, size.width);
                const int columns = std::max(start(x + 1, from.width, size.width) - left, 1);
                std::int64_t total = 0;
                for (int column = left; column < left + columns; ++column) total += sum[column];
                out[x] = static_cast<Byte>((total + rows * columns / 2) / (rows * columns));
            }
        }
    }
    return shrunk;
}

Glance glance_at(const Picture& picture, Size size) {
    Glance glance{.size = size, .has_luma = picture.format.model == ColorModel::yuv, .is_shrunk = size != picture.size};
    for (int channel = 0; channel < channels; ++channel) {
        glance.values[channel] = plane_as_bytes(picture, std::min(channel, picture.format.color_planes() - 1), size);
        glance.details[channel] = detail_of(glance.values[channel], size);
    }
    return glance;
}

void Envelope::add(const Glance& glance) {
    for (int channel = 0; channel < channels; ++channel) {
        widen(low.values[channel], high.values[channel], glance.values[channel]);
        widen(low.details[channel], high.details[channel], glance.details[channel]);
    }
}

}  // namespace daub::hud

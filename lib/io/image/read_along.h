#pragma once

#include <vector>

#include "core/picture.h"

namespace daub {

/// Channels of an EXR file that are read with its picture, on the same thread and from the same decompressed blocks.
struct ChannelsAlong {
    int part = 0;
    std::vector<int> channels;  ///< one, two or three
    Picture picture;            ///< of the data window, once they are read

    /// Two channels have their second plane twice.
    static Picture take_picture(PicturePool& pool, std::size_t channels, Size size) {
        Picture picture = pool.take(
            {.model = channels == 1 ? ColorModel::gray : ColorModel::rgb, .sample = SampleType::f32, .bits = 32}, size);
        if (channels == 2) picture.planes[2] = picture.planes[1];
        return picture;
    }
};

struct ReadAlong {
    std::vector<ChannelsAlong> sets;

    [[nodiscard]] std::size_t bytes(Size size) const {
        std::size_t planes = 0;
        for (const ChannelsAlong& set : sets) planes += set.channels.size();
        return planes * sizeof(float) * size.width * size.height;
    }
};

}  // namespace daub

#pragma once

#include <string>

#include "io/image/read_along.h"
#include "io/source.h"

namespace daub {

struct Still {
    Frame frame;
    SourceInfo info;  ///< only what one file can say: its size, format, names, tags and choices
    std::string notice;
    std::string color_notice;      ///< about a colour tag that is not applied
    std::optional<Rational> rate;  ///< if the header gives one
};

/// Reads the picture of an image file in any format. May be used from several threads at once.
class ImageReader {
public:
    /// `layer` is SourceOptions::layer.
    explicit ImageReader(std::string layer) : layer_(std::move(layer)) {}

    /// An EXR file also gives those of `along` that it has.
    Still read(const std::string& path, const ReadAlong& along = {});
    /// The upright size, from the header alone where the format allows.
    Size read_size(const std::string& path);

private:
    Still read_pixels(const std::string& path, const std::string& format, const ReadAlong& along = {});

    std::string layer_;
    PicturePool pool_ = PicturePool::pinnable();
};

/// From the EXIF or TIFF code, 1 to 8.
Orientation exif_orientation(int code);

}  // namespace daub

#pragma once

#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include <optional>
#include "core/picture.h"

/// All that the library sees of OpenImageIO and OpenEXR, which live in a module that is loaded at first use.
/// Failures are a std::runtime_error with the reason alone; the caller names the file.
namespace daub {

struct ImageWindow {
    int x = 0;
    int y = 0;
    Size size;
    bool operator==(const ImageWindow&) const = default;
};

enum class ChannelType { u8, u16, u32, half, f32 };

struct ImageChannel {
    std::string name;
    ChannelType type = ChannelType::u8;
};

/// A part of an EXR file, a page of a TIFF, or the whole of a simpler image. Attributes go by OpenImageIO's names.
struct ImagePart {
    std::string name;
    ImageWindow data;
    ImageWindow display;
    std::vector<ImageChannel> channels;
    bool deep = false;
    std::map<std::string, std::vector<std::string>> texts;
    std::map<std::string, std::vector<double>> numbers;  ///< a matrix is listed as the file stores it
    std::string icc_profile;

    [[nodiscard]] std::string text(const std::string& key) const {
        const auto found = texts.find(key);
        return found == texts.end() || found->second.empty() ? "" : found->second.front();
    }
    [[nodiscard]] double number(const std::string& key, double otherwise) const {
        const auto found = numbers.find(key);
        return found == numbers.end() || found->second.empty() ? otherwise : found->second.front();
    }
};

struct ChannelRead {
    int channel = 0;
    Plane into;  ///< the size of the part's data window
};

/// An open image whose headers have been read. For one thread at a time.
class ImageFile {
public:
    virtual ~ImageFile() = default;
    [[nodiscard]] virtual const std::vector<ImagePart>& parts() const = 0;
    /// Alpha and colour come as they are stored. 8- and 16-bit integers are scaled to fill `sample`, or to 0..1 for
    /// f32; 32-bit integers, which are ids, keep their value as f32.
    virtual void read(int part, std::span<const ChannelRead> channels, SampleType sample) = 0;
};

/// Where the picture is in an EXR file.
struct ExrOrigin {
    std::string path;
    int part = 0;
    std::vector<std::string> channels;  ///< grey or red, green and blue; then alpha if there is one
};

struct ImageToEncode {
    std::string format;
    ImagePart header;           ///< every channel has the same type
    std::vector<Plane> planes;  ///< one a channel, the size of the data window
    SampleType sample = SampleType::u8;
    int bits = 8;  ///< how many bits of an integer sample are used

    std::optional<std::uint32_t> timecode;   ///< packed as SMPTE ST 12 does
    std::optional<std::array<int, 2>> rate;  ///< frames, and the seconds that they take

    /// For an EXR: the file whose attributes it takes, where `header` has none of that name.
    std::optional<ExrOrigin> origin;
    std::vector<std::string> dropped_attributes;  ///< the beginnings of their names
    bool keeps_aovs = false;
    bool keeps_types = false;  ///< with `keeps_aovs`: the picture's channels are stored as the origin's were
};

/// The code points of ITU-T H.273, in which 2 is "unspecified".
struct Cicp {
    int primaries = 2;
    int transfer = 2;
    int matrix = 2;
    bool full_range = true;
};

/// An AVIF or HEIC file's tags.
struct HeifImage {
    std::optional<Cicp> cicp;
    std::string icc_profile;
    Picture deep;  ///< its own planes, with no colour tags, if they have more bits than OpenImageIO reads
    bool is_premultiplied = false;
};

class ImageIo {
public:
    virtual ~ImageIo() = default;
    /// `format` is OpenImageIO's name for it, as `image_format_of` gives.
    [[nodiscard]] virtual std::unique_ptr<ImageFile> open(const std::string& path, const std::string& format) const = 0;
    [[nodiscard]] virtual HeifImage read_heif(const std::string& path) const = 0;
    /// The bytes of the file.
    [[nodiscard]] virtual std::vector<unsigned char> encode(const ImageToEncode& image) const = 0;
};

/// Loads the module if need be.
const ImageIo& image_io();

}  // namespace daub

// OpenEXR itself writes these, since it copies attributes of any type, and other parts without decoding them.
#include <IexBaseExc.h>
#include <ImfChannelList.h>
#include <ImfDeepScanLineInputPart.h>
#include <ImfDeepScanLineOutputPart.h>
#include <ImfDeepTiledInputPart.h>
#include <ImfDeepTiledOutputPart.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>
#include <ImfMultiPartOutputFile.h>
#include <ImfOutputPart.h>
#include <ImfPartType.h>
#include <ImfStandardAttributes.h>
#include <ImfTiledInputPart.h>
#include <ImfTiledOutputPart.h>
#include <half.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <functional>
#include <stdexcept>

#include "io/oiio/module.h"

namespace daub::oiio {
namespace {

class MemoryStream final : public Imf::OStream {
public:
    MemoryStream() : Imf::OStream("image") {}

    void write(const char* data, int count) override {
        bytes.resize(std::max<std::size_t>(bytes.size(), position_ + count));
        std::memcpy(bytes.data() + position_, data, count);
        position_ += count;
    }
    std::uint64_t tellp() override { return position_; }
    void seekp(std::uint64_t position) override { position_ = position; }

    std::vector<unsigned char> bytes;

private:
    std::uint64_t position_ = 0;
};

Imath::Box2i to_box(const ImageWindow& window) {
    return {{window.x, window.y}, {window.x + window.size.width - 1, window.y + window.size.height - 1}};
}

Imf::Compression compression_of(const ImagePart& header) {
    // In the order of OpenEXR's codes, which files store.
    constexpr std::array names{"none", "rle", "zips", "zip", "piz", "pxr24", "b44", "b44a", "dwaa", "dwab"};
    const auto* const found = std::ranges::find(names, header.text("compression"));
    return found == names.end() ? Imf::ZIP_COMPRESSION : static_cast<Imf::Compression>(found - names.begin());
}

bool is_dropped_by_job(std::string_view name, const ImageToEncode& image) {
    return std::ranges::any_of(image.dropped_attributes,
                               [&](const std::string& start) { return name.starts_with(start); });
}

bool is_dropped(const std::string& name, const ImageToEncode& image) {
    // These say how the origin's pixels were stored, or what they looked like.
    constexpr std::array of_storage{"channels", "compression",     "dataWindow", "displayWindow", "lineOrder",
                                    "tiles",    "chunkCount",      "type",       "version",       "dwaCompressionLevel",
                                    "preview",  "pixelAspectRatio"};
    constexpr std::array of_layers{"name", "view", "multiView", "BlenderMultiChannel"};
    if (std::ranges::count(of_storage, name) > 0 || is_dropped_by_job(name, image)) return true;
    return !image.keeps_aovs && (std::ranges::count(of_layers, name) > 0 || name.starts_with("cryptomatte/"));
}

/// OpenEXR 3.1's own `erase` loses the attribute's memory, which would add up over a sequence.
void drop_attributes(Imf::Header& header, const std::function<bool(std::string_view name)>& is_unwanted) {
    Imf::Header kept;
    for (auto attribute = header.begin(); attribute != header.end(); ++attribute) {
        if (!is_unwanted(attribute.name())) kept.insert(attribute.name(), attribute.attribute());
    }
    header = kept;
}

/// `insert` alone refuses to change an attribute's type.
void put_attribute(Imf::Header& header, const std::string& name, const Imf::Attribute& value) {
    const auto old = header.find(name);
    if (old != header.end() && std::string_view(old.attribute().typeName()) != value.typeName())
        drop_attributes(header, [&](std::string_view other) { return other == name; });
    header.insert(name, value);
}

void set_own_attributes(Imf::Header& header, const ImageToEncode& image) {
    drop_attributes(header, [&](std::string_view name) { return is_dropped_by_job(name, image); });
    for (const auto& [name, texts] : image.header.texts) {
        if (name == "compression" || name == "DateTime") continue;
        put_attribute(header, name, Imf::StringAttribute(texts.front()));
    }
    // It differs only after --fps.
    for (const char* name : {"framesPerSecond", "FramesPerSecond"}) {
        auto* stored = header.findTypedAttribute<Imf::RationalAttribute>(name);
        if (stored == nullptr || !image.rate) continue;
        const Imf::Rational rate((*image.rate)[0], (*image.rate)[1]);
        if (std::abs(stored->value() - rate) > 0.002) stored->value() = rate;
    }
    if (image.timecode) put_attribute(header, "timeCode", Imf::TimeCodeAttribute(Imf::TimeCode(*image.timecode)));
    if (const auto found = image.header.numbers.find("chromaticities"); found != image.header.numbers.end()) {
        const auto at = [&](std::size_t i) {
            return Imath::V2f(static_cast<float>(found->second.at(2 * i)),
                              static_cast<float>(found->second.at(2 * i + 1)));
        };
        put_attribute(header, "chromaticities", Imf::ChromaticitiesAttribute({at(0), at(1), at(2), at(3)}));
    }
}

Imf::Header picture_header(const ImageToEncode& image, const Imf::MultiPartInputFile& origin, int part) {
    Imf::Header header(to_box(image.header.display), to_box(image.header.data),
                       static_cast<float>(image.header.number("PixelAspectRatio", 1)));
    header.compression() = compression_of(image.header);
    // Renderers put what they know of the shot into the first part alone.
    for (const int index : {image.keeps_aovs ? part : 0, part}) {
        const Imf::Header& stored = origin.header(index);
        for (auto attribute = stored.begin(); attribute != stored.end(); ++attribute) {
            if (is_dropped(attribute.name(), image)) continue;
            put_attribute(header, attribute.name(), attribute.attribute());
        }
    }
    if (image.keeps_aovs) header.pixelAspectRatio() = origin.header(part).pixelAspectRatio();
    header.setType(Imf::SCANLINEIMAGE);
    return header;
}

/// The picture's channels go where the origin had its own.
std::string name_in_origin(const ImageToEncode& image, const ExrOrigin& origin, std::size_t index) {
    const std::vector<std::string>& theirs = origin.channels;
    const std::string& plain = image.header.channels[index].name;
    if (!image.keeps_aovs) return plain;
    if (plain == "A" && theirs.size() % 2 == 0) return theirs.back();
    const bool are_distinct = theirs.size() < 3 || theirs[1] != theirs[2];
    if (plain != "A" && are_distinct && (theirs.size() < 3) == (image.header.channels.size() < 3)) return theirs[index];
    return theirs[0].substr(0, theirs[0].rfind('.') + 1) + plain;
}

/// The channels of the part that holds the picture, with their samples.
class Layers {
public:
    explicit Layers(Imf::Header& header) : header_(header) {}

    void add_picture(const ImageToEncode& image, const ExrOrigin& origin, const Imf::ChannelList& stored) {
        constexpr float largest_half = 65504;
        const Size size = image.header.data.size;
        for (std::size_t index = 0; index < image.planes.size(); ++index) {
            const std::string name = name_in_origin(image, origin, index);
            const Imf::Channel* before = image.keeps_types ? stored.findChannel(name) : nullptr;
            const bool is_half =
                before != nullptr ? before->type == Imf::HALF : image.header.channels[index].type == ChannelType::half;
            char* to = add(name, is_half ? Imf::HALF : Imf::FLOAT);
            for (int y = 0; y < size.height; ++y) {
                const auto* from =
                    reinterpret_cast<const float*>(image.planes[index].data + y * image.planes[index].stride);
                const std::size_t first = static_cast<std::size_t>(y) * size.width;
                if (!is_half) std::copy_n(from, size.width, reinterpret_cast<float*>(to) + first);
                for (int x = 0; is_half && x < size.width; ++x)
                    reinterpret_cast<half*>(to)[first + x] = std::clamp(from[x], -largest_half, largest_half);
            }
        }
    }

    /// They are 0 where the picture has outgrown the origin's data window.
    void add_others(const ExrOrigin& origin, Imf::InputPart& part) {
        const Imf::ChannelList& stored = part.header().channels();
        const bool has_chroma = stored.findChannel("RY") != nullptr && stored.findChannel("R") == nullptr;
        Imf::FrameBuffer wanted;
        for (auto channel = stored.begin(); channel != stored.end(); ++channel) {
            const std::string name = channel.name();
            const bool is_picture = std::ranges::count(origin.channels, name) > 0 ||
                                    (has_chroma && (name == "Y" || name == "RY" || name == "BY"));
            if (is_picture || header_.channels().findChannel(name) != nullptr) continue;
            if (channel.channel().xSampling != 1 || channel.channel().ySampling != 1)
                throw std::runtime_error("--keep-aovs cannot copy the subsampled channel " + name);
            add(name, channel.channel().type);
            wanted.insert(name, slices[name]);
        }
        if (wanted.begin() == wanted.end()) return;
        part.setFrameBuffer(wanted);
        part.readPixels(part.header().dataWindow().min.y, part.header().dataWindow().max.y);
    }

    Imf::FrameBuffer slices;

private:
    char* add(const std::string& name, Imf::PixelType type) {
        const Imath::V2i size = header_.dataWindow().size() + Imath::V2i(1, 1);
        const std::size_t sample_bytes = type == Imf::HALF ? 2 : 4;
        char* samples = storage_.emplace_back(sample_bytes * size.x * size.y).data();
        header_.channels().insert(name, Imf::Channel(type));
        slices.insert(name, Imf::Slice::Make(type, samples, header_.dataWindow(), sample_bytes, sample_bytes * size.x));
        return samples;
    }

    Imf::Header& header_;
    std::vector<std::vector<char>> storage_;
};

template <class Input, class Output>
void copy_as(Imf::MultiPartInputFile& from, Imf::MultiPartOutputFile& to, int part) {
    Input input(from, part);
    Output(to, part).copyPixels(input);
}

void copy_part(Imf::MultiPartInputFile& from, Imf::MultiPartOutputFile& to, int part) {
    const std::string& type = from.header(part).type();
    if (type == Imf::DEEPTILE) return copy_as<Imf::DeepTiledInputPart, Imf::DeepTiledOutputPart>(from, to, part);
    if (type == Imf::DEEPSCANLINE)
        return copy_as<Imf::DeepScanLineInputPart, Imf::DeepScanLineOutputPart>(from, to, part);
    if (type == Imf::TILEDIMAGE) return copy_as<Imf::TiledInputPart, Imf::TiledOutputPart>(from, to, part);
    copy_as<Imf::InputPart, Imf::OutputPart>(from, to, part);
}

void write(MemoryStream& stream, const ImageToEncode& image, const ExrOrigin& origin) {
    Imf::MultiPartInputFile file(origin.path.c_str());
    if (origin.part >= file.parts()) throw std::runtime_error(origin.path + " has changed since it was read");
    Imf::Header header = picture_header(image, file, origin.part);
    Layers layers(header);
    layers.add_picture(image, origin, file.header(origin.part).channels());
    if (image.keeps_aovs) {
        if (!header.dataWindow().intersects(file.header(origin.part).dataWindow().min) ||
            !header.dataWindow().intersects(file.header(origin.part).dataWindow().max))
            throw std::runtime_error(origin.path +
                                     " has another size than the output, so --keep-aovs cannot copy from it");
        Imf::InputPart part(file, origin.part);
        layers.add_others(origin, part);
    }

    const int own = image.keeps_aovs ? origin.part : 0;
    std::vector<Imf::Header> headers;
    for (int part = 0; part < (image.keeps_aovs ? file.parts() : 1); ++part) {
        // A part of data says so, whatever space the picture is in.
        const auto* id = file.header(part).findTypedAttribute<Imf::StringAttribute>("colorInteropID");
        const bool is_data = part != own && id != nullptr && id->value() == "data";
        set_own_attributes(headers.emplace_back(part == own ? header : file.header(part)), image);
        if (is_data) headers.back().insert("colorInteropID", *id);
    }
    Imf::MultiPartOutputFile output(stream, headers.data(), static_cast<int>(headers.size()), true);
    for (int part = 0; part < output.parts(); ++part) {
        if (part != own) {
            copy_part(file, output, part);
            continue;
        }
        Imf::OutputPart picture(output, part);
        picture.setFrameBuffer(layers.slices);
        picture.writePixels(image.header.data.size.height);
    }
}

}  // namespace

std::vector<unsigned char> encode_exr_from_origin(const ImageToEncode& image) {
    MemoryStream stream;
    try {
        if (image.origin) write(stream, image, *image.origin);
    } catch (const Iex::BaseExc& error) {
        throw std::runtime_error(error.what());
    }
    return std::move(stream.bytes);
}

}  // namespace daub::oiio

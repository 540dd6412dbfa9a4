#include <OpenImageIO/filesystem.h>
#include <OpenImageIO/imageio.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "io/oiio/module.h"

namespace daub::oiio {
namespace {

using OIIO::TypeDesc;

void add_numbers(OIIO::ImageSpec& spec, const std::string& name, const std::vector<double>& numbers) {
    const std::vector<float> floats(numbers.begin(), numbers.end());
    if (numbers.size() != 1) {
        spec.attribute(name, TypeDesc(TypeDesc::FLOAT, static_cast<int>(floats.size())), floats.data());
    } else if (name != "PixelAspectRatio" && numbers.front() == std::floor(numbers.front())) {
        spec.attribute(name, static_cast<int>(numbers.front()));
    } else {
        spec.attribute(name, floats.front());
    }
}

OIIO::ImageSpec to_spec(const ImagePart& header) {
    constexpr std::array types{TypeDesc::UINT8, TypeDesc::UINT16, TypeDesc::UINT32, TypeDesc::HALF, TypeDesc::FLOAT};
    OIIO::ImageSpec spec(header.data.size.width, header.data.size.height, static_cast<int>(header.channels.size()),
                         types.at(static_cast<std::size_t>(header.channels.front().type)));
    spec.x = header.data.x;
    spec.y = header.data.y;
    spec.full_x = header.display.x;
    spec.full_y = header.display.y;
    spec.full_width = header.display.size.width;
    spec.full_height = header.display.size.height;
    spec.channelnames.clear();
    for (const ImageChannel& channel : header.channels) spec.channelnames.push_back(channel.name);
    spec.alpha_channel = spec.channelindex("A");
    for (const auto& [name, texts] : header.texts) spec.attribute(name, texts.front());
    for (const auto& [name, numbers] : header.numbers) add_numbers(spec, name, numbers);
    if (const std::string& profile = header.icc_profile; !profile.empty())
        spec.attribute("ICCProfile", TypeDesc(TypeDesc::UINT8, static_cast<int>(profile.size())), profile.data());
    return spec;
}

template <class Sample, class Convert>
bool write_rows(OIIO::ImageOutput& output, const ImageToEncode& image, Convert convert) {
    constexpr int strip_rows = 64;
    const ImageWindow& data = image.header.data;
    const std::size_t step = image.planes.size();
    std::vector<Sample> strip(step * data.size.width * strip_rows);
    for (int top = 0; top < data.size.height; top += strip_rows) {
        const int rows = std::min(strip_rows, data.size.height - top);
        for (int y = 0; y < rows; ++y) {
            for (std::size_t channel = 0; channel < step; ++channel) {
                const Plane& plane = image.planes[channel];
                const auto* from = reinterpret_cast<const Sample*>(plane.data + ((top + y) * plane.stride));
                Sample* to = &strip[(step * data.size.width * y) + channel];
                for (int x = 0; x < data.size.width; ++x) to[x * step] = convert(from[x]);
            }
        }
        if (!output.write_scanlines(data.y + top, data.y + top + rows, 0, OIIO::BaseTypeFromC<Sample>::value,
                                    strip.data()))
            return false;
    }
    return true;
}

bool write_pixels(OIIO::ImageOutput& output, const ImageToEncode& image) {
    if (image.sample == SampleType::u8)
        return write_rows<std::uint8_t>(output, image, [](std::uint8_t value) { return value; });
    if (image.sample == SampleType::u16) {
        // Repeating the top bits below fills the 16, and the DPX writer's shift gives back the same value.
        return write_rows<std::uint16_t>(output, image, [bits = image.bits](unsigned value) {
            return static_cast<std::uint16_t>((value << (16 - bits)) | (value >> ((2 * bits) - 16)));
        });
    }
    // Anything larger would turn into infinity as a half.
    const float largest = image.header.channels.front().type == ChannelType::half ? 65504 : HUGE_VALF;
    return write_rows<float>(output, image, [=](float value) { return std::clamp(value, -largest, largest); });
}

}  // namespace

/// Encoding into memory leaves all file errors to one place, and keeps the temporary name out of DPX headers.
std::vector<unsigned char> encode(const ImageToEncode& image) {
    std::vector<unsigned char> bytes;
    OIIO::Filesystem::IOVecOutput memory(bytes);
    const auto output = OIIO::ImageOutput::create(image.format);
    if (!output) throw std::runtime_error(OIIO::geterror());
    if (!output->set_ioproxy(&memory))
        throw std::runtime_error("this OpenImageIO cannot encode " + image.format + " in memory");
    OIIO::ImageSpec spec = to_spec(image.header);
    if (image.timecode) spec.attribute("smpte:TimeCode", OIIO::TypeTimeCode, std::array{*image.timecode, 0U}.data());
    if (image.rate) spec.attribute("framesPerSecond", OIIO::TypeRational, image.rate->data());
    if (!output->open("image", spec) || !write_pixels(*output, image) || !output->close()) {
        throw std::runtime_error(output->geterror());
    }
    return bytes;
}

}  // namespace daub::oiio

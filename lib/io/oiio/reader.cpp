#include <OpenImageIO/imageio.h>

#include <algorithm>
#include <stdexcept>

#include "core/memory.h"
#include "io/oiio/module.h"

namespace daub::oiio {
namespace {

using OIIO::TypeDesc;

[[noreturn]] void fail_with(std::string reason) {
    throw_if_out_of_memory(reason);
    reason = reason.substr(0, reason.find('\n'));
    reason.erase(reason.find_last_not_of(" .") + 1);
    throw std::runtime_error(reason.empty() ? "it is damaged or cut short" : reason);
}

ChannelType channel_type(const TypeDesc& type) {
    if (type == TypeDesc::HALF) return ChannelType::half;
    if (type.is_floating_point()) return ChannelType::f32;
    if (type.size() == 1) return ChannelType::u8;
    return type.size() == 2 ? ChannelType::u16 : ChannelType::u32;
}

void add_attribute(const OIIO::ParamValue& attribute, ImagePart& part) {
    const TypeDesc type = attribute.type();
    const int count = static_cast<int>(type.basevalues()) * attribute.nvalues();
    const std::string name = attribute.name().string();
    if (name == "ICCProfile" && type.basesize() == 1)
        part.icc_profile.assign(static_cast<const char*>(attribute.data()), count);
    // Other bytes are thumbnails.
    if (type.basesize() == 1 || type.basetype == TypeDesc::PTR) return;
    for (int i = 0; i < count; ++i) {
        if (type.basetype == TypeDesc::STRING) {
            part.texts[name].push_back(static_cast<const OIIO::ustring*>(attribute.data())[i].string());
        } else if (type.basetype == TypeDesc::DOUBLE) {
            part.numbers[name].push_back(static_cast<const double*>(attribute.data())[i]);
        } else if (type.basetype == TypeDesc::FLOAT) {
            // get_float_indexed gives 0 for a matrix.
            part.numbers[name].push_back(static_cast<const float*>(attribute.data())[i]);
        } else if (type.basetype == TypeDesc::INT32 || type.basetype == TypeDesc::UINT32) {
            // get_int_indexed does not give the halves of a ratio or a timecode.
            part.numbers[name].push_back(static_cast<const int*>(attribute.data())[i]);
        } else if (type.is_floating_point()) {
            part.numbers[name].push_back(attribute.get_float_indexed(i));
        } else {
            part.numbers[name].push_back(attribute.get_int_indexed(i));
        }
    }
}

ImagePart to_part(const OIIO::ImageSpec& spec) {
    ImagePart part{.name = spec.get_string_attribute("name"),
                   .data = {spec.x, spec.y, {spec.width, spec.height}},
                   .display = {spec.full_x, spec.full_y, {spec.full_width, spec.full_height}},
                   .deep = spec.deep};
    for (int channel = 0; channel < spec.nchannels; ++channel) {
        part.channels.push_back({spec.channel_name(channel), channel_type(spec.channelformat(channel))});
    }
    for (const OIIO::ParamValue& attribute : spec.extra_attribs) add_attribute(attribute, part);
    return part;
}

class File : public ImageFile {
public:
    File(const std::string& path, const std::string& format)
        : input_(OIIO::ImageInput::create(format)), exr_path_(format == "openexr" ? path : "") {
        if (!input_) {
            static_cast<void>(OIIO::geterror());
            fail_with("this OpenImageIO does not read " + format);
        }
        OIIO::ImageSpec config;
        config.attribute("oiio:UnassociatedAlpha", 1);
        OIIO::ImageSpec first;
        if (!input_->open(path, first, config)) fail_with(input_->geterror());
        parts_.push_back(to_part(first));
        // A TIFF's second page only needs to be noticed.
        const int most_parts = format == "openexr" ? INT32_MAX : 1 + static_cast<int>(format == "tiff");
        for (int part = 1; part < most_parts && input_->seek_subimage(part, 0); ++part)
            parts_.push_back(to_part(input_->spec()));
        static_cast<void>(input_->geterror());
    }

    [[nodiscard]] const std::vector<ImagePart>& parts() const override { return parts_; }

    void read(int part, std::span<const ChannelRead> channels, SampleType sample) override {
        if (parts_[part].deep) fail_with("it holds deep data");
        if (sample == SampleType::u8) read_as<std::uint8_t, std::uint8_t>(part, channels);
        if (sample == SampleType::u16) read_as<std::uint16_t, std::uint16_t>(part, channels);
        if (sample != SampleType::f32) return;
        if (!exr_path_.empty() && read_directly(part, channels)) return;
        std::vector<ChannelRead> ids;
        std::vector<ChannelRead> values;
        for (const ChannelRead& one : channels)
            (parts_[part].channels[one.channel].type == ChannelType::u32 ? ids : values).push_back(one);
        read_as<float, float>(part, values);
        read_as<std::uint32_t, float>(part, ids);
    }

private:
    bool read_directly(int part, std::span<const ChannelRead> channels) {
        try {
            return read_exr_channels(exr_path_, part, parts_[part], channels);
        } catch (const std::runtime_error& error) {
            fail_with(error.what());
        }
    }

    /// A strip at a time, so that the interleaved copy stays small.
    template <class Stored, class Sample>
    void read_as(int part, std::span<const ChannelRead> channels) {
        if (channels.empty()) return;
        const OIIO::ImageSpec spec = input_->spec_dimensions(part, 0);
        const int first = std::ranges::min(channels, {}, &ChannelRead::channel).channel;
        const int end = std::ranges::max(channels, {}, &ChannelRead::channel).channel + 1;
        const std::size_t step = end - first;
        // No EXR compression has blocks taller than this.
        constexpr int tallest_block = 256;
        const int strip_rows = std::min(spec.tile_height > 0 ? spec.tile_height : tallest_block, spec.height);
        std::vector<Stored> strip(step * spec.width * strip_rows);
        for (int top = 0; top < spec.height; top += strip_rows) {
            const int rows = std::min(strip_rows, spec.height - top);
            read_strip(part, spec, spec.y + top, rows, {first, end}, OIIO::BaseTypeFromC<Stored>::value, strip.data());
            for (int y = 0; y < rows; ++y) {
                for (const ChannelRead& one : channels) {
                    const Stored* from = &strip[(step * spec.width * y) + (one.channel - first)];
                    auto* to = reinterpret_cast<Sample*>(one.into.data + ((top + y) * one.into.stride));
                    for (int x = 0; x < spec.width; ++x) to[x] = static_cast<Sample>(from[x * step]);
                }
            }
        }
    }

    void read_strip(int part, const OIIO::ImageSpec& spec, int y, int rows, std::pair<int, int> channels,
                    const TypeDesc& type, void* into) {
        const auto [first, end] = channels;
        const bool succeeded = spec.tile_width > 0
                                   ? input_->read_tiles(part, 0, spec.x, spec.x + spec.width, y, y + rows, spec.z,
                                                        spec.z + 1, first, end, type, into)
                                   : input_->read_scanlines(part, 0, y, y + rows, spec.z, first, end, type, into);
        // libjpeg fills what is missing with grey and only warns.
        const std::string message = input_->geterror();
        if (!succeeded || message.find("remature end") != std::string::npos) fail_with(message);
    }

    std::unique_ptr<OIIO::ImageInput> input_;
    std::string exr_path_;  ///< empty for any other format
    std::vector<ImagePart> parts_;
};

}  // namespace

std::unique_ptr<ImageFile> open_file(const std::string& path, const std::string& format) {
    return std::make_unique<File>(path, format);
}

}  // namespace daub::oiio

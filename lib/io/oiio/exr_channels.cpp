// OpenEXR itself reads these, since OpenImageIO converts every channel between the first and the last that is wanted.
#include <IexBaseExc.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "io/oiio/module.h"

namespace daub::oiio {
namespace {

bool read_channels(const std::string& path, int part, const ImagePart& header, std::span<const ChannelRead> channels) {
    Imf::MultiPartInputFile file(path.c_str(), 0);
    if (part >= file.parts()) return false;
    const Imath::Box2i window = file.header(part).dataWindow();
    const Size size{window.size().x + 1, window.size().y + 1};
    if (size != header.data.size) return false;
    const auto first_of = [&](const ChannelRead& one) {
        return &*std::ranges::find(channels, one.channel, &ChannelRead::channel);
    };
    Imf::FrameBuffer slices;
    for (const ChannelRead& one : channels) {
        const std::string& name = header.channels[one.channel].name;
        if (file.header(part).channels().findChannel(name) == nullptr) return false;
        if (first_of(one) == &one)
            slices.insert(name, Imf::Slice::Make(Imf::FLOAT, one.into.data, window, sizeof(float), one.into.stride));
    }
    Imf::InputPart input(file, part);
    input.setFrameBuffer(slices);
    input.readPixels(window.min.y, window.max.y);
    for (const ChannelRead& one : channels) {
        const Plane from = first_of(one)->into;
        for (int y = 0; from.data != one.into.data && y < size.height; ++y)
            std::memcpy(one.into.data + y * one.into.stride, from.data + y * from.stride, sizeof(float) * size.width);
    }
    return true;
}

}  // namespace

bool read_exr_channels(const std::string& path, int part, const ImagePart& header,
                       std::span<const ChannelRead> channels) {
    try {
        return read_channels(path, part, header, channels);
    } catch (const Iex::BaseExc& error) {
        throw std::runtime_error(error.what());
    }
}

}  // namespace daub::oiio

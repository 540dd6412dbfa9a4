// OpenEXR itself reads these, since OpenImageIO converts every channel between the first and the last that is wanted.
#include <IexBaseExc.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>

#include <cstring>
#include <stdexcept>

#include "io/oiio/exr_blocks.h"
#include "io/oiio/module.h"

namespace daub::oiio {
namespace {

bool read_channels(const std::string& path, int part, const ImagePart& header, std::span<const ChannelRead> channels) {
    Imf::MultiPartInputFile file(path.c_str(), 0);
    if (part >= file.parts()) return false;
    const Imath::Box2i window = file.header(part).dataWindow();
    const Size size{window.size().x + 1, window.size().y + 1};
    if (size != header.data.size) return false;
    std::map<std::string, Plane> planes;
    for (const ChannelRead& one : channels) {
        const std::string& name = header.channels[one.channel].name;
        if (file.header(part).channels().findChannel(name) == nullptr) return false;
        planes.emplace(name, one.into);
    }
    Imf::InputPart input(file, part);
    if (has_deflated_blocks(input.header())) {
        if (!read_deflated_blocks(input, planes)) return false;
    } else {
        Imf::FrameBuffer slices;
        for (const auto& [name, plane] : planes)
            slices.insert(name, Imf::Slice::Make(Imf::FLOAT, plane.data, window, sizeof(float), plane.stride));
        input.setFrameBuffer(slices);
        input.readPixels(window.min.y, window.max.y);
    }
    // A channel may be wanted twice.
    for (const ChannelRead& one : channels) {
        const Plane from = planes.at(header.channels[one.channel].name);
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

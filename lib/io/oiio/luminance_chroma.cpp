#include <ImfHeader.h>
#include <ImfRgbaFile.h>

#include <stdexcept>

#include "io/oiio/module.h"

namespace daub::oiio {
namespace {

ImageWindow to_window(const Imath::Box2i& box) { return {box.min.x, box.min.y, {box.size().x + 1, box.size().y + 1}}; }

/// OpenEXR's RGBA interface rebuilds the colours.
class LuminanceChromaFile : public ImageFile {
public:
    explicit LuminanceChromaFile(const std::string& path) : file_(path.c_str()) {
        ImagePart part{.data = to_window(file_.dataWindow()), .display = to_window(file_.displayWindow())};
        for (const char* name : {"R", "G", "B"}) part.channels.push_back({name, ChannelType::half});
        if ((file_.channels() & Imf::WRITE_A) != 0) part.channels.push_back({"A", ChannelType::half});
        part.numbers["PixelAspectRatio"] = {file_.pixelAspectRatio()};
        parts_.push_back(std::move(part));
    }

    [[nodiscard]] bool has_chroma() const { return (file_.channels() & Imf::WRITE_C) != 0; }
    [[nodiscard]] const std::vector<ImagePart>& parts() const override { return parts_; }

    void read(int /*part*/, std::span<const ChannelRead> channels, SampleType sample) override {
        if (sample != SampleType::f32) throw std::runtime_error("an EXR file is read only as floats");
        const ImageWindow& data = parts_.front().data;
        std::vector<Imf::Rgba> row(data.size.width);
        for (int y = 0; y < data.size.height; ++y) {
            read_row(data.y + y, row.data() - data.x);
            for (const ChannelRead& one : channels) {
                const auto member =
                    std::array{&Imf::Rgba::r, &Imf::Rgba::g, &Imf::Rgba::b, &Imf::Rgba::a}.at(one.channel);
                auto* to = reinterpret_cast<float*>(one.into.data + (y * one.into.stride));
                for (int x = 0; x < data.size.width; ++x) to[x] = row[x].*member;
            }
        }
    }

private:
    void read_row(int y, Imf::Rgba* origin) {
        try {
            file_.setFrameBuffer(origin, 1, 0);
            file_.readPixels(y);
        } catch (const std::exception& error) {
            throw std::runtime_error(error.what());
        }
    }

    Imf::RgbaInputFile file_;
    std::vector<ImagePart> parts_;
};

}  // namespace

std::unique_ptr<ImageFile> open_luminance_chroma(const std::string& path) {
    try {
        auto file = std::make_unique<LuminanceChromaFile>(path);
        return file->has_chroma() ? std::move(file) : nullptr;
    } catch (const std::exception&) {
        return nullptr;
    }
}

}  // namespace daub::oiio

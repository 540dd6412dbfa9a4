#include "io/image/exr_delivery.h"

#include <algorithm>

#include "core/gamut.h"
#include "io/file_types.h"
#include "io/image/windows.h"

namespace daub {
namespace {

ImageWindow grown_to_content(ImageWindow window, const Picture& picture, const ImageWindow& display) {
    const auto is_lit = [](float value) { return value != 0; };
    for (int plane = 0; plane < picture.format.plane_count(); ++plane) {
        for (int y = 0; y < picture.size.height; ++y) {
            const std::span row(picture.row<const float>(plane, y), picture.size.width);
            const auto first = std::ranges::find_if(row, is_lit);
            if (first == row.end()) continue;
            const auto last = std::find_if(row.rbegin(), row.rend(), is_lit);
            const int left = std::min(window.x, display.x + static_cast<int>(first - row.begin()));
            const int right = std::max(window.x + window.size.width, display.x + static_cast<int>(row.rend() - last));
            const int top = std::min(window.y, display.y + y);
            const int bottom = std::max(window.y + window.size.height, display.y + y + 1);
            window = {left, top, {right - left, bottom - top}};
        }
    }
    return window;
}

}  // namespace

void check_aovs_can_be_kept(const std::string& output, const SourceInfo& source, Size size,
                            const SinkOptions& options) {
    if (source.container != "openexr")
        fail(Fault::usage, "{}: is not EXR, so it has no channels for --keep-aovs to keep; leave that out",
             source.path);
    if (output != "null" && extension_of(output) != "exr")
        fail(Fault::usage, "{}: only EXR can hold the other channels; write .exr, or leave out --keep-aovs", output);
    if (size != source.size)
        fail(Fault::usage, "{}: --keep-aovs copies channels unchanged, so they cannot be scaled; leave out --size",
             output);
    if (!options.colorspace.empty() ? options.colorspace != source.colorspace
                                    : options.gamut && !is_near(*options.gamut, gamut_of(source.format)))
        options.notify(output + ": only the picture is converted; the other channels stay in the input's colour space");
}

void refuse_linear_space(const std::string& output) {
    fail(
        Fault::usage,
        "{}: a linear --output-colorspace needs a float file that can name it; write .exr, or .tif with --bit-depth 32",
        output);
}

Picture restore_windows(const Picture& picture, const MediaExtras& extras, bool keeps_overscan, ImagePart& header) {
    header.data = extras.data;
    header.display = extras.display;
    if (extras.data == extras.display) return picture;
    if (picture.format.alpha) header.data = grown_to_content(extras.data, picture, extras.display);
    Picture restored = make_picture(picture.format, header.data.size);
    clear(restored);
    if (extras.overscan.owner && keeps_overscan) copy_overlap(extras.overscan, extras.data, restored, header.data);
    copy_overlap(picture, extras.display, restored, header.data);
    return restored;
}

}  // namespace daub

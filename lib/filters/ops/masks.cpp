#include "filters/ops/masks.h"

#include "filters/ops/channels.h"
#include "filters/ops/resample.h"
#include "filters/ops/unpack.h"
#include "kernels/picture/protect.h"

namespace daub {

Texture mask_from(Graph& graph, const MaskPicture& mask, Size size, Texture others) {
    const Image image = unpack_values(graph, mask.frame, Content::light);
    const Texture values = resample(graph, mask.by_alpha ? image.alpha : image.color, size, Sampling::area);
    if (!others) others = fill(graph, size, 0);
    return graph.run(kernels::CoverMask{graph.read(others), graph.read(values), graph.write(size, 1)});
}

Texture protected_pixels(Graph& graph, const Frame& frame, Size size) {
    if (!frame.side) return {};
    Texture mask;
    for (const MaskPicture& picture : frame.side->protected_masks) mask = mask_from(graph, picture, size, mask);
    const auto scaled = [&, measured = frame.side->area_frame](int x, int y) {
        return kernels::Float2{static_cast<float>(1.0 * x * size.width / measured.width),
                               static_cast<float>(1.0 * y * size.height / measured.height)};
    };
    for (const auto& [x, y, extent] : frame.side->protected_areas) {
        if (!mask) mask = fill(graph, size, 0);
        mask = graph.run(kernels::CoverRectangle{graph.read(mask), graph.write(size, 1), scaled(x, y),
                                                 scaled(x + extent.width, y + extent.height)});
    }
    return mask;
}

}  // namespace daub

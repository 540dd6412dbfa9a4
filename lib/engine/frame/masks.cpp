#include "engine/frame/masks.h"

#include "engine/ops/channels.h"
#include "engine/ops/crop.h"
#include "engine/picture/unpack.h"
#include "kernels/picture/protect.h"

namespace daub {

Texture mask_from(Graph& graph, const MaskPicture& mask, Size size, Texture others,
                  const std::optional<Window>& window) {
    HalfSizes halves;
    const Image image = unpack_values(graph, mask.frame, Content::light, &halves);
    const Texture values = halves.resample(graph, crop(graph, mask.by_alpha ? image.alpha : image.color, window), size);
    if (!others) others = fill(graph, size, 0);
    return graph.run(kernels::CoverMask{graph.read(others), graph.read(values), graph.write(size, 1), 0.005f});
}

Texture unchanged_pixels(Graph& graph, Texture source, Texture result, Texture others) {
    return graph.run(kernels::CoverUnchanged{graph.read(others), graph.read(source),
                                             graph.read(as_color(graph, result)), graph.write(source.size, 1)});
}

Texture protected_pixels(Graph& graph, const Frame& frame, Size size, Texture others) {
    if (!frame.side) return others;
    Texture mask = others;
    for (const MaskPicture& picture : frame.side->protected_masks)
        mask = mask_from(graph, picture, size, mask, frame.side->window);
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

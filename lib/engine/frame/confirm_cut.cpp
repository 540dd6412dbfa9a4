#include "engine/frame/confirm_cut.h"

#include <cmath>

#include "engine/ops/resample.h"
#include "engine/ops/stencils.h"
#include "kernels/motion/block_match.h"

namespace daub {
namespace {

Texture even_contrast(Graph& graph, Texture luma) {
    constexpr float sigma = 2;
    const Texture detail = graph.run(
        kernels::FineDetail{graph.read(luma), graph.read(blur_both(graph, luma, sigma)), graph.write(luma.size, 2)});
    return graph.run(kernels::EvenContrast{graph.read(detail), graph.read(blur_both(graph, detail, sigma)),
                                           graph.write(luma.size, 1)});
}

/// The blocks and their reach were chosen for 120x68, so other pictures are brought to as many pixels.
Size matching_size(Size size) {
    const double scale = std::sqrt(120.0 * 68 / (size.width * size.height));
    return {static_cast<int>(std::lround(size.width * scale)), static_cast<int>(std::lround(size.height * scale))};
}

int blocks_along(int length) { return (length - kernels::block_side) / kernels::block_step + 1; }

}  // namespace

Texture confirm_cut(Graph& graph, Texture cut, Texture now, Texture before) {
    const Size size = matching_size(now.size);
    if (std::min(size.width, size.height) < kernels::block_side) return cut;
    const int across = blocks_along(size.width);
    const int down = blocks_along(size.height);
    const Texture even_now = even_contrast(graph, resample(graph, now, size));
    const Texture even_before = even_contrast(graph, resample(graph, before, size));

    const auto tried = graph.buffer<kernels::BlockMatch>(across * down * kernels::block_shifts_y);
    graph.run(kernels::SearchBlocks{graph.read(even_now, Rows::anywhere()), graph.read(even_before, Rows::anywhere()),
                                    graph.read(cut, Rows::anywhere()), graph.write(tried), across},
              tried.count);
    const auto matches = graph.buffer<kernels::BlockMatch>(across * down);
    graph.run(kernels::BestShifts{graph.read(tried), graph.write(matches)}, matches.count);
    const Texture confirmed = graph.texture({1, 1}, 1);
    graph.run(kernels::ConfirmCut{graph.read(cut, Rows::anywhere()), graph.read(matches), graph.write(confirmed),
                                  across, down},
              1);
    return confirmed;
}

}  // namespace daub

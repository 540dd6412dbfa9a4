#include "engine/frame/rasterize.h"

#include <bit>

#include "engine/ops/resample.h"
#include "engine/ops/words.h"
#include "kernels/scene/raster_block.h"

namespace daub {

kernels::Projection perspective(const kernels::Lens& lens, Size size, float near) {
    const kernels::Float3 ahead = lens.to_view.z * -1.f;
    return {.origin = lens.position,
            .to_x = lens.to_view.x * lens.focal.x + ahead * lens.middle.x,
            .to_y = ahead * lens.middle.y - lens.to_view.y * lens.focal.y,
            .to_w = ahead,
            .offset = {.key = 1},
            .near = near,
            .size = extent_of(size)};
}

kernels::Projection parallel(const kernels::Matrix3& axes, kernels::Float3 middle, float width, int side) {
    const auto pixels = static_cast<float>(side);
    return {.origin = middle,
            .to_x = axes.x * (pixels / width),
            .to_y = axes.y * (-pixels / width),
            .to_key = axes.z,
            .offset = {pixels / 2, pixels / 2, 1, dot(middle, axes.z)},
            .near = 0.5f,
            .size = {pixels, pixels}};
}

Texture rasterize(Graph& graph, const DeviceMesh& mesh, const kernels::Projection& projection, float ceiling) {
    const Size size{static_cast<int>(projection.size.x), static_cast<int>(projection.size.y)};
    const auto screen = graph.buffer<kernels::ScreenVertex>(mesh.posed.count);
    graph.run(kernels::ProjectVertices{graph.read(mesh.posed), graph.write(screen), projection}, screen.count);
    const auto projected = [&] {
        return kernels::ProjectedMesh{graph.read(mesh.triangles), graph.read(mesh.posed), graph.read(screen),
                                      projection};
    };

    const int shift = graph.is_wide() ? kernels::DrawTilesInBlocks::shift : 6;
    const Size tiles = divided(size, 1 << shift);
    const kernels::Bins bins{
        shift, tiles.width, tiles.height,
        static_cast<int>(std::bit_width(static_cast<unsigned>(std::max(tiles.width, tiles.height)))) + 1};
    const auto heads = zero_words(graph, bins.head(bins.levels, 0, 0));
    const auto links = graph.buffer<kernels::BinLink>(mesh.triangles.count);
    graph.run(
        kernels::BinTriangles{projected(), graph.read(mesh.chosen), graph.write(links), graph.modify(heads), bins},
        links.count);
    const Texture drawn = graph.texture(size, 2);
    const kernels::TileDrawing drawing{graph.write(drawn), projected(), graph.read(links),
                                       graph.read(heads),  bins,        ceiling};
    graph.is_wide() ? graph.run(kernels::DrawTilesInBlocks{drawing}, tiles.width * tiles.height)
                    : graph.run(kernels::DrawTiles{drawing}, tiles.width * tiles.height);
    return drawn;
}

}  // namespace daub

#include "filters/ops/color_table.h"

#include "filters/ops/unpack.h"
#include "kernels/post/lut.h"

namespace daub {

namespace {

kernels::TableDomain table_domain(const Lut::Domain& domain, int entries) {
    kernels::TableDomain result{.entries = entries};
    for (int channel = 0; channel < 3; ++channel) {
        result.low[channel] = domain.low[channel];
        result.scale[channel] = static_cast<float>(entries - 1) / (domain.high[channel] - domain.low[channel]);
    }
    return result;
}

kernels::Input read_table(Graph& graph, const Picture& picture, Kept& kept) {
    const Texture table = kept ? graph.use(kept) : read_planes(graph, picture, 0, 3, Content::data);
    kept = graph.keep(table);
    return graph.read(table, Rows::anywhere());
}

}  // namespace

Texture ColorTable::apply(Graph& graph, Texture color, const std::shared_ptr<const Lut>& lut, bool tetrahedral) {
    if (lut != lut_) {
        lut_ = lut;
        curves_ = cube_ = nullptr;
    }
    if (const int entries = lut->curves.size.width; entries > 0) {
        color = graph.run(kernels::Curves{graph.read(color), read_table(graph, lut->curves, curves_),
                                          graph.write(color.size, 3), table_domain(lut->curves_domain, entries)});
    }
    if (const int entries = lut->cube.size.width; entries > 0) {
        color =
            graph.run(kernels::Cube{graph.read(color), read_table(graph, lut->cube, cube_), graph.write(color.size, 3),
                                    table_domain(lut->cube_domain, entries), tetrahedral});
    }
    return color;
}

}  // namespace daub

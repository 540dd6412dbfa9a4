#include "engine/frame/mattes.h"

#include <algorithm>

#include "engine/frame/masks.h"
#include "engine/frame/matte_edges.h"
#include "engine/frame/movement.h"
#include "engine/ops/channels.h"
#include "engine/ops/crop.h"
#include "engine/ops/fill_holes.h"
#include "engine/ops/resample.h"
#include "engine/picture/unpack.h"
#include "kernels/gbuffer/matte.h"
#include "kernels/mattes/edges.h"
#include "kernels/picture/protect.h"

namespace daub {
namespace {

/// The larger of two, of which either may be missing.
Texture either(Graph& graph, Texture a, Texture b) {
    if (!a || !b) return a ? a : b;
    return graph.run(kernels::CoverMask{graph.read(a), graph.read(b), graph.write_like(a), 0});
}

Texture select_ids(Graph& graph, Texture matte, Texture ids, Buffer<float> wanted) {
    return graph.run(
        kernels::SelectIds{graph.read(matte), graph.read(ids), graph.read(wanted), graph.write_like(matte)});
}

Texture add_matte(Graph& graph, Texture matte, const Matte& added, const SideInputs& side, const Image& source,
                  const PerPass<Texture>& passes, Texture node_ids) {
    const std::vector<float>& values = added.values;
    const auto wanted = [&] { return graph.upload(std::make_shared<const std::vector<float>>(values)); };
    switch (added.kind) {
        case Matte::Kind::ids:
            return select_ids(graph, matte, passes[PassName::id], wanted());
        case Matte::Kind::cryptomatte: {
            if (added.ranks.empty()) return matte;
            const Buffer<float> ids = wanted();
            Texture sum = fill(graph, added.ranks[0].size, 0);
            for (const Picture& rank : added.ranks)
                sum = select_ids(graph, sum, read_planes(graph, rank, 0, 2, Content::data), ids);
            return graph.run(kernels::CoverMask{
                graph.read(matte),
                graph.read(resample(graph, crop(graph, sum, side.window), matte.size, Sampling::area)),
                graph.write_like(matte), 0});
        }
        case Matte::Kind::alpha:
            return graph.run(kernels::CoverMask{graph.read(matte),
                                                graph.read(source.alpha ? source.alpha : fill(graph, matte.size, 1)),
                                                graph.write_like(matte), 0});
        case Matte::Kind::key: {
            const kernels::Float3 hue = kernels::normalize(kernels::Float3{values[0], values[1], values[2]} -
                                                           (values[0] + values[1] + values[2]) / 3);
            return graph.run(
                kernels::SelectUnkeyed{graph.read(matte), graph.read(source.color), graph.write_like(matte), hue});
        }
        case Matte::Kind::depth:
            return graph.run(kernels::SelectRange{graph.read(matte), graph.read(passes[PassName::depth]),
                                                  graph.write_like(matte), values[0], values[1]});
        case Matte::Kind::motion:
            if (!passes[PassName::motion]) return matte;
            return graph.run(kernels::CoverMask{graph.read(matte), graph.read(motion_matte(graph, side, passes)),
                                                graph.write_like(matte), 0});
        case Matte::Kind::nodes:
            return node_ids ? select_ids(graph, matte, node_ids, wanted()) : matte;
        case Matte::Kind::tracked:
        case Matte::Kind::hud:
            return matte;
        case Matte::Kind::picture:
            break;
    }
    return mask_from(graph, added.picture, matte.size, matte, side.window);
}

/// Fills in `things`, and returns them all as one matte, which has no seam where two of them touch.
Texture add_things(Graph& graph, const SideInputs& side, Texture picture, Mattes& mattes) {
    std::vector<Texture> fields;
    Size cells;
    for (const Matte& matte : side.mattes) {
        if (matte.kind != Matte::Kind::tracked) continue;
        fields.push_back(matte.field.size.width > 0 ? crop(graph, read_planes(graph, matte.field, 0, 1), side.window)
                                                    : Texture{});
        const Size part = side.window ? side.window->size : Size{1, 1};
        const Size whole = side.window ? side.window->whole : Size{1, 1};
        cells = {std::max(matte.field_cells * part.width / whole.width, 1),
                 std::max(matte.field_cells * part.height / whole.height, 1)};
    }
    const auto finished = [&](Texture field) {
        if (!field) return fill(graph, picture.size, 0);
        return side.matte_edges == MatteEdges::raw ? raw_matte(graph, field, picture.size)
                                                   : refined_matte(graph, field, cells, picture);
    };
    Texture all;
    for (const Texture& field : fields) {
        Texture rival;
        for (const Texture& other : fields) rival = &other != &field ? either(graph, rival, other) : rival;
        mattes.things.push_back(
            finished(field && rival ? graph.run(kernels::YieldToRival{graph.read(field), graph.read(rival),
                                                                      graph.write_like(field), FieldCoding::zero / 255})
                                    : field));
        all = either(graph, all, field);
    }
    if (fields.size() == 1) return mattes.things.front();
    return fields.empty() ? Texture{} : finished(all);
}

Texture number_things(Graph& graph, const std::vector<Texture>& things) {
    Texture ids = fill(graph, things.front().size, 0);
    float number = 0;
    for (const Texture thing : things)
        ids = graph.run(kernels::NumberThing{graph.read(ids), graph.read(thing), graph.write_like(ids), ++number});
    return ids;
}

}  // namespace

Texture Mattes::select(Graph& graph, Texture ids, const std::vector<float>& wanted, Size size) const {
    Texture found = fill(graph, size, 0);
    if (ids == thing_ids) {
        // The things' own mattes have the soft edges that their numbers lack.
        for (std::size_t index = 0; index < things.size(); ++index) {
            if (std::ranges::count(wanted, static_cast<float>(index + 1)) > 0) found = add(graph, found, things[index]);
        }
        return ramp(graph, found, 1, 0);
    }
    found = select_ids(graph, found, channel(graph, resample(graph, ids, size, Sampling::point), 0),
                       graph.upload(std::make_shared<const std::vector<float>>(wanted)));
    return picture ? antialiased_matte(graph, found, resample(graph, picture, size)) : found;
}

Mattes make_mattes(Graph& graph, const SideInputs& side, const Image& source, PerPass<Texture>& passes,
                   Texture node_ids, Texture hud) {
    const Size size = source.color.size;
    Mattes mattes{.picture = side.matte_edges == MatteEdges::soft ? source.color : Texture{}};
    if (side.mattes.empty()) return mattes;
    const Texture things = add_things(graph, side, source.color, mattes);
    mattes.is_estimated = static_cast<bool>(things);
    if (things && !passes[PassName::id]) passes[PassName::id] = mattes.thing_ids = number_things(graph, mattes.things);

    const Texture none = fill(graph, size, 0);
    mattes.all = none;
    auto thing = mattes.things.begin();
    for (const Matte& added : side.mattes) {
        const bool is_by_ids = added.kind == Matte::Kind::ids || (added.kind == Matte::Kind::nodes && node_ids);
        Texture own;
        if (added.kind == Matte::Kind::tracked) {
            own = *thing++;
        } else if (added.kind == Matte::Kind::hud) {
            own = hud ? hud : none;
            mattes.all = either(graph, mattes.all, own);
        } else if (is_by_ids && (mattes.picture || mattes.thing_ids)) {
            own = mattes.select(graph, added.kind == Matte::Kind::ids ? passes[PassName::id] : node_ids, added.values,
                                size);
            mattes.all = ramp(graph, add(graph, mattes.all, own), 1, 0);
        } else {
            const bool is_first = mattes.all == none;
            mattes.all = add_matte(graph, mattes.all, added, side, source, passes, node_ids);
            own = is_first ? mattes.all : add_matte(graph, none, added, side, source, passes, node_ids);
        }
        mattes.each.push_back(own);
        if (!added.name.empty()) mattes.named[added.name] = either(graph, mattes.named[added.name], own);
    }
    mattes.all = mattes.all == none && things ? things : either(graph, mattes.all, things);
    return mattes;
}

}  // namespace daub

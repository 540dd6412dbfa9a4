#include "kernels/mattes/spotlight.h"

#include <algorithm>
#include "engine/filters/shared/body.h"
#include "engine/filters/shared/selection.h"
#include "engine/frame/movement.h"
#include "engine/ops/channels.h"
#include "engine/ops/fill_holes.h"
#include "engine/ops/resample.h"
#include "engine/ops/stencils.h"
#include "engine/picture/unpack.h"

namespace daub::filters {
namespace {

const SelectionOptions selection("Who stays sharp and lit; what moves, if the input has no matte");
const Option radius = number_option("blur", 14, {0, 512}, "The radius of the background's blur, in pixels");
const Option darkness =
    number_option("darkness", 0.55, {0, 1}, "How much of its brightness the background loses away from the light");
const Option saturation = number_option("saturation", 0.6, {0, 2}, "The saturation of the background; 1 leaves it");
const Option lift =
    number_option("lift", 0.45, {0, 8}, "How much the characters' shadows and middle tones are brightened");
const Option pool = number_option("pool", 1, {0, 16}, "The size of the pool of light round the characters; 0 is none");
const Option light = vector_option("light", {1.03, 1, 0.95}, {0, 4}, "The colour of the light");
const Option shade = vector_option("shade", {0.84, 0.95, 1.2}, {0, 4}, "The colour of the dark background");

/// The characters are taken out first, so that none of their colour spreads into a halo.
Texture defocus(Graph& graph, Texture picture, Texture matte, float pixels) {
    constexpr float widest_disc = 6;
    constexpr float margin_heights = 0.002f;
    if (pixels < 0.25f) return picture;
    Texture small = picture;
    for (; pixels > widest_disc && small.size.height > 1; pixels /= 2)
        small = resample(graph, small, divided(small.size, 2), Sampling::area);
    const float margin = std::max(margin_heights * static_cast<float>(small.size.height), 0.7f);
    const Texture visible =
        ramp(graph, blur_both(graph, resample(graph, matte, small.size, Sampling::area), margin), -20, 1.1f);
    const Texture stage = decode_srgb(graph, fill_holes(graph, small, visible));
    const Texture blurred =
        graph.run(kernels::DiscBlur{graph.read(stage, rows_within(pixels + 0.5f)), graph.write_like(stage), pixels});
    return resample(graph, encode_srgb(graph, blur_both(graph, blurred, 0.12f * pixels)), picture.size);
}

/// Tracked things get a pool each.
Texture light_pools(Pass& pass, Texture matte) {
    constexpr int rows = 135;
    Graph& graph = pass.graph;
    const Size size = with_rows(pass.size, rows);
    const Mattes& mattes = *pass.moment.mattes;
    const bool are_things =
        mattes.things.size() > 1 && mattes.things.size() == mattes.each.size() && !pass.moment.side->inverts_matte;
    Texture lit;
    for (const Texture thing : are_things ? mattes.things : std::vector{matte}) {
        const Texture selected = are_things ? multiply(graph, resample(graph, thing, pass.size), matte) : matte;
        lit = graph.run(kernels::LightPool{graph.read(lit), graph.read(moments_of(graph, selected), Rows::anywhere()),
                                           graph.write(size, 1), canvas_of(size, pass.size), pass.number(pool)});
    }
    return resample(graph, lit, pass.size);
}

void record(Pass& pass) {
    Graph& graph = pass.graph;
    const Texture picture = pass.input();
    // While the characters are only hidden the stage stays dark, or it would flash. A shot without them is left alone.
    const std::vector<Matte>& given = pass.moment.side->mattes;
    if (!given.empty() && std::ranges::all_of(given, &Matte::is_in_other_shot)) return pass.finish(picture);
    const Texture matte = selection.read(pass);
    pass.finish(
        graph.run(kernels::Spotlight{.out = graph.write(pass.size, 3),
                                     .in = graph.read(picture),
                                     .matte = graph.read(matte),
                                     .background = graph.read(defocus(graph, picture, matte, pass.number(radius))),
                                     .pool = graph.read(light_pools(pass, matte)),
                                     .light = pass.triple(light),
                                     .shade = pass.triple(shade),
                                     .lift = pass.number(lift),
                                     .darkness = pass.number(darkness),
                                     .saturation = pass.number(saturation)}));
}

}  // namespace

Filter spotlight_filter() {
    return {.name = "spotlight",
            .summary = "Keeps the selection sharp and lit, while the rest darkens and falls out of focus",
            .example = "spotlight source dest -blur 20*$px -darkness .7",
            .options = {selection.matte, selection.ids, selection.id, radius, darkness, saturation, lift, pool, light,
                        shade},
            .guesses_matte = true,
            .record = record};
}

}  // namespace daub::filters

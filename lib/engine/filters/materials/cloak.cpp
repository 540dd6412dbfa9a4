#include "kernels/materials/cloak.h"

#include "engine/filters/materials/parts/backdrop.h"
#include "engine/filters/shared/body.h"
#include "engine/filters/shared/selection.h"
#include "engine/frame/movement.h"
#include "engine/frame/surfaces.h"
#include "engine/ops/channels.h"
#include "engine/ops/fill_holes.h"
#include "engine/ops/stencils.h"

namespace daub::filters {
namespace {

const SelectionOptions selection;
const Option normal = pass_option("normal", false, "Bends the background; without it the matte is inflated");
const Option motion = pass_option("motion", true, "Keeps the remembered background in place");
const Option plate = optional_texture_option(
    "plate", "The picture without the characters; else that is filled in from around them and from earlier frames");
const Option amount = number_option("amount", 1, {0, 1}, "How far the body is cloaked; 0 is solid and 1 is glass");
const Option scale = number_option("scale", 24, {-4096, 4096}, "Pixels that the background moves at the rim");
const Option bias =
    vector_option("bias", {0, 0}, {-4096, 4096}, "Pixels that the background moves all over the body, in x and y");
const Option tint = vector_option("tint", {0.9, 0.98, 1.06}, {0, 16}, "Multiplies the background that shows through");
const Option bloom = number_option("bloom", 0.5, {0, 16}, "How brightly the rim glows");
const Option glow = vector_option("glow", {0.45, 0.8, 1}, {0, 16}, "The colour of the rim's glow");

const Option look = choice_option("look", {"auto", "plain", "detailed"},
                                  "detailed inflates a round body, covers the matte's rim and keeps texture in the "
                                  "filled background; auto is detailed for a tracked or guessed matte");

void record(Pass& pass) {
    Graph& graph = pass.graph;
    const bool is_detailed =
        pass.choice(look) == "auto" ? pass.moment.mattes->is_estimated : pass.choice(look) == "detailed";
    const auto height = static_cast<float>(pass.size.height);
    const Texture picture = pass.input();
    Texture matte = selection.read(pass);
    Texture normals = as_color(graph, pass.data(normal));
    if (is_detailed) {
        // Whatever of the character the matte misses would stay as a solid outline.
        constexpr float rim_heights = 0.003f;
        constexpr float relief = 0.35f;
        matte = ramp(graph, blur_both(graph, matte, std::max(rim_heights * height, 1.f)), 5, -0.3f);
        if (!normals) normals = inflate_body(pass, matte, relief, true).normal;
    }
    const float swelling = std::max(height / 90, 1.f);
    const Texture moved = motion_at(graph, pass.image(motion).color, pass.size);
    const Texture background = pass.image(plate).color ? pass.texture(plate)
                               : is_detailed           ? textured_backdrop(pass, picture, matte, moved)
                                                       : smooth_backdrop(pass, picture, matte, moved);
    // The lean is at most 1, and a tap takes in one more pixel.
    const kernels::Float2 shift = pass.pair(bias);
    const Near refracted{matte, std::abs(pass.number(scale)) + std::max(std::abs(shift.x), std::abs(shift.y)) + 2};
    pass.finish(graph.run(kernels::Cloak{
        graph.write(pass.size, 3), graph.read(picture), graph.read_near(background, refracted, Rows::anywhere()),
        graph.read(matte), graph.read_near(normals, Near{matte}),
        graph.read_near(normals ? Texture{} : blur_both(graph, matte, swelling), Near{matte, 1}, Rows::within(1)),
        lens_of(pass.moment.side->camera, pass.size).to_view, shift, pass.triple(tint),
        pass.triple(glow) * pass.number(bloom), 1.3f * swelling, pass.number(scale), pass.number(amount)}));
}

}  // namespace

Filter cloak_filter() {
    return {.name = "cloak",
            .summary = "Shows the background through the selection, bent by its normals",
            .example = "cloak source dest -amount .8 -glow 1,.5,.2",
            .options = {selection.matte, selection.ids, selection.id, normal, motion, plate, amount, scale, bias, tint,
                        bloom, glow, look},
            .uses_camera = true,
            .remembers = true,
            .guesses_matte = true,
            .sparing = true,
            .adds = true,
            .record = record};
}

}  // namespace daub::filters

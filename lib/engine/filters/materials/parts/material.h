#pragma once

#include "engine/filters/shared/selection.h"
#include "engine/filters/shared/surface_options.h"
#include "kernels/lighting/models.h"

namespace daub {

/// The light that a material is shown in.
struct LightPairOptions {
    Option direction1 =
        vector_option("lightDir1", {-0.6, 0.7, 0.45}, {-1e6, 1e6}, "The direction towards the key light");
    Option color1 = vector_option("lightColor1", {1, 0.94, 0.84}, {0, 64}, "The key light's linear colour");
    Option direction2 =
        vector_option("lightDir2", {0.85, 0.1, -0.1}, {-1e6, 1e6}, "The direction towards the second light");
    Option color2 = vector_option("lightColor2", {0.25, 0.33, 0.45}, {0, 64}, "The second light's linear colour");
    Option space =
        choice_option("space", {"camera", "world"},
                      "The space of the lights' directions; the camera's +X is right, +Y up and +Z behind it");
    Option ambient =
        vector_option("ambient", {0.22, 0.25, 0.3}, {0, 64}, "The colour of the light that comes from all around");

    [[nodiscard]] kernels::LightPair read(const Pass& pass) const;
    /// Puts these, and those of the surface and the selection, around a material's own.
    [[nodiscard]] std::vector<Option> with(const SelectionOptions& selection, const SurfaceOptions& surface,
                                           std::initializer_list<Option> own) const;
};

/// The albedo if there is one, and else IN in linear light.
Texture base_color(Pass& pass, const Option& albedo);

/// Textures that follow the selected surfaces from frame to frame.
struct Anchors {
    Texture places;  ///< for patterns: at first the position in the world
    Texture lag;     ///< against the velocity, in the world, and a little behind it
    Texture solid;   ///< 1 where the others hold
};
Anchors follow_surfaces(Pass& pass, const SurfaceOptions::Textures& surfaces, Texture matte, const Option& motion);

}  // namespace daub

// What can be told of characters from their matte alone.
#pragma once

#include "engine/filters/shared/surface_options.h"

namespace daub {

/// One pixel, for `kernels::Extent`.
Texture moments_of(Graph& graph, Texture matte);

/// One pixel: the characters' height in frame heights. It changes slowly in a filter that `remembers`.
Texture stature_of(Pass& pass, Texture matte, bool remembers);

/// A depth and normals for the matte blown up like a balloon, with `relief` of the picture's detail pressed into it.
SurfaceOptions::Textures inflate_body(Pass& pass, Texture matte, float relief, bool remembers);

/// IN, for a material to be laid over. A soft edge that daub has made itself loses the old colour.
Texture beneath_material(Pass& pass, Texture matte, const SurfaceOptions::Textures& body);

/// The surface that a material lies on: the G-buffer's if there is one, and else the inflated matte.
struct BodyOptions {
    SurfaceOptions surface{
        pass_option("depth", false,
                    "How far each pixel's surface is from the camera; without it the matte is inflated"),
        pass_option("normal", false, "Which way the surfaces face, in the world")};
    Option relief =
        number_option("relief", 1, {0, 16}, "How deeply the picture's detail is pressed into an inflated matte");

    SurfaceOptions::Textures read(Pass& pass, Texture matte, bool remembers) const;
};

}  // namespace daub

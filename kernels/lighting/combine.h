#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/surface.h"
#include "kernels/lighting/models.h"

namespace daub::kernels::inline DAUB_ISA {

/// Space Marine's combiner, in linear light.
struct Combine {
    Output out;
    GBuffer gbuffer;
    Input picture;
    Input albedo;
    Input diffuse;
    Input specular;
    Input occlusion;
    Input characters;
    Float3 up;  ///< in view space, times how much the ambient light comes from above
    Float3 open_ambient;
    Float3 deep_ambient;
    Float3 sky;
    float specular_scale;
    float environment_saturation;
    float character_saturation;
    LightPair fill;  ///< the first is only diffuse, and the second only specular
    float fill_power;

    DAUB_INLINE void operator()(Pixel p) const {
        const Surface surface = gbuffer.at(p);
        const Vec3 color = albedo.rgb(p);
        const Vec3 light = diffuse.rgb(p);
        const F brightness = luminance(light);
        const F character = characters ? saturate(characters.at(p, 0)) : F(0.f);

        const F open =
            (occlusion ? saturate(occlusion.at(p, 0)) : F(1.f)) * (1.f - 0.5f * (length(up) - dot(surface.normal, up)));
        const F grey = luminance(color);
        const Vec3 unlit =
            mix(deep_ambient, open_ambient, open) *
            mix(Vec3{grey, grey, grey}, color, mix(environment_saturation, character_saturation, character));
        // The highlight takes the colour of the diffuse light.
        const Vec3 highlight =
            light * (specular ? specular.at(p, 0) * specular_scale / max(brightness, 1e-6f) : F(0.f));
        const F glint = any(character > 0.f)
                            ? specular_term(surface.normal, to_lanes(fill.directions[1]), surface.to_eye, fill_power)
                            : F(0.f);
        const Vec3 filled =
            color * fill.colors[0] * saturate(dot(surface.normal, fill.directions[0])) + fill.colors[1] * glint;
        const Vec3 lit = color * light + highlight + unlit + filled * (character * saturate(1.f - brightness));
        out.set(p, select(surface.depth < sky_depth, lit, picture.rgb(p) * sky));
    }
};
DAUB_PIXEL_KERNEL(Combine)

}  // namespace daub::kernels::inline DAUB_ISA

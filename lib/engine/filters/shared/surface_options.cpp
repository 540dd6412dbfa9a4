#include "engine/filters/shared/surface_options.h"

#include "engine/frame/surfaces.h"
#include "engine/ops/channels.h"

namespace daub {

SurfaceOptions::Textures SurfaceOptions::read(Pass& pass) const {
    const SideInputs& side = *pass.moment.side;
    if (const auto& stored = side.passes[PassName::normal];
        stored && !stored->coding.view_space && !side.camera_is_placed) {
        pass.moment.notify(
            "the camera's place is not known, so the normals are taken to be in view space; if they are the world's, "
            "give --camera FILE.json or --pass normal=derive");
    }
    return {pass.data(depth), as_color(pass.graph, pass.data(normal)), lens_of(pass.moment.side->camera, pass.size)};
}

}  // namespace daub

#include "engine/frame/surfaces.h"

#include "engine/ops/crop.h"
#include "engine/picture/unpack.h"
#include "kernels/gbuffer/decode.h"
#include "kernels/gbuffer/derive.h"
#include "kernels/gbuffer/steps.h"

namespace daub {

namespace {

static_assert(kernels::sky_depth == background_depth);

/// Only albedo is averaged when the size changes: between two surfaces there is no normal or id.
Texture read_values(Graph& graph, PassName name, const Frame& frame, PassCoding coding, Size size,
                    const std::optional<Window>& window) {
    if (frame.picture.size.width == 0) return {};
    HalfSizes halves;
    const Texture stored = unpack_values(graph, frame, Content::data, &halves).color;
    const Sampling sampling = name == PassName::albedo ? Sampling::area : Sampling::point;
    const Texture fitted = halves.resample(graph, crop(graph, stored, window, sampling), size, sampling);
    const bool whole = name == PassName::id && frame.picture.format.sample != SampleType::f32;
    kernels::ScaleAndBias kernel{.in = graph.read(fitted), .out = graph.write(size, channels_of(name)), .whole = whole};
    Triple growth{1.0 * size.width / stored.size.width, 1.0 * size.height / stored.size.height, 1};
    if (window) {
        growth[0] *= 1.0 * window->whole.width / window->size.width;
        growth[1] *= 1.0 * window->whole.height / window->size.height;
    }
    for (int channel = 0; channel < 3; ++channel) {
        const double unit = name == PassName::motion ? growth[channel] : 1;
        kernel.scale[channel] = static_cast<float>(coding.scale[channel] * unit);
        kernel.bias[channel] = static_cast<float>(coding.bias[channel] * unit);
    }
    return graph.run(kernel);
}

/// Depth that went through a video has few levels, and the normals of their terraces would all face the camera.
Texture smooth_steps(Graph& graph, Texture values, double step) {
    constexpr int widest = 16;
    // Compression adds about as much again to the rounding.
    constexpr double steps_tolerated = 5;
    for (const int reach : {1, 2, 4, 8, widest, 4, 1}) {
        for (const auto& [dx, dy] : {std::pair(reach, 0), std::pair(0, reach)}) {
            values = graph.run(kernels::SmoothSteps{graph.read(values, Rows::within(dy)), graph.write_like(values), dx,
                                                    dy, static_cast<float>(steps_tolerated * step)});
        }
    }
    return values;
}

/// Motion is measured in the whole input, so a window's own adds to it.
Texture with_window_motion(Graph& graph, Texture motion, const std::optional<Window>& window) {
    if (!motion || !window || (window->step_x == 0 && window->step_y == 0)) return motion;
    const kernels::Float2 scale = growth(window->size, motion.size);
    return graph.run(kernels::ScaleAndBias{
        .in = graph.read(motion),
        .out = graph.write_like(motion),
        .scale = {1, 1, 1},
        .bias = {scale.x * static_cast<float>(window->step_x), scale.y * static_cast<float>(window->step_y), 0}});
}

Texture decode_depth(Graph& graph, const StoredPass& pass, const Camera& camera, Size size,
                     const std::optional<Window>& window) {
    const PassCoding& coding = pass.coding;
    const Size stored = window ? window->size : pass.frame.orientation.upright(pass.frame.picture.size);
    Texture values = read_values(graph, PassName::depth, pass.frame, coding, stored, window);
    if (coding.step > 0) values = smooth_steps(graph, values, coding.step);
    const Texture depth =
        graph.run(kernels::DecodeDepth{graph.read(values), graph.write(stored, 1), lens_of(camera, stored),
                                       static_cast<kernels::DecodeDepth::Kind>(coding.depth),
                                       static_cast<float>(coding.near), static_cast<float>(coding.far)});
    return stored == size ? depth
                          : graph.run(kernels::ResizeDepth{graph.read(depth, Rows::anywhere()), graph.write(size, 1)});
}

Texture decode(Graph& graph, PassName name, const StoredPass& pass, const kernels::Lens& lens, Size size,
               const std::optional<Window>& window) {
    const PassCoding& coding = pass.coding;
    const Texture values = read_values(graph, name, pass.frame, coding, size, window);
    if (name == PassName::normal || (name == PassName::position && coding.view_space)) {
        const kernels::Matrix3 rotation = coding.view_space ? lens.to_world : lens_of({}, size).to_world;
        const bool unit = name == PassName::normal;
        return graph.run(kernels::ToWorld{graph.read(values), graph.write(size, 3), rotation,
                                          unit ? kernels::Float3{} : lens.position, unit});
    }
    if (name == PassName::motion && coding.forward) {
        const Texture previous =
            pass.previous ? read_values(graph, name, *pass.previous, coding, size, window) : Texture{};
        return graph.run(
            kernels::ReverseMotion{graph.read(values), graph.read(previous, Rows::anywhere()), graph.write(size, 2)});
    }
    return values;
}

}  // namespace

kernels::Lens lens_of(const Camera& camera, Size size) {
    const auto across = [&](int axis) { return narrow({camera.right[axis], camera.up[axis], camera.back[axis]}); };
    const double focal_x = size.width / (2 * camera.half_width);
    const double focal_y = camera.half_height > 0 ? size.height / (2 * camera.half_height) : focal_x;
    return {.to_world = {across(0), across(1), across(2)},
            .to_view = {narrow(camera.right), narrow(camera.up), narrow(camera.back)},
            .position = narrow(camera.position),
            .middle = {static_cast<float>(size.width * (0.5 + camera.shift[0])),
                       static_cast<float>(size.height * (0.5 + camera.shift[1]))},
            .focal = {static_cast<float>(focal_x), static_cast<float>(focal_y)}};
}

kernels::Matrix3 facing(kernels::Float3 forward, kernels::Float3 world_up, float degrees) {
    using kernels::Float3;
    const Float3 back = length(forward) > 1e-12f ? normalize(forward) * -1.f : world_up;
    // Seen from straight above, the top is away from a camera at rest.
    const Float3 top = kernels::abs(dot(back, world_up)) > 0.999f ? Float3{0, world_up.z, -world_up.y} : world_up;
    const Float3 right = normalize(cross(top, back));
    const Float3 turned =
        right * kernels::cos_turns(degrees / 360) + cross(back, right) * kernels::sin_turns(degrees / 360);
    return {turned, cross(back, turned), back};
}

Texture normals_from_depth(Graph& graph, Texture depth, const kernels::Lens& lens) {
    return graph.run(kernels::NormalFromDepth{graph.read(depth, Rows::within(2)), graph.write(depth.size, 3), lens});
}

Texture camera_motion(Graph& graph, const SideInputs& side, Texture depth) {
    return graph.run(kernels::MotionFromCameras{graph.read(depth), graph.write(depth.size, 2),
                                                lens_of(side.camera, depth.size),
                                                lens_of(*side.previous_camera, depth.size)});
}

PerPass<Texture> unpack_passes(Graph& graph, const SideInputs& side, Size size) {
    using enum PassName;
    const kernels::Lens lens = lens_of(side.camera, size);
    PerPass<Texture> passes;
    for (const PassName name : all_passes) {
        if (!side.passes[name]) continue;
        passes[name] = name == depth ? decode_depth(graph, *side.passes[name], side.camera, size, side.window)
                                     : decode(graph, name, *side.passes[name], lens, size, side.window);
    }
    passes[motion] = with_window_motion(graph, passes[motion], side.window);
    if (!passes[depth] && passes[position] && side.camera_is_placed) {
        passes[depth] = graph.run(kernels::DepthFromPosition{graph.read(passes[position]), graph.write(size, 1), lens});
    }
    return passes;
}

void derive_passes(Graph& graph, const SideInputs& side, PerPass<Texture>& passes) {
    using enum PassName;
    const Texture z = passes[depth];
    if (!z) return;
    const kernels::Lens lens = lens_of(side.camera, z.size);
    if (!passes[normal]) passes[normal] = normals_from_depth(graph, z, lens);
    if (!passes[position])
        passes[position] = graph.run(kernels::PositionFromDepth{graph.read(z), graph.write(z.size, 3), lens});
    if (!passes[motion] && side.previous_camera && !side.estimates_motion)
        passes[motion] = camera_motion(graph, side, z);
}

}  // namespace daub

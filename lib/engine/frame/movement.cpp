#include "engine/frame/movement.h"

#include <algorithm>

#include "engine/frame/flow.h"
#include "engine/frame/surfaces.h"
#include "engine/ops/channels.h"
#include "engine/ops/fill_holes.h"
#include "engine/ops/resample.h"
#include "engine/ops/stencils.h"
#include "kernels/mattes/regions.h"
#include "kernels/motion/moving.h"
#include "kernels/motion/pyramid.h"

namespace daub {

namespace {

constexpr int sample_rows = 36;
constexpr int guess_count = 48;
constexpr int refinements = 3;

kernels::Float2 per_height(Size size) {
    const float scale = 1 / static_cast<float>(size.height);
    return {scale, scale};
}

}  // namespace

kernels::Canvas canvas_of(Size size, Size frame) {
    const auto width = static_cast<float>(size.width);
    const auto height = static_cast<float>(size.height);
    return {{width / 2, height / 2},
            {width * static_cast<float>(frame.height) / static_cast<float>(frame.width), height}};
}

Texture motion_at(Graph& graph, Texture motion, Size size) {
    if (motion.size == size) return motion;
    return graph.run(kernels::ScaleFlow{graph.read(resample(graph, motion, size, Sampling::point)),
                                        {},
                                        graph.write(size, 2),
                                        growth(motion.size, size)});
}

Buffer<kernels::Guess> overall_movement(Graph& graph, Texture motion, Texture matte, Texture depth) {
    const Size size = with_rows(motion.size, sample_rows);
    const auto sparse = [&](Texture texture) { return graph.read(resample(graph, texture, size, Sampling::point)); };
    const Texture samples = graph.run(kernels::MotionSamples{sparse(motion), sparse(matte), sparse(depth),
                                                             graph.write(size, 3), per_height(motion.size)});
    const auto grid = [&] { return kernels::SampleGrid{graph.read(samples), canvas_of(size, motion.size)}; };
    const auto guesses = graph.buffer<kernels::Guess>(guess_count);
    graph.run(kernels::GuessMovement{grid(), graph.write(guesses)}, guess_count);
    auto best = graph.buffer<kernels::Guess>(1);
    graph.run(kernels::BestGuess{graph.read(guesses), graph.write(best)}, 1);
    for (int round = 0; round < refinements; ++round) {
        const auto sums = graph.buffer<kernels::NormalEquations>(size.height);
        graph.run(kernels::SumMovement{grid(), graph.read(best), graph.write(sums)}, size.height);
        best = graph.buffer<kernels::Guess>(1);
        graph.run(kernels::SolveMovement{graph.read(sums), graph.write(best)}, 1);
    }
    return best;
}

Texture motion_matte(Graph& graph, const SideInputs& side, const PerPass<Texture>& passes) {
    const Texture motion = passes[PassName::motion];
    const Texture depth = passes[PassName::depth];
    // A renderer gives the first frame motion too, but nothing says how much of it is the camera's.
    if (side.is_first_camera) return fill(graph, motion.size, 0);
    const bool by_cameras = depth && side.previous_camera;
    const bool exact = by_cameras && side.passes[PassName::motion];
    const Size size = exact ? motion.size : with_rows(motion.size, 270);
    const auto fitted = [&](Texture texture) { return graph.read(resample(graph, texture, size, Sampling::point)); };
    const Texture own = graph.run(kernels::OwnMotion{
        fitted(motion), fitted(by_cameras ? camera_motion(graph, side, depth) : Texture{}), fitted(depth),
        graph.read(by_cameras ? Buffer<kernels::Guess>{} : overall_movement(graph, motion, {}, depth)),
        graph.write(size, 3), canvas_of(size, motion.size), per_height(motion.size)});
    Texture parallax;
    Texture scene;
    if (!by_cameras) {
        const Texture counted = resample(graph, channel(graph, own, 2), with_rows(size, sample_rows), Sampling::area);
        if (!depth) scene = resample(graph, blur_both(graph, counted, 1), size);
        const Texture sparse = resample(graph, own, with_rows(size, sample_rows), Sampling::point);
        parallax = resample(
            graph, graph.run(kernels::LocalParallax{graph.read(sparse, Rows::anywhere()), graph.write_like(sparse)}),
            size);
    }
    const Texture moving = graph.run(kernels::SelectMoving{graph.read(own), graph.read(parallax), graph.read(scene),
                                                           graph.write(size, 1), exact ? 0.0007f : 0.002f, 3.5f});
    // Even exact passes disagree along silhouettes, where one is anti-aliased and the other is not.
    const float speck = exact ? 1.6f : 0.009f * static_cast<float>(size.height);
    const Texture soft = resample(graph, blur_both(graph, moving, speck), motion.size);
    return graph.run(kernels::FirmUp{graph.read(soft), graph.write_like(soft)});
}

Texture likely_characters(Graph& graph, Texture moving, Texture motion, Memory* memory, double elapsed) {
    constexpr int lasting_rows = 135;
    constexpr int region_rows = 45;
    constexpr double half_life = 0.08;
    const Size size = with_rows(moving.size, lasting_rows);
    Texture lasting = resample(graph, moving, size, Sampling::area);
    if (memory != nullptr) {
        const float keep = kernels::exp2(static_cast<float>(-elapsed / half_life));
        const Texture before = warp(graph, memory->recall("moving", size, 1), motion_at(graph, motion, size));
        lasting = add(graph, lasting, before, 1 - keep, keep);
        memory->remember("moving", lasting);
    }
    const Texture solid = blur_both(graph, lasting, 0.012f * static_cast<float>(size.height));
    const Texture cells = resample(graph, solid, with_rows(size, region_rows), Sampling::area);
    const int count = cells.size.width * cells.size.height;
    const Texture kept = graph.texture(cells.size, 1);
    graph.run(kernels::KeepLargestRegions{graph.read(cells), graph.write(graph.buffer<kernels::RegionTally>(count)),
                                          graph.write(kept)},
              1);
    const Texture near_kept = ramp(graph, resample(graph, blur_both(graph, kept, 1), size), 5, -0.25f);
    const Texture soft = resample(graph, multiply(graph, solid, near_kept), moving.size);
    return graph.run(kernels::FirmUp{graph.read(soft), graph.write_like(soft)});
}

}  // namespace daub

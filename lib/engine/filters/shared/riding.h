#pragma once

#include "engine/filters/pass.h"
#include "kernels/steady/patches.h"

// What filters share whose marks ride the motion.
namespace daub {

struct Ride {
    Texture motion;
    kernels::Float2 to_own_pixels;  ///< from its values to pixels of OUT
    bool is_estimated;
};

/// A motion pass at a size, by default the small one at which flow is found.
Ride ride_of(Pass& pass, const Option& motion, std::optional<Size> size = {});

/// Adds this frame's movement as a whole to that remembered, for a pattern that repeats after `period` pixels.
Buffer<kernels::Drift> follow_drift(Pass& pass, const Ride& ride, kernels::Float2 period);

struct RidingPatches {
    Buffer<kernels::Drift> drift;
    Buffer<kernels::Float2> slips;
    kernels::PatchGrid grid;

    [[nodiscard]] kernels::Patches read(Graph& graph) const { return {graph.read(drift), graph.read(slips), grid}; }
};

/// Moves the remembered patches of OUT, which lie `spacing` pixels apart.
RidingPatches follow_patches(Pass& pass, const Ride& ride, int spacing);

}  // namespace daub

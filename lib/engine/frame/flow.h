#pragma once

#include "engine/frame/state.h"
#include "engine/ops/half_sizes.h"

namespace daub {

struct Flow {
    Texture motion;   ///< at the picture's size; zero in the first frame and at a cut
    Texture tracked;  ///< the same values at the size that they were found at; nothing in the first frame
    Texture cut;      ///< one pixel, 1 if the picture does not follow from the one before; nothing in the first frame
    Texture luma;     ///< what was tracked, at that size, and the same of the frame before
    Texture luma_before;
};

struct FlowWanted {
    bool motion = false;
    bool cut = false;
};

/// Optical flow from a picture to the one before, and to nothing earlier. Cuts alone cost a small part of it.
Flow estimate_flow(Graph& graph, Texture picture, const HalfSizes& halves, Memory& memory, FlowWanted wanted);

/// One channel of another frame, brought to this one along the flow that leads there. Both have one size.
Texture warp(Graph& graph, Texture other, Texture flow);

/// The size at which the flow of such a picture is found.
Size tracking_size(Size picture);

/// The flow from one picture of a tracking size to another.
Flow flow_between(Graph& graph, Texture picture, Texture other, FlowWanted wanted);

}  // namespace daub

#pragma once

#include "engine/filters/paint/parts/stroke_guides.h"
#include "engine/filters/pass.h"

namespace daub {

/// Widths are in pixels. Only the first `count` layers are painted.
struct LayerPlan {
    int count;
    float coarsest_width;
    float elongation;
    float coverage;  ///< how many strokes of a layer lie over a point
    float least_detail;
};
kernels::Layers plan_layers(Size frame, const LayerPlan& plan, std::uint32_t seed);
/// Of the layers that are painted.
int cell_count(const kernels::Layers& layers);

struct StrokeSettings {
    kernels::Layers layers;
    Texture depth;  ///< at OUT's size; may be missing, as may the normals
    Texture normal;
    Texture motion;
    Texture directions;  ///< an artist's; may be missing
    bool follows_edges;
    float angle;    ///< turns
    float scatter;  ///< turns
    float fade_seconds;
    std::uint32_t seed;
    bool is_steady;
};

struct StrokePool {
    Buffer<kernels::Stroke> strokes;
    Buffer<kernels::Pool> pool;
};

/// Recalls the strokes of the frame before, moves them, and retires and lays strokes until they are evenly spread.
/// The caller remembers the result, once it has put it in order.
StrokePool update_strokes(Pass& pass, const StrokeSettings& settings, const StrokeGuides& guides);
void remember_strokes(Pass& pass, StrokePool strokes);

}  // namespace daub

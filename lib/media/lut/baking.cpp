#include "media/lut/baking.h"

#include <optional>

#include "core/error.h"
#include "kernels/dialect/math.h"
#include "media/lut/tables.h"

namespace daub {

namespace {

using Kind = ColorIo::Step::Kind;

std::optional<Lut> own_tables(const std::vector<ColorIo::Step>& steps) {
    Lut lut;
    ColorIo::Step range;
    for (const ColorIo::Step& step : steps) {
        if (step.kind == Kind::other || lut.cube.size.width > 0 ||
            (step.kind == Kind::curves && lut.curves.size.width > 0))
            return std::nullopt;
        Lut::Domain& domain = step.kind == Kind::curves ? lut.curves_domain : lut.cube_domain;
        for (int i = 0; i < 3; ++i) {
            range.scale[i] *= step.scale[i];
            range.offset[i] = range.offset[i] * step.scale[i] + step.offset[i];
            if (!(range.scale[i] > 0)) return std::nullopt;
            domain.low[i] = static_cast<float>(-range.offset[i] / range.scale[i]);
            domain.high[i] = static_cast<float>((1 - range.offset[i]) / range.scale[i]);
        }
        if (step.kind == Kind::curves) lut.curves = make_curves(step.values);
        if (step.kind == Kind::cube) lut.cube = make_cube(step.entries, step.values);
        if (step.kind != Kind::scale) range = {};
    }
    return !steps.empty() && steps.back().kind != Kind::scale ? std::optional(lut) : std::nullopt;
}

Lut sampled(const ColorIo::Transform& transform) {
    // Linear light is sampled from 0 to 256 in even steps of its logarithm, with the offset keeping 0 on the grid.
    constexpr float log_offset = 1.f / 1024;
    const int entries = transform.takes_linear ? 109 : 65;
    Lut lut;
    if (transform.takes_linear) lut = {.log_offset = log_offset, .cube_domain = {{-10, -10, -10}, {8, 8, 8}}};
    std::vector<float> inputs(entries);
    for (int i = 0; i < entries; ++i) {
        const float share = static_cast<float>(i) / static_cast<float>(entries - 1);
        inputs[i] = transform.takes_linear ? kernels::exp2(18 * share - 10) - log_offset : share;
    }
    std::vector<float> values;
    values.reserve(std::size_t{3} * entries * entries * entries);
    for (const float blue : inputs) {
        for (const float green : inputs) {
            for (const float red : inputs) values.insert(values.end(), {red, green, blue});
        }
    }
    transform.apply(values);
    lut.cube = make_cube(entries, values);
    return lut;
}

}  // namespace

Lut lut_from_transform(const ColorIo::Transform& transform) {
    const std::optional<Lut> exact = own_tables(transform.steps);
    return exact ? *exact : sampled(transform);
}

BakedTransform bake_color_transform(const ColorManagement& names, const PixelFormat& format) {
    if (names.colorspace.empty() && format.transfer != Transfer::linear) {
        fail(Fault::usage, "the input is not linear, so OpenColorIO needs its colour space; add --colorspace NAME");
    }
    const ColorIo& io = color_io();
    try {
        ColorIo::Transform transform = io.to_view(names);
        transform.takes_linear = transform.takes_linear && format.sample == SampleType::f32;
        const ColorManagement& used = transform.names;
        return {lut_from_transform(transform),
                fmt::format("colour: '{}' through the view '{}' of the display '{}', by {}", used.colorspace, used.view,
                            used.display, used.config)};
    } catch (const std::runtime_error& error) {
        fail(Fault::usage, "OpenColorIO: {}", error.what());
    }
}

}  // namespace daub

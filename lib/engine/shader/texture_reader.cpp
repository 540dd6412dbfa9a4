#include "engine/shader/texture_reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "engine/shader/formulas.h"
#include "kernels/shader/level_layout.h"

namespace daub::shader {
namespace {

/// GPUs round a place to 256ths of a texel, so one that misses a texel's edge only by rounding is on it.
constexpr float rounding_margin = 1.f / 512;

constexpr int exponent_shift = 23;
constexpr int exponent_bias = 127;

Number fraction(Number x) { return x - rounded_down(x); }

/// Of whole numbers.
Number modulo(Number index, Number count) { return index - rounded_down((index + 0.5f) / count) * count; }

}  // namespace

Numbers TextureReader::read(int sampler, bool is_levels, int lookup, Number x, Number y) {
    const auto is_it = [&](const Channel& channel) {
        return channel.sampler == sampler && channel.is_levels == is_levels;
    };
    const int channel = static_cast<int>(std::ranges::find_if(channels, is_it) - channels.begin());
    if (channel == kernels::shader_channels)
        subject_.module.source.refuse(0,
                                      fmt::format("the shader reads over {} textures; split it into passes", channel));
    if (channel == std::ssize(channels)) channels.push_back({sampler, is_levels});
    return builder_.sample({.op = Op::sample, .out = channel, .c = lookup}, x, y);
}

/// Whether it is `fragCoord / iResolution`, or `ivec2(fragCoord)` for texels.
bool TextureReader::is_own_pixel(int sampler, const Numbers& place, bool by_texel) {
    for (int axis = 0; axis < 2; ++axis) {
        const int divisor = by_texel ? -1 : inputs_.result_size(axis).id;
        const Node& node = builder_[place[axis]];
        if (node.op != (by_texel ? Op::to_int : Op::divide) ||
            node.in != std::array{inputs_.pixel[axis].id, divisor, -1})
            return false;
    }
    const Sampling& how = sampling(sampler);
    // `custom` leaves it to the machine to see whether the sizes agree.
    return !how.is_flipped && (how.is_aligned || (subject_.dialect == Dialect::custom && how.edge != Edge::border));
}

Number TextureReader::halved(Number length, Number level) {
    const Number exponent = apply(Op::subtract_int, builder_.bits(exponent_bias), apply(Op::to_int, level));
    return rounded_down(length * apply(Op::shift_left, exponent, exponent_shift));
}

Number TextureReader::size(int sampler, int axis, Number level) {
    const Number whole = inputs_.sampler_size(sampler, axis);
    return level ? apply(Op::max, halved(whole, level), 1.f) : whole;
}

/// `kernels::level_start`, past the margin.
Number TextureReader::level_start(int sampler, Number level) {
    const Number height = inputs_.sampler_size(sampler, 1);
    return (height - halved(height, level)) * 2.f + (level * static_cast<float>(kernels::rows_between_levels) + 1.f);
}

Number TextureReader::last_level(int sampler) {
    const Number longer = apply(Op::max, inputs_.sampler_size(sampler, 0), inputs_.sampler_size(sampler, 1));
    return apply(Op::to_float, apply(Op::subtract_int, apply(Op::shift_right, longer, exponent_shift), exponent_bias));
}

/// `index` holds whole floats.
Numbers TextureReader::texel(int sampler, Numbers index, Number level, Edge edge) {
    Number inside;
    for (int axis = 0; axis < 2; ++axis) {
        Number& at = index[axis];
        const Number count = size(sampler, axis, level);
        if (edge == Edge::repeat) at = modulo(at, count);
        if (edge == Edge::mirror) {
            at = modulo(at, count * 2.f);
            at = apply(Op::min, at, (count * 2.f - 1.f) - at);
        }
        if (edge == Edge::border) {
            const Number within = both(less(-1.f, at), less(at, count));
            inside = inside ? both(inside, within) : within;
        }
        if (axis == 1 && runs_down(sampler)) at = (count - 1.f) - at;
        // The machine holds a read within the whole texture, but not within one level.
        if (level) {
            at = apply(Op::min, apply(Op::max, at, 0.f), count - 1.f);
            at = axis == 0 ? at + 1.f : at + level_start(sampler, level);
        }
        at = apply(Op::to_int, at);
    }
    Numbers parts = read(sampler, static_cast<bool>(level), kernels::by_texel | kernels::one_texel, index[0], index[1]);
    for (Number& part : parts) part = inside ? choose(inside, part, builder_.bits(0)) : part;
    return parts;
}

Numbers TextureReader::nearest(int sampler, const Numbers& place, Number level) {
    const auto index = [&](int axis) {
        return rounded_down(place[axis] * size(sampler, axis, level) + rounding_margin);
    };
    return texel(sampler, {index(0), index(1)}, level, sampling(sampler).edge);
}

Numbers TextureReader::bilinear(int sampler, Numbers place, Number level) {
    const Edge edge = sampling(sampler).edge;
    Number share;
    for (int axis = 0; axis < 2; ++axis) {
        Number& at = place[axis];
        const Number count = size(sampler, axis, level);
        if (edge == Edge::border) {
            const Number within = clamped(apply(Op::min, at, 1.f - at) * count + 0.5f, 0, 1);
            share = share ? share * within : within;
        }
        if (axis == 1 && runs_down(sampler)) at = 1.f - at;
        if (!level) continue;
        if (edge == Edge::repeat) at = fraction(at);
        if (edge == Edge::mirror) at = 1.f - absolute(fraction(at * 0.5f) * 2.f - 1.f);
        const Number start = axis == 0 ? builder_.constant(1) : level_start(sampler, level);
        const Number packed = axis == 0 ? size(sampler, 0, {}) + 2.f : level_start(sampler, last_level(sampler)) + 2.f;
        at = (clamped(at, 0, 1) * count + start) / packed;
    }
    const Numbers parts = read(sampler, static_cast<bool>(level), 0, place[0], place[1]);
    return share ? scaled(parts, share) : parts;
}

Numbers TextureReader::filtered(int sampler, const Numbers& place, Number level) {
    const Sampling& how = sampling(sampler);
    if (!level && is_own_pixel(sampler, place, false)) {
        const auto own = [&](int axis) { return inputs_.centre[axis] / inputs_.result_size(axis); };
        return read(sampler, false, kernels::at_own_pixel, own(0), own(1));
    }
    // There the machine takes the nearest texel itself, by a rule that the released pixels depend on.
    const bool is_point = how.is_point() && (level || subject_.dialect != Dialect::custom);
    const auto at = [&](Number whole) {
        return is_point ? nearest(sampler, place, whole) : bilinear(sampler, place, whole);
    };
    if (!level) return at({});
    const Number held = apply(Op::min, apply(Op::max, level, 0.f), last_level(sampler));
    if (how.filter != TexelFilter::mipmap) return at(-rounded_down(0.5f - held));
    const Number lower = rounded_down(held);
    const Numbers finer = at(lower);
    const Numbers coarser = at(apply(Op::min, lower + 1.f, last_level(sampler)));
    return each_part({finer, coarser}, [&](Number a, Number b, Number) { return (b - a) * (held - lower) + a; });
}

Numbers TextureReader::fetched(int sampler, const Numbers& place, Number level) {
    const bool is_own = !level && is_own_pixel(sampler, place, true);
    if (subject_.dialect == Dialect::custom && !level && !runs_down(sampler))
        return read(sampler, false, kernels::by_texel | (is_own ? kernels::at_own_pixel : 0), place[0], place[1]);
    if (is_own) {
        return read(sampler, false, kernels::by_texel | kernels::one_texel | kernels::at_own_pixel,
                    apply(Op::to_int, inputs_.centre[0]), apply(Op::to_int, inputs_.centre[1]));
    }
    if (level) level = apply(Op::min, apply(Op::max, apply(Op::to_float, level), 0.f), last_level(sampler));
    return texel(sampler, {apply(Op::to_float, place[0]), apply(Op::to_float, place[1])}, level,
                 subject_.dialect == Dialect::custom ? Edge::clamp : Edge::border);
}

Numbers TextureReader::gathered(int sampler, const Numbers& place, int component) {
    const auto first = [&](int axis) {
        return rounded_down(place[axis] * size(sampler, axis, {}) + (rounding_margin - 0.5f));
    };
    Numbers values;
    for (const auto [x, y] : {std::array{0.f, 1.f}, {1.f, 1.f}, {1.f, 0.f}, {0.f, 0.f}})
        values.push_back(texel(sampler, {first(0) + x, first(1) + y}, {}, sampling(sampler).edge).at(component));
    return values;
}

}  // namespace daub::shader

#include "engine/picture/pack.h"

#include <limits>

#include "core/gamut.h"
#include "core/side_inputs.h"
#include "engine/ops/channels.h"
#include "engine/ops/resample.h"
#include "engine/picture/color_coding.h"
#include "engine/picture/unpack.h"
#include "kernels/picture/rgb_to_yuv.h"
#include "kernels/picture/write_420.h"
#include "kernels/picture/write_plane.h"

namespace daub {

namespace {

constexpr double largest_float = std::numeric_limits<float>::max();

/// What chroma of half the width is made from.
constexpr Columns halved{1, 1, 2, 0};

kernels::Float3 narrow(double x, double y, double z) {
    return {static_cast<float>(x), static_cast<float>(y), static_cast<float>(z)};
}

struct YuvWeights {
    explicit YuvWeights(const PixelFormat& format) {
        const auto [zero, span] = sample_scale(format, 0);
        const auto [red, green, blue] = luma_weights(format.matrix);
        luma = narrow(red * span, green * span, blue * span);
        luma_zero = static_cast<float>(zero + 0.5);
        cb = narrow(-red / (2 - 2 * blue), -green / (2 - 2 * blue), 0.5);
        cr = narrow(0.5, -green / (2 - 2 * red), -blue / (2 - 2 * red));
    }

    kernels::Float3 luma{};  ///< in sample units
    float luma_zero;
    kernels::Float3 cb{};
    kernels::Float3 cr{};
};

/// With `legal_only`, values stay from 0 to 1; otherwise they may use a limited range's spare codes.
kernels::Coding coding_of(const PixelFormat& format, int plane, bool legal_only) {
    if (format.sample == SampleType::f32) return {-largest_float, largest_float, 1, 0};
    const auto [zero, span] = sample_scale(format, plane);
    const double top = (1 << format.bits) - 1;
    return {static_cast<float>(legal_only ? 0 : -zero / span), static_cast<float>(legal_only ? 1 : (top - zero) / span),
            static_cast<float>(span), static_cast<float>(zero + 0.5)};
}

void write_plane(Graph& graph, Texture texture, int channel, const Picture& picture, int plane,
                 bool legal_only = true) {
    graph.run(kernels::WritePlane{graph.read(texture), graph.write(picture, plane), channel,
                                  coding_of(picture.format, plane, legal_only)});
}

void write_luma(Graph& graph, Texture color, const Picture& picture) {
    if (color.channels == 1) {
        write_plane(graph, color, 0, picture, 0);
    } else if (picture.format.sample == SampleType::f32) {
        write_plane(graph, colorize(graph, color), 0, picture, 0);
    } else {
        const YuvWeights weights(picture.format);
        graph.run(kernels::WriteLuma{graph.read(color), graph.write(picture, 0), weights.luma, weights.luma_zero});
    }
}

Texture chroma_of(Graph& graph, Texture color, const Picture& picture) {
    const PixelFormat& format = picture.format;
    const YuvWeights weights(format);
    // A box for chroma that lies between rows, a triangle for chroma that lies on one.
    const int factor = 1 << format.chroma_shift_y;
    const bool cosited = format.siting_y == Siting::cosited;
    const int first = cosited ? 1 - factor : 0;
    kernels::RgbToChroma kernel{.in = graph.read(color, {-first, factor - 1, static_cast<float>(factor), 0}),
                                .out = graph.write({color.size.width, format.plane_size(picture.size, 1).height}, 2),
                                .cb = weights.cb,
                                .cr = weights.cr,
                                .row_shift = format.chroma_shift_y,
                                .first_tap = first,
                                .tap_count = factor - first};
    for (int row = first; row < factor; ++row) {
        kernel.taps[row - first] =
            static_cast<float>(cosited ? factor - kernels::abs(row) : factor) / static_cast<float>(factor * factor);
    }
    Texture chroma = graph.run(kernel);
    for (int halving = 0; halving < format.chroma_shift_x; ++halving) {
        const Size half{(chroma.size.width + 1) / 2, chroma.size.height};
        chroma = graph.run(kernels::HalveColumns{graph.read(chroma, {}, halved), graph.write(half, 2),
                                                 format.siting_x == Siting::cosited});
    }
    return chroma;
}

bool is_plain_420(const Picture& picture, Size size) {
    const PixelFormat& format = picture.format;
    return format.model == ColorModel::yuv && format.sample == SampleType::u8 && format.chroma_shift_x == 1 &&
           format.chroma_shift_y == 1 && format.siting_y != Siting::cosited && picture.size == size &&
           size.width % 2 == 0 && size.height % 2 == 0;
}

void write_420(Graph& graph, Texture color, const Picture& picture) {
    const Texture distinct = graph.shortcut(Graph::Shortcut::distinct_rows, color);
    const Texture rows = distinct ? distinct : color;
    const int repeats = color.size.height / rows.size.height;
    const float step = 2.f / static_cast<float>(repeats);
    const YuvWeights weights(picture.format);
    graph.run(kernels::Write420{graph.write(picture, 1), graph.write(picture, 2), graph.write(picture, 0),
                                graph.read(rows, repeats == 1 ? Rows{0, 1, 2, 0} : Rows{0, 0, step, step / 2}, halved),
                                repeats, weights.luma, weights.luma_zero, weights.cb * 0.25f, weights.cr * 0.25f,
                                coding_of(picture.format, 1, false), picture.format.siting_x == Siting::cosited});
}

void write_alpha(Graph& graph, Texture alpha, const Picture& picture) {
    if (picture.format.alpha)
        write_plane(graph, alpha ? alpha : fill(graph, {1, 1}, 1), 0, picture, picture.format.color_planes());
}

/// What must match for samples to mean the same.
PixelFormat meaning(PixelFormat format) {
    const PixelFormat plain;
    if (format.model != ColorModel::yuv) format.matrix = plain.matrix;
    if (format.chroma_shift_x == 0) format.siting_x = plain.siting_x;
    if (format.chroma_shift_y == 0) format.siting_y = plain.siting_y;
    format.premultiplied = format.premultiplied && format.alpha;
    format.gamut = gamut_of(format);
    format.primaries = plain.primaries;
    format.alpha = plain.alpha;
    format.sample = plain.sample;
    format.bits = plain.bits;
    return format;
}

bool is_as_stored(const Frame& frame) {
    return frame.orientation == Orientation{} && frame.fields == FieldOrder::progressive && !frame.profile &&
           !(frame.side && frame.side->color_transform) && !window_to_cut(frame);
}

}  // namespace

void pack_values(Graph& graph, const Image& image, const Picture& picture) {
    const Texture color = as_color(graph, image.color);
    if (picture.format.model == ColorModel::rgb) {
        for (int plane = 0; plane < 3; ++plane) write_plane(graph, color, plane, picture, plane);
    } else if (color.channels == 3 && is_plain_420(picture, color.size)) {
        write_420(graph, color, picture);
    } else {
        write_luma(graph, color, picture);
        const bool has_chroma = picture.format.model == ColorModel::yuv;
        const Texture chroma = has_chroma && color.channels > 1 ? chroma_of(graph, color, picture) : Texture{};
        for (int plane = 1; has_chroma && plane < 3; ++plane)
            write_plane(graph, chroma, plane - 1, picture, plane, false);
    }
    write_alpha(graph, image.alpha, picture);
}

bool can_copy_planes(const Frame& frame, Size size, const Picture& picture) {
    return is_as_stored(frame) && frame.picture.size == size &&
           meaning(frame.picture.format) == meaning(picture.format);
}

bool can_resample_planes(const Frame& frame, const Picture& picture) {
    const auto unsampled = [](PixelFormat format) {
        format.chroma_shift_x = format.chroma_shift_y = 0;
        return meaning(format);
    };
    return is_as_stored(frame) && picture.format.model == ColorModel::yuv &&
           unsampled(frame.picture.format) == unsampled(picture.format);
}

void copy_planes(Graph& graph, const Picture& from, const Picture& to) {
    for (int plane = 0; plane < from.format.color_planes(); ++plane)
        write_plane(graph, read_planes(graph, from, plane, 1, Content::signed_light), 0, to, plane, false);
    write_alpha(graph, from.format.alpha ? read_planes(graph, from, from.format.color_planes(), 1) : Texture{}, to);
}

void pack_around(Graph& graph, const Image& image, const Picture& original, Texture mask, const Picture& picture) {
    if (picture.format.model != ColorModel::yuv) {
        const Image stored{read_planes(graph, original, 0, original.format.color_planes(), Content::signed_light)};
        const Image mixed = fade(graph, Image{as_color(graph, image.color)}, stored, 1, mask);
        pack_values(graph, {mixed.color, image.alpha}, picture);
        return;
    }
    const Texture color = as_color(graph, image.color);
    const auto [red, green, blue] = luma_weights(picture.format.matrix);
    const Texture luma =
        graph.run(kernels::RgbToLuma{graph.read(color), graph.write(color.size, 1), narrow(red, green, blue)});
    const Texture stored_luma = resample(graph, read_planes(graph, original, 0, 1), color.size, Sampling::tent);
    write_plane(graph, fade(graph, Image{luma}, Image{stored_luma}, 1, mask).color, 0, picture, 0, false);
    const Texture chroma = chroma_of(graph, color, picture);
    const Texture share = resample(graph, mask, chroma.size, Sampling::area);
    const Texture stored_chroma = resample(graph, read_planes(graph, original, 1, 2), chroma.size, Sampling::tent);
    const Texture mixed = fade(graph, Image{chroma}, Image{stored_chroma}, 1, share).color;
    for (int plane = 1; plane < 3; ++plane) write_plane(graph, mixed, plane - 1, picture, plane, false);
    write_alpha(graph, image.alpha, picture);
}

}  // namespace daub

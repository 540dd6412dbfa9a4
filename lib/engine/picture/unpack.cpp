#include "engine/picture/unpack.h"

#include "core/gamut.h"
#include "core/side_inputs.h"
#include "engine/ops/crop.h"
#include "engine/ops/elements.h"
#include "engine/ops/resample.h"
#include "engine/picture/color_coding.h"
#include "engine/picture/survey.h"
#include "kernels/basic/compress.h"
#include "kernels/picture/color_matrix.h"
#include "kernels/picture/deinterlace.h"
#include "kernels/picture/element.h"
#include "kernels/picture/orient.h"
#include "kernels/picture/read_planes.h"
#include "kernels/picture/tone_map.h"
#include "kernels/picture/transfer.h"
#include "kernels/picture/yuv_to_rgb.h"

namespace daub {

namespace {

kernels::AxisMap chroma_map(int shift, Siting siting) {
    const float scale = 1.f / static_cast<float>(1 << shift);
    return {scale, siting == Siting::cosited ? 0 : (scale - 1) / 2};
}

Texture read_progressive(Graph& graph, const Frame& frame, int first, int count, Content content = Content::light) {
    const Texture planes = read_planes(graph, frame.picture, first, count, content);
    if (frame.fields == FieldOrder::progressive) return planes;
    return graph.run(kernels::Deinterlace{graph.read(planes, Rows::within(1)), graph.write_like(planes),
                                          frame.fields == FieldOrder::top_first ? 0 : 1});
}

/// With no `luma`, it is read straight from the picture.
kernels::YuvToRgb yuv_kernel(Graph& graph, const Picture& picture, Texture luma, Texture chroma, kernels::AxisMap rows,
                             int channels) {
    const auto [red, green, blue] = luma_weights(picture.format.matrix);
    const auto [zero, span] = sample_scale(picture.format, 0);
    return {.luma = graph.read(luma),
            .luma_bytes = luma ? kernels::Samples{} : graph.read(picture, 0),
            .luma_zero = static_cast<float>(zero),
            .luma_scale = static_cast<float>(1 / span),
            .chroma = graph.read(chroma, {0, 1, rows.scale, rows.offset}),
            .out = graph.write(luma ? luma.size : picture.size, channels),
            .chroma_row = rows,
            .red_cr = static_cast<float>(2 * (1 - red)),
            .green_cb = static_cast<float>(-2 * (1 - blue) * blue / green),
            .green_cr = static_cast<float>(-2 * (1 - red) * red / green),
            .blue_cb = static_cast<float>(2 * (1 - blue))};
}

Texture yuv_to_rgb(Graph& graph, const Picture& picture, Texture luma, Texture chroma, kernels::AxisMap rows) {
    const Texture rgb = graph.run(yuv_kernel(graph, picture, luma, chroma, rows, 3));
    graph.offer(Graph::Shortcut::luminance, rgb,
                graph.run(kernels::YuvToGrey{yuv_kernel(graph, picture, luma, chroma, rows, 1)}));
    return rgb;
}

Texture read_yuv(Graph& graph, const Frame& frame, HalfSizes* halves) {
    const PixelFormat& format = frame.picture.format;
    const Texture luma = read_progressive(graph, frame, 0, 1);
    const Texture chroma = read_progressive(graph, frame, 1, 2);
    const Texture wide =
        format.chroma_shift_x == 0
            ? chroma
            : resample_columns(graph, chroma, luma.size.width, chroma_map(format.chroma_shift_x, format.siting_x));
    const bool direct = format.sample == SampleType::u8 && frame.fields == FieldOrder::progressive;
    const Texture rgb = yuv_to_rgb(graph, frame.picture, direct ? Texture{} : luma, wide,
                                   chroma_map(format.chroma_shift_y, format.siting_y));
    if (halves != nullptr && luma.size == Size{2 * chroma.size.width, 2 * chroma.size.height}) {
        // 4:2:0 already has its chroma at half size, a quarter of a sample from the squares' middles if cosited.
        const kernels::AxisMap rows{1, format.siting_y == Siting::cosited ? 0.25f : 0};
        const Texture centered = format.siting_x == Siting::cosited
                                     ? resample_columns(graph, chroma, chroma.size.width, {1, 0.25f})
                                     : chroma;
        const auto [zero, span] = sample_scale(format, 0);
        const Texture half =
            direct ? graph.run(kernels::ReadHalfPlane{graph.read(frame.picture, 0), graph.write(chroma.size, 1),
                                                      static_cast<float>(zero), static_cast<float>(1 / span)})
                   : resample(graph, luma, chroma.size);
        halves->add(rgb, yuv_to_rgb(graph, frame.picture, half, centered, rows));
    }
    return rgb;
}

Texture turn_upright(Graph& graph, Texture texture, Orientation orientation) {
    if (orientation == Orientation{}) return texture;
    return graph.run(kernels::Orient{graph.read(texture, Rows::anywhere()),
                                     graph.write(orientation.upright(texture.size), texture.channels),
                                     orientation.transpose, orientation.flip_x, orientation.flip_y});
}

/// Neither tone-mapped nor clipped.
Texture whole_light(Graph& graph, Texture color, const Frame& frame, Primaries primaries, ColorTable& table) {
    const PixelFormat& format = frame.picture.format;
    const kernels::Matrix3 gamut = format.gamut
                                       ? gamut_matrix(*format.gamut, gamut_of(primaries))
                                       : to_bt709(format.primaries == primaries ? Primaries::bt709 : format.primaries);
    if (format.is_hdr()) {
        return graph.run(kernels::DecodeHdr{graph.read(color), graph.write(color.size, 3),
                                            format.transfer == Transfer::hlg,
                                            gamut_matrix(gamut_of(format), gamut_of(primaries))});
    }
    if (frame.profile) color = table.apply(graph, color, frame.profile, true);
    const bool is_linear = frame.profile ? frame.profile->cube.size.width == 0 : format.transfer == Transfer::linear;
    const Texture light = is_linear ? color : decode_srgb(graph, color);
    if (format.primaries == primaries && !format.gamut) return light;
    return graph.run(kernels::ColorMatrix{graph.read(light), graph.write(light.size, 3), gamut});
}

/// What a style is given: HDR is tone-mapped, and colours of another gamut are clipped to the working one.
Texture seen_light(Graph& graph, Texture color, Texture light, const Frame& frame, Primaries primaries) {
    const PixelFormat& format = frame.picture.format;
    if (format.is_hdr()) {
        return graph.run(kernels::ToneMap{
            graph.read(color), graph.write(color.size, 3), format.transfer == Transfer::hlg, frame.peak_nits,
            to_bt709(format.primaries == primaries ? Primaries::bt709 : format.primaries)});
    }
    return format.gamut ? graph.run(kernels::Compress{graph.read(light), graph.write_like(light), 0, 1}) : light;
}

}  // namespace

Texture read_planes(Graph& graph, const Picture& picture, int first, int count, Content content) {
    const SampleScale scale = sample_scale(picture.format, first);
    kernels::ReadPlanes kernel{.out = graph.write(picture.format.plane_size(picture.size, first), count),
                               .zero = static_cast<float>(scale.zero),
                               .scale = static_cast<float>(1 / scale.span),
                               .is_data = content == Content::data,
                               .is_signed = content == Content::signed_light};
    for (int i = 0; i < count; ++i) kernel.planes[i] = graph.read(picture, first + i);
    return graph.run(kernel);
}

std::optional<Window> window_to_cut(const Frame& frame) {
    return frame.side && frame.side->window && !frame.side->window->is_cut_out ? frame.side->window : std::nullopt;
}

Texture encode_srgb(Graph& graph, Texture linear) {
    return graph.run(kernels::EncodeSrgb{graph.read(linear), graph.write_like(linear)});
}

Texture decode_srgb(Graph& graph, Texture display) {
    return graph.run(kernels::DecodeSrgb{graph.read(display), graph.write_like(display)});
}

Image unpack_values(Graph& graph, const Frame& frame, Content content, HalfSizes* halves) {
    const PixelFormat& format = frame.picture.format;
    const Image stored{format.model == ColorModel::yuv
                           ? read_yuv(graph, frame, halves)
                           : read_progressive(graph, frame, 0, format.color_planes(), content),
                       format.alpha ? read_progressive(graph, frame, format.color_planes(), 1) : Texture{}};
    return stored.each([&](Texture texture) { return turn_upright(graph, texture, frame.orientation); });
}

Unpacked unpack(Graph& graph, const Frame& frame, Size size, Primaries primaries, ColorTable& table) {
    const PixelFormat& format = frame.picture.format;
    // A cubic rings badly around values far above white, which only a float picture can hold.
    const Sampling sampling = format.sample == SampleType::f32 ? Sampling::area : Sampling::cubic;
    HalfSizes halves;
    const std::optional<Window> window = window_to_cut(frame);
    const auto cut_out = [&](Texture texture) { return crop(graph, texture, window, sampling); };
    const Image stored = unpack_values(graph, frame, Content::light, &halves).each(cut_out);
    if (frame.orientation == Orientation{} && frame.fields == FieldOrder::progressive) graph.allow_repeats();
    const auto scale = [&](Texture texture) { return halves.resample(graph, texture, size, sampling); };
    const bool has_surround = is_element(frame);
    auto [color, alpha] =
        has_surround && !format.premultiplied && size != stored.color.size
            ? spread_element(graph, stored,
                             [&](Texture texture) { return resample(graph, texture, size, Sampling::tent); })
            : stored.each(scale);
    Texture presence = has_surround ? alpha : Texture{};
    if (has_surround && format.premultiplied)
        presence = graph.run(kernels::FindPresence{graph.read(color), graph.read(alpha), graph.write_like(alpha)});
    const auto straight = [&](Texture values) {
        if (!alpha || !format.premultiplied || frame.alpha_use == AlphaUse::data) return values;
        return divide(graph, values, presence ? presence : alpha);
    };
    color = straight(color);
    if (frame.side && frame.side->color_transform) {
        color = table.apply(graph, color, frame.side->color_transform, true);
        const Texture linear = decode_srgb(graph, color);
        return {{color, alpha}, linear, halves, linear, presence};
    }
    Texture light = whole_light(graph, color, frame, primaries, table);
    const Texture linear = seen_light(graph, color, light, frame, primaries);
    if (format.sample == SampleType::f32 && format.transfer == Transfer::linear && !frame.profile) {
        const Texture values = scale(cut_out(unpack_values(graph, frame, Content::signed_light).color));
        light = whole_light(graph, straight(values), frame, primaries, table);
    }
    const bool as_stored =
        format.transfer == Transfer::display && format.primaries == primaries && !format.gamut && !frame.profile;
    return {{as_stored ? color : encode_srgb(graph, linear), alpha}, linear, halves, light, presence};
}

}  // namespace daub

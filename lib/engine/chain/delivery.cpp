#include "engine/chain/delivery.h"

#include <algorithm>

#include "core/gamut.h"
#include "engine/frame/masks.h"
#include "engine/ops/channels.h"
#include "engine/ops/elements.h"
#include "engine/picture/color_coding.h"
#include "engine/picture/pack.h"
#include "engine/picture/survey.h"
#include "kernels/basic/compress.h"
#include "kernels/picture/color_matrix.h"
#include "kernels/picture/element.h"
#include "kernels/picture/hdr.h"

namespace daub {
namespace {

bool holds_light(const PixelFormat& format) {
    return format.is_hdr() || (format.sample == SampleType::f32 && format.transfer == Transfer::linear);
}

}  // namespace

Delivery::Delivery(Graph& graph, const Frame& frame, const Executor& executor, const Picture& picture,
                   DeliveryOptions options)
    : graph_(graph),
      frame_(frame),
      input_(executor.input()),
      source_(executor.source()),
      hidden_(executor.hidden()),
      hud_(executor.hud()),
      picture_(picture),
      from_(frame.picture.format),
      to_(picture.format),
      options_(options),
      size_(source_.color.size),
      same_planes_(can_copy_planes(frame, size_, picture)) {}

bool Delivery::restores_highlights(const PixelFormat& input, const PixelFormat& output, bool is_asked) {
    return holds_light(output) && (is_asked || input.is_hdr() || output.is_hdr());
}

Texture Delivery::clipped(const Image& result) {
    return graph_.run(kernels::FindClipped{graph_.read(as_color(graph_, result.color)), graph_.read(source_.color),
                                           graph_.read(hidden_), graph_.write(size_, 1)});
}

/// For other styles and pictures, release 0.1.0 rounded such pixels through the display curve, and they must stay so.
bool Delivery::keeps_unchanged() const {
    return options_.is_sparing || input_.presence || from_.gamut || from_.is_hdr() ||
           (options_.has_negatives && holds_light(to_));
}

/// Scaling would smooth away the stray samples that compression leaves, so there they do not count.
bool Delivery::keeps_illegal_levels() const {
    constexpr int ringing_steps = 5;
    constexpr double stray_share = 0.002;
    if (!can_resample_planes(frame_, picture_)) return false;
    return frame_.picture.size == size_ ? illegal_share(frame_.picture, 0) > 0
                                        : illegal_share(frame_.picture, ringing_steps) > stray_share;
}

Texture Delivery::unchanged(const Image& result, Texture spared) {
    const Texture same = unchanged_pixels(graph_, source_.color, result.color, spared);
    if (!input_.presence || result.alpha == source_.alpha) return same;
    const Texture alpha = result.alpha ? result.alpha : fill(graph_, size_, 1);
    return multiply(graph_, same, unchanged_pixels(graph_, source_.alpha, alpha, spared));
}

Delivery::Color Delivery::as(Color color, bool is_linear) {
    if (color.is_linear == is_linear) return color;
    return {is_linear ? decode_srgb(graph_, color.values) : encode_srgb(graph_, color.values), is_linear};
}

Delivery::Color Delivery::restored(Texture display) {
    const bool highlights = restores_highlights(from_, to_, options_.keeps_highlights);
    const bool wide_colors = holds_light(to_) && (from_.gamut || from_.is_hdr());
    if (!highlights && !wide_colors) return {display};
    return {graph_.run(kernels::RestoreLight{graph_.read(decode_srgb(graph_, display)), graph_.read(input_.linear),
                                             graph_.read(input_.light), graph_.read(hidden_), graph_.write(size_, 3),
                                             highlights, wide_colors}),
            true};
}

Texture Delivery::alpha_of(const Image& result) {
    if (!input_.presence || !result.alpha) return result.alpha;
    return graph_.run(kernels::FollowPresence{graph_.read(input_.display.alpha), graph_.read(input_.presence),
                                              graph_.read(result.alpha), graph_.write(size_, 1)});
}

/// An element's colour for a picture that is not premultiplied.
Delivery::Color Delivery::without_presence(Color color, const Image& result, Texture alpha) {
    if (from_.premultiplied) {
        color = as(color, from_.transfer == Transfer::linear);
        color.values = multiply(graph_, color.values, result.alpha);
        // Where alpha rounds to 0, dividing would only turn the colour white.
        const float least = 0.5f / static_cast<float>((1 << std::min(to_.bits, 16)) - 1);
        if (to_.alpha) color.values = divide(graph_, color.values, alpha, least);
        return color;
    }
    // The surround gets back the colour that it hid, which shows once alpha is dropped.
    color = as(color, false);
    const Texture surround = input_.display.color;
    if (to_.alpha) return {choose_present(graph_, color.values, surround, result.alpha)};
    const Texture over = fade(graph_, {surround}, {color.values}, 1, result.alpha).color;
    return {choose_present(graph_, color.values, over, input_.presence)};
}

Texture Delivery::encoded(Color color) {
    const Gamut working = gamut_of(working_primaries(to_));
    if (gamut_of(to_) != working) {
        const Texture light = graph_.run(kernels::ColorMatrix{
            graph_.read(as(color, true).values), graph_.write(size_, 3), gamut_matrix(working, gamut_of(to_))});
        color = {light, true};
    }
    if (!to_.is_hdr()) return as(color, to_.transfer == Transfer::linear).values;
    return graph_.run(
        kernels::EncodeHdr{graph_.read(as(color, true).values), graph_.write(size_, 3), to_.transfer == Transfer::hlg});
}

/// The output's values. Where `kept` is 1 they are those of the input's whole light.
Image Delivery::stored(const Image& result, Texture kept) {
    const Texture alpha = alpha_of(result);
    const bool is_premultiplied = to_.alpha && to_.premultiplied;
    const auto convert = [&](Color color) {
        const bool has_presence = input_.presence && result.alpha;
        return encoded(has_presence && !is_premultiplied ? without_presence(color, result, alpha) : color);
    };
    Texture values = convert(restored(as_color(graph_, result.color)));
    // A style must not leave negative light of its own in a compositor's gamut.
    if (to_.gamut) values = graph_.run(kernels::Compress{graph_.read(values), graph_.write_like(values), 0, 1});
    if (kept) values = fade(graph_, {values}, {convert({input_.light, true})}, 1, kept).color;
    const bool is_carried = from_.premultiplied && frame_.alpha_use == AlphaUse::data;
    return {result.alpha && is_premultiplied && !is_carried ? multiply(graph_, values, result.alpha) : values, alpha};
}

void Delivery::write_layer(const Image& result) {
    const Texture same = unchanged(result, {});
    const auto premultiplied = [&](const Image& image) {
        // A float picture is compared as it would be written; any other is straight.
        if (to_.premultiplied) return stored(image, image == source_ ? fill(graph_, size_, 1) : same);
        const Texture values = encoded(restored(as_color(graph_, image.color)));
        if (!input_.presence || !image.alpha) return Image{values};
        return Image{multiply(graph_, values, alpha_of(image)), alpha_of(image)};
    };
    const Image below = premultiplied(source_);
    const Image wanted = premultiplied(result);
    const Image layer{graph_.texture(size_, 3), graph_.texture(size_, 1)};
    const auto coverage = [&](const Image& image) { return graph_.read(input_.presence ? image.alpha : Texture{}); };
    graph_.run(kernels::SolveLayer{
        .source = graph_.read(below.color),
        .result = graph_.read(wanted.color),
        .source_alpha = coverage(below),
        .result_alpha = coverage(wanted),
        .hidden = graph_.read(hidden_),
        .unchanged = graph_.read(same),
        .color_out = graph_.write(layer.color),
        .alpha_out = graph_.write(layer.alpha),
        .alpha_steps = to_.premultiplied ? 0 : static_cast<float>((1 << std::min(to_.bits, 16)) - 1)});
    pack_values(graph_, layer, picture_);
}

void Delivery::write(const Image& result) {
    const bool is_untouched = result == source_;
    if (same_planes_ && is_untouched && !options_.effect_only) return copy_planes(graph_, frame_.picture, picture_);
    const Texture spared = protected_pixels(graph_, frame_, size_, hud_);
    const Image mixed = spared ? (input_.presence ? fade_elements : fade)(graph_, result, source_, 1, spared) : result;
    if (options_.effect_only) return write_layer(mixed);

    // The input's samples are faded in by `spared` themselves, except where alpha has to be weighed.
    const Image around = input_.presence ? mixed : Image{result.color, mixed.alpha};
    const auto keep_samples = [&](Texture kept) {
        pack_around(graph_, stored(around, {}), frame_.picture, kept, picture_);
    };
    if (same_planes_ ? keeps_unchanged() : (is_untouched || options_.is_sparing) && keeps_illegal_levels()) {
        keep_samples(unchanged(around, input_.presence ? Texture{} : spared));
    } else if (spared && same_planes_ && to_.model == ColorModel::yuv) {
        keep_samples(spared);
    } else {
        const bool keeps_light = holds_light(to_) && (from_.gamut || from_.is_hdr() || options_.has_negatives);
        pack_values(graph_, stored(mixed, keeps_light ? unchanged(mixed, {}) : Texture{}), picture_);
    }
}

}  // namespace daub

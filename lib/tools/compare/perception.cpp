#include "tools/compare/perception.h"

#include <cmath>
#include <functional>

#include "engine/device/device.h"
#include "engine/ops/channels.h"
#include "engine/picture/pack.h"
#include "engine/picture/unpack.h"
#include "kernels/compare/convolve.h"
#include "kernels/compare/film_curve.h"
#include "kernels/compare/flip.h"
#include "kernels/compare/ssim.h"
#include "tools/compare/exposures.h"

namespace daub {

namespace {

using Weights = std::vector<float>;

constexpr PixelFormat grey_floats{.model = ColorModel::gray, .sample = SampleType::f32, .bits = 32};
constexpr int ssim_radius = 5;
/// SSIM clips at white, so light is also judged this many stops darker at a time, until its peak fits.
constexpr int ssim_stride = 2;
constexpr int most_ssim_stops = 16;
/// A 4K monitor 0.7 m wide, seen from 0.7 m: FLIP's default.
constexpr float pixels_per_degree = 67.0206f;
constexpr int flip_radius = 10;
constexpr int feature_radius = 9;
constexpr float feature_deviation = 0.5f * 0.082f * pixels_per_degree;

/// A Gaussian times `shape`.
Weights bell(int radius, float deviation, const std::function<float(float)>& shape = [](float) { return 1.f; }) {
    Weights weights;
    for (int i = -radius; i <= radius; ++i) {
        const float x = static_cast<float>(i) / deviation;
        weights.push_back(shape(x) * kernels::exp(-0.5f * x * x));
    }
    return weights;
}

float positive_sum(const Weights& weights, float sign = 1) {
    float sum = 0;
    for (const float weight : weights) sum += std::max(sign * weight, 0.f);
    return sum;
}

/// The positive weights add up to 1, and the negative ones to -1.
Weights balanced(Weights weights) {
    const float above = positive_sum(weights);
    const float below = positive_sum(weights, -1);
    for (float& weight : weights) weight /= weight < 0 ? below : above;
    return weights;
}

Texture convolve(Graph& graph, Texture texture, const Weights& across, const Weights& down) {
    for (const bool vertical : {false, true}) {
        const Weights& weights = vertical ? down : across;
        const int radius = static_cast<int>(weights.size()) / 2;
        kernels::Convolve kernel{graph.read(texture, Rows::within(vertical ? radius : 0)), graph.write_like(texture),
                                 vertical, radius};
        std::ranges::copy(weights, kernel.weights);
        texture = graph.run(kernel);
    }
    return texture;
}

Texture ssim_map(Graph& graph, Texture a, Texture b) {
    const Weights window = balanced(bell(ssim_radius, 1.5f));
    const auto mean = [&](Texture texture) { return graph.read(convolve(graph, texture, window, window)); };
    return graph.run(kernels::StructuralSimilarity{mean(a), mean(b), mean(multiply(graph, a, a)),
                                                   mean(multiply(graph, a, b)), mean(multiply(graph, b, b)),
                                                   graph.write(a.size, 1)});
}

/// The paper's contrast sensitivity exp(-pi^2 x^2 / b), for x in degrees.
Weights sensitivity(float b) { return bell(flip_radius, kernels::sqrt(b / 2) / kernels::pi * pixels_per_degree); }

kernels::Perceived perceive(Graph& graph, Texture picture) {
    const Texture opponents = graph.run(kernels::ToOpponents{graph.read(picture), graph.write(picture.size, 3)});
    const auto resolved = [&](int index, float b) {
        return convolve(graph, channel(graph, opponents, index), balanced(sensitivity(b)), balanced(sensitivity(b)));
    };
    const auto volume = [](float a, float b) {
        return a * kernels::sqrt(kernels::pi / b) * kernels::square(positive_sum(sensitivity(b)));
    };
    const float wide_share = volume(34.1f, 0.04f) / (volume(34.1f, 0.04f) + volume(13.5f, 0.025f));
    const Texture luminance = channel(graph, opponents, 0);
    const Weights smooth = balanced(bell(feature_radius, feature_deviation));
    const Weights edge = balanced(bell(feature_radius, feature_deviation, [](float x) { return -x; }));
    const Weights point = balanced(bell(feature_radius, feature_deviation, [](float x) { return x * x - 1; }));
    const auto feature = [&](const Weights& across, const Weights& down) {
        return graph.read(convolve(graph, luminance, across, down));
    };
    return {graph.read(resolved(0, 0.0047f)),
            graph.read(resolved(1, 0.0053f)),
            graph.read(add(graph, resolved(2, 0.04f), resolved(2, 0.025f), wide_share, 1 - wide_share)),
            feature(edge, smooth),
            feature(smooth, edge),
            feature(point, smooth),
            feature(smooth, point)};
}

Texture flip_map(Graph& graph, Texture a, Texture b) {
    const float green_to_blue = kernels::color_distance(kernels::hunt_lab(kernels::Float3{0, 1, 0}),
                                                        kernels::hunt_lab(kernels::Float3{0, 0, 1}));
    return graph.run(kernels::FlipError{perceive(graph, a), perceive(graph, b), graph.write(a.size, 1), green_to_blue});
}

Unpacked unpacked(Graph& graph, const Frame& frame) {
    ColorTable none;
    return unpack(graph, frame, frame.orientation.upright(frame.picture.size), Primaries::bt709, none);
}

Texture clamped(Graph& graph, Texture color) {
    return graph.run(kernels::ClampToUnit{graph.read(color), graph.write_like(color)});
}

Texture exposed(Graph& graph, Texture light, int stops) {
    return encode_srgb(graph, clamped(graph, add(graph, light, light, std::ldexp(1.f, stops), 0)));
}

/// 1 where a pixel is not counted; nothing if all are.
std::optional<Picture> uncounted_mask(const PixelUses& uses, Size size) {
    if (uses.empty()) return std::nullopt;
    Picture mask = make_picture(grey_floats, size);
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x)
            mask.row<float>(0, y)[x] = uses[std::size_t{1} * y * size.width + x] == PixelUse::counted ? 0 : 1;
    }
    return mask;
}

/// `b` with `a`'s pixels under the mask. Both measures blur, so leaving those pixels out of the mean is not enough.
Texture patched(Graph& graph, Texture a, Texture b, const std::optional<Picture>& mask) {
    return mask ? fade(graph, {b}, {a}, 1, read_planes(graph, *mask, 0, 1)).color : b;
}

double mean_within(const Picture& map, int margin, const PixelUses& uses) {
    double sum = 0;
    double count = 0;
    for (int y = margin; y < map.size.height - margin; ++y) {
        for (int x = margin; x < map.size.width - margin; ++x) {
            if (!uses.empty() && uses[std::size_t{1} * y * map.size.width + x] == PixelUse::in_area) continue;
            sum += map.row<const float>(0, y)[x];
            ++count;
        }
    }
    return count == 0 && margin > 0 ? mean_within(map, 0, uses) : sum / count;
}

void keep_larger(const Picture& kept, const Picture& other) {
    for (int y = 0; y < kept.size.height; ++y) {
        for (int x = 0; x < kept.size.width; ++x)
            kept.row<float>(0, y)[x] = std::max(kept.row<float>(0, y)[x], other.row<const float>(0, y)[x]);
    }
}

}  // namespace

bool are_light(const Frame& a, const Frame& b) {
    const auto is_light = [](const PixelFormat& format) {
        return format.sample == SampleType::f32 && format.transfer == Transfer::linear;
    };
    return is_light(a.picture.format) && is_light(b.picture.format);
}

Perception::Perception(int threads)
    : device_(open_device({.name = "cpu", .threads = threads})), queue_(device_->open_queue(false)) {}

Perception::~Perception() = default;

Picture Perception::show(const Frame& frame, const PixelFormat& format, int stops) {
    Graph graph;
    const Unpacked all = unpacked(graph, frame);
    Picture shown = make_picture(format, all.display.color.size);
    pack_values(graph, stops == 0 ? all.display : Image{exposed(graph, all.light, stops), all.display.alpha}, shown);
    queue_->submit(graph)();
    return shown;
}

Picture Perception::light(const Frame& frame) {
    Graph graph;
    const Unpacked all = unpacked(graph, frame);
    Picture light =
        make_picture({.sample = SampleType::f32, .bits = 32, .alpha = frame.picture.format.alpha}, all.light.size);
    pack_values(graph, {all.light, all.display.alpha}, light);
    queue_->submit(graph)();
    return light;
}

Perception::Judgement Perception::judge(const Frame& a, const Frame& b, const PixelUses& uses) {
    if (are_light(a, b)) return judge_light(light(a), light(b), uses);
    Graph graph;
    const Texture first = clamped(graph, unpacked(graph, a).display.color);
    const auto mask = uncounted_mask(uses, first.size);
    const Texture second = patched(graph, first, clamped(graph, unpacked(graph, b).display.color), mask);
    const Picture ssim = make_picture(grey_floats, first.size);
    const Picture flip = make_picture(grey_floats, first.size);
    pack_values(graph, {ssim_map(graph, first, second)}, ssim);
    pack_values(graph, {flip_map(graph, first, second)}, flip);
    queue_->submit(graph)();
    return {mean_within(ssim, ssim_radius, uses), mean_within(flip, 0, uses), flip};
}

Perception::Judgement Perception::judge_light(const Picture& a, const Picture& b, const PixelUses& uses) {
    const auto mask = uncounted_mask(uses, a.size);
    const auto map_through = [&](const auto& measure, const std::function<Texture(Graph&, Texture)>& display) {
        Graph graph;
        const Texture first = display(graph, read_planes(graph, a, 0, 3, Content::signed_light));
        const Texture second =
            patched(graph, first, display(graph, read_planes(graph, b, 0, 3, Content::signed_light)), mask);
        Picture map = make_picture(grey_floats, a.size);
        pack_values(graph, {measure(graph, first, second)}, map);
        queue_->submit(graph)();
        return map;
    };
    Judgement judgement;
    for (const float stops : flip_exposures(a, b, uses)) {
        const Picture errors = map_through(flip_map, [&](Graph& graph, Texture light) {
            const kernels::FilmCurve curve{graph.read(light), graph.write_like(light), std::exp2(stops)};
            return encode_srgb(graph, graph.run(curve));
        });
        if (judgement.flip_map.owner) keep_larger(errors, judgement.flip_map);
        judgement.flip_map = errors;
    }
    judgement.flip = mean_within(judgement.flip_map, 0, uses);

    const float peak = std::max(peak_light(a, uses), peak_light(b, uses));
    for (int stops = 0; stops >= -most_ssim_stops; stops -= ssim_stride) {
        const Picture map =
            map_through(ssim_map, [&](Graph& graph, Texture light) { return exposed(graph, light, stops); });
        if (const double ssim = mean_within(map, ssim_radius, uses); ssim < judgement.ssim) {
            judgement.ssim = ssim;
            judgement.telling_stops = stops;
        }
        if (std::ldexp(peak, stops) <= 1) break;
    }
    return judgement;
}

}  // namespace daub

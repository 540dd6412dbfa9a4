#include "job/edit/matte_path.h"

#include <algorithm>
#include <cmath>

#include "io/input.h"
#include "job/inner_program.h"

namespace daub {
namespace {

constexpr double sightings_a_second = 8;
constexpr int longest_side = 256;
constexpr double gliding_seconds = 0.75;
/// While the mattes are out of sight, the window goes by where they are within so long.
constexpr double waiting_seconds = 4;

}  // namespace

MattePath::MattePath(const SourceInfo& source, const SourceOptions& options)
    : input_(input_of(source)),
      options_(options),
      program_(compile_lines("copy matte dest\n", options.gbuffer.track.quality, !options.gbuffer.scene.file.empty())) {
    if (input_->kind == InputKind::stream)
        fail(Fault::usage, "{}: --follow looks ahead in the input, which a pipe does not allow; name a file",
             input_->name);
    const int divisor = (std::max(source.size.width, source.size.height) + longest_side - 1) / longest_side;
    size_ = {std::max(source.size.width / divisor, 1), std::max(source.size.height / divisor, 1)};
    first_ = input_->first_number();
    last_ = input_->frames.empty() ? count_frames(input_) - 1 : input_->frames.rbegin()->first;
    options_.gbuffer.needs = needs_of(*program_);
    options_.gbuffer.matte_edges = MatteEdges::raw;
    options_.gbuffer.track.is_wanted = nullptr;
    options_.protect.clear();
    options_.missing = MissingFrames::hold;
    if (source.kind == MediaKind::video) options_.fps.reset();
    const Rational rate = options_.fps || source.kind != MediaKind::video || !options.fps
                              ? source.frame_rate
                              : open_input(input_, {.salvage = options.salvage})->info().frame_rate;
    rate_ = 1.0 * rate.num / rate.den;
    stride_ = std::max<std::int64_t>(std::llround(rate_ / sightings_a_second), 1);
}

void MattePath::open_at(std::int64_t index) {
    options_.frames = FrameRange::of({{first_ + index * stride_, last_, stride_}});
    source_.reset();
    source_ = open_input(input_, options_);
    if (source_->info().estimates_motion) source_->add_lead_in({.count = 1});
    renderer_ = std::make_unique<Renderer>(program_, options_.gbuffer.track.device, source_->info().format,
                                           RenderOptions{.size = size_});
    next_ = index;
}

MattePath::Sighting MattePath::look_at_next() {
    std::optional<Frame> frame = source_->read();
    for (; frame && frame->lead_in; frame = source_->read()) renderer_->replay(*frame, Primaries::bt709)();
    if (!frame) return {};
    const Picture matte = make_picture({}, size_);

    renderer_->submit(*frame, {matte})();
    std::array<std::int64_t, 2> moments{};
    std::int64_t area = 0;
    for (int y = 0; y < size_.height; ++y) {
        for (int x = 0; x < size_.width; ++x) {
            const std::int64_t value = matte.row<std::uint8_t>(0, y)[x];
            moments = {moments[0] + value * x, moments[1] + value * y};
            area += value;
        }
    }
    if (area == 0) return {};
    const auto share = [&](std::int64_t moment, int length) {
        return (static_cast<double>(moment) / static_cast<double>(area) + 0.5) / length;
    };
    return {{share(moments[0], size_.width), share(moments[1], size_.height)}, 1};
}

MattePath::Sighting MattePath::sighting(std::int64_t index) {
    if (!sightings_.contains(index)) {
        if (index != next_) open_at(index);
        sightings_[next_++] = look_at_next();
    }
    return sightings_.at(index);
}

MattePath::Sighting MattePath::mean_near(std::int64_t number, double seconds) {
    const double middle = static_cast<double>(number - first_) / static_cast<double>(stride_);
    const double reach = std::max(seconds * rate_ / static_cast<double>(stride_), 1.0);
    const std::int64_t last = std::min(static_cast<std::int64_t>(middle + reach), (last_ - first_) / stride_);
    Sighting sum;
    double possible = 0;
    for (auto index = static_cast<std::int64_t>(std::ceil(std::max(middle - reach, 0.0))); index <= last; ++index) {
        const double distance = (static_cast<double>(index) - middle) / reach;
        const double nearness = (1 - distance * distance) * (1 - distance * distance);
        const Sighting seen = sighting(index);
        for (const int axis : {0, 1}) sum.place[axis] += nearness * seen.weight * seen.place[axis];
        sum.weight += nearness * seen.weight;
        possible += nearness;
    }
    if (sum.weight == 0) return {};
    return {{sum.place[0] / sum.weight, sum.place[1] / sum.weight}, sum.weight / possible};
}

std::array<double, 2> MattePath::place_at(std::int64_t number) {
    constexpr double enough = 0.4;
    std::array<double, 2> place{};
    double left = 1;
    for (const double seconds : {gliding_seconds, waiting_seconds}) {
        if (left == 0) break;
        const Sighting mean = mean_near(std::max(number, first_), seconds);
        const double share = left * std::min(mean.weight / (enough * gliding_seconds / seconds), 1.0);
        for (const int axis : {0, 1}) place[axis] += share * mean.place[axis];
        left -= share;
    }
    return {place[0] + left / 2, place[1] + left / 2};
}

}  // namespace daub

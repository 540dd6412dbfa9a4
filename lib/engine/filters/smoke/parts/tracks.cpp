#include "engine/filters/smoke/parts/tracks.h"

#include <algorithm>

#include "kernels/smoke/key_points.h"

#include "engine/ops/resample.h"

namespace daub {

namespace {

constexpr double furthest_pixel = 1e6;

double coordinate(const JsonNode& node, double least) {
    const double value = node.number();
    if (value < least || value > furthest_pixel)
        node.refuse(fmt::format("must be from {} to {} pixels", least, furthest_pixel));
    return value;
}

Tracks::Track read_track(const JsonNode& node) {
    node.allow_only({"name", "points"});
    Tracks::Track track;
    if (const auto name = node.find("name")) track.name = name->text();
    for (const JsonNode& point : node.at("points").items()) {
        if (track.keys.empty()) track.by_frame = !point.find("time");
        const double when = point.at(track.by_frame ? "frame" : "time").number();
        if (!track.keys.empty() && when <= track.keys.back().when)
            point.refuse("is not later than the point before; sort them");
        track.keys.push_back(
            {when, coordinate(point.at("x"), -furthest_pixel), coordinate(point.at("y"), -furthest_pixel)});
    }
    if (track.keys.empty())
        node.at("points").refuse(R"(is empty; add points such as {"frame": 1, "x": 320, "y": 180})");
    return track;
}

}  // namespace

Tracks::Tracks(const JsonNode& root) {
    root.allow_only({"width", "height", "tracks"});
    for (const JsonNode& node : root.at("tracks").items()) tracks_.push_back(read_track(node));
    if (tracks_.size() > kernels::most_key_points)
        root.at("tracks").refuse(
            fmt::format("holds {} tracks; keep at most {}", tracks_.size(), kernels::most_key_points));
    if (root.find("width") || root.find("height"))
        size_ = {static_cast<float>(coordinate(root.at("width"), 1)),
                 static_cast<float>(coordinate(root.at("height"), 1))};
}

std::optional<kernels::Float2> Tracks::place(const Track& track, const Moment& moment) const {
    const double when = track.by_frame ? static_cast<double>(moment.frame) : moment.time;
    // Times in a file are rounded.
    constexpr double slack = 1e-3;
    if (when < track.keys.front().when - slack || when > track.keys.back().when + slack) return std::nullopt;
    const auto next = std::ranges::upper_bound(track.keys, when, {}, &Key::when);
    const Key& from = next == track.keys.begin() ? *next : *std::prev(next);
    const Key& to = next == track.keys.end() ? from : *next;
    const double share = to.when > from.when ? (when - from.when) / (to.when - from.when) : 0;
    const kernels::Float2 input = extent_of(moment.input_size);
    const kernels::Float2 pixel{static_cast<float>(from.x + (to.x - from.x) * share),
                                static_cast<float>(from.y + (to.y - from.y) * share)};
    if (const std::optional<Window>& window = moment.side->window) {
        const kernels::Float2 whole = extent_of(window->whole);
        const kernels::Float2 part = extent_of(window->size);
        const kernels::Float2 corner{static_cast<float>(window->x), static_cast<float>(window->y)};
        return (pixel / size_.value_or(whole) * whole - corner - part * 0.5f) / part.y;
    }
    return (pixel / size_.value_or(input) - 0.5f) * kernels::Float2{input.x / input.y, 1};
}

}  // namespace daub

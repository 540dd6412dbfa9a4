#include "engine/track/reel.h"

#include <algorithm>

#include "core/side_inputs.h"
#include "engine/frame/flow.h"
#include "engine/ops/channels.h"
#include "engine/ops/fill_holes.h"
#include "engine/ops/resample.h"
#include "engine/picture/pack.h"
#include "engine/picture/unpack.h"

namespace daub {
namespace {

constexpr float white = 255;

/// Intersection over union; 1 for two empty fields.
double overlap(const Picture& a, const Picture& b, Size size) {
    const auto holds = [](const Picture& field, int x, int y) {
        return field.owner && field.row<const std::uint8_t>(0, y)[x] > FieldCoding::zero;
    };
    int both = 0;
    int either = 0;
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            both += holds(a, x, y) && holds(b, x, y) ? 1 : 0;
            either += holds(a, x, y) || holds(b, x, y) ? 1 : 0;
        }
    }
    return either == 0 ? 1 : 1.0 * both / either;
}

}  // namespace

Reel::Reel(Device& device, Footage footage, Size size, int side)
    : queue_(device.open_queue(false)),
      graph_(device.is_wide()),
      footage_(std::move(footage)),
      size_(size),
      field_size_(tracking_size(size)),
      side_(side) {}

void Reel::run() {
    queue_->submit(graph_)();
    queue_->clear(graph_);
}

Reel::Still Reel::shrink(const Frame& frame) {
    const Texture color = as_color(graph_, unpack(graph_, frame, size_, Primaries::bt709, colors_).display.color);
    Still still{.model_input = make_picture({}, {side_, side_})};
    pack_values(graph_, {resample(graph_, color, {side_, side_}, Sampling::tent)}, still.model_input);
    still.color = graph_.keep(resample(graph_, color, field_size_, Sampling::area));
    run();
    return still;
}

std::int64_t Reel::hold(std::int64_t first, std::int64_t last) {
    std::erase_if(stills_, [&](const auto& held) { return held.first < first || held.first > last; });
    for (std::int64_t position = first; position <= last; ++position) {
        if (stills_.contains(position)) continue;
        const std::optional<Frame> frame = footage_(position);
        if (!frame) return position - 1;
        stills_[position] = shrink(*frame);
    }
    return last;
}

bool Reel::starts_shot(std::int64_t position) {
    Still& still = stills_.at(position);
    if (!still.starts_shot) {
        const Texture before = graph_.use(stills_.at(position - 1).color);
        const Texture cut = flow_between(graph_, graph_.use(still.color), before, {.cut = true}).cut;
        const auto words = cut ? download_words(graph_, cut) : nullptr;
        run();
        still.starts_shot = words && words->front() != 0;
    }
    return *still.starts_shot;
}

const Features& Reel::features(std::int64_t position, Segmenter& segmenter) {
    Still& still = stills_.at(position);
    if (!still.features) still.features = segmenter.look(still.model_input);
    return *still.features;
}

Picture Reel::write_field(Texture texture) {
    Picture field = make_picture({.model = ColorModel::gray}, field_size_);
    pack_values(graph_, {texture}, field);
    return field;
}

Picture Reel::field_of(const Sighting& sighting) {
    if (!sighting.is_seen()) return {};
    const int cells = side_ / sam::mask_stride;
    const Picture logits =
        make_picture({.model = ColorModel::gray, .sample = SampleType::f32, .bits = 32}, {cells, cells});
    for (int y = 0; y < cells; ++y) std::copy_n(&sighting.logits[y * cells], cells, logits.row<float>(0, y));
    const Texture enlarged =
        resample(graph_, read_planes(graph_, logits, 0, 1, Content::data), field_size_, Sampling::tent);
    Picture field = write_field(ramp(graph_, enlarged, FieldCoding::codes_a_logit / white, FieldCoding::zero / white));
    run();
    return field;
}

/// Each in a graph of its own: in one graph, the scratch textures of all would be alive at once.
void Reel::find_flow(std::int64_t from, std::int64_t to) {
    Still& still = stills_.at(from);
    Kept& kept = to < from ? still.to_before : still.to_after;
    if (kept) return;
    const Texture other = graph_.use(stills_.at(to).color);
    kept = graph_.keep(flow_between(graph_, graph_.use(still.color), other, {.motion = true}).motion);
    run();
}

/// The field in each frame after the key's, up to `to`.
std::vector<Texture> Reel::carry(const Key& key, std::int64_t to) {
    const int step = to > key.position ? 1 : -1;
    Texture field = key.field.owner ? read_planes(graph_, key.field, 0, 1) : fill(graph_, field_size_, 0);
    std::vector<Texture> carried;
    for (std::int64_t position = key.position; position != to; position += step) {
        const Still& next = stills_.at(position + step);
        if (key.field.owner) field = warp(graph_, field, graph_.use(step > 0 ? next.to_before : next.to_after));
        carried.push_back(field);
    }
    return carried;
}

Reel::Bridge Reel::bridge(const Key& from, const Key& to) {
    const auto gap = static_cast<int>(std::abs(to.position - from.position));
    if (gap == 1 || (!from.field.owner && !to.field.owner)) return {.fields = std::vector<Picture>(gap - 1)};
    const int direction = to.position > from.position ? 1 : -1;
    for (std::int64_t position = from.position; position != to.position; position += direction) {
        if (from.field.owner) find_flow(position + direction, position);
        if (to.field.owner) find_flow(position, position + direction);
    }
    const std::vector<Texture> onward = carry(from, to.position);
    const std::vector<Texture> back = carry(to, from.position);
    Bridge bridge;
    for (int step = 1; step < gap; ++step) {
        const float share = static_cast<float>(step) / static_cast<float>(gap);
        bridge.fields.push_back(write_field(add(graph_, onward[step - 1], back[gap - step - 1], 1 - share, share)));
    }
    const Picture arrived = write_field(onward.back());
    const Picture returned = write_field(back.back());
    run();
    bridge.agreement = (overlap(arrived, to.field, field_size_) + overlap(returned, from.field, field_size_)) / 2;
    return bridge;
}

}  // namespace daub

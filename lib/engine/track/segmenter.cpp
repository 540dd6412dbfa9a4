#include "engine/track/segmenter.h"

#include <algorithm>
#include <array>

namespace daub {
namespace {

HostTensor standardize(const Picture& picture) {
    // Those of ImageNet, which the model was trained with.
    constexpr std::array means{0.485f, 0.456f, 0.406f};
    constexpr std::array deviations{0.229f, 0.224f, 0.225f};
    const int side = picture.size.width;
    HostTensor tensor(side * side, 3);
    for (int channel = 0; channel < 3; ++channel) {
        std::array<float, 256> values{};
        for (int code = 0; code < 256; ++code)
            values[code] = (static_cast<float>(code) / 255 - means[channel]) / deviations[channel];
        for (int y = 0; y < side; ++y) {
            const auto* row = picture.row<const std::uint8_t>(channel, y);
            for (int x = 0; x < side; ++x) tensor.at(y * side + x, channel) = values[row[x]];
        }
    }
    return tensor;
}

std::vector<sam::Recalled> recall(const Recollection& known) {
    std::vector<sam::Recalled> memories;
    memories.reserve(known.prompted.size() + known.recent.size());
    for (const sam::Memory& memory : known.prompted) memories.push_back({&memory, known.steps + 1, true});
    int age = 0;
    for (const sam::Memory& memory : known.recent) memories.push_back({&memory, ++age, false});
    return memories;
}

/// Whether the mask hardly changes with its threshold.
bool is_stable(const std::vector<float>& logits) {
    constexpr float nudge = 0.05f;
    constexpr double least_overlap = 0.98;
    return static_cast<double>(area_above(logits, nudge)) >=
           least_overlap * static_cast<double>(area_above(logits, -nudge));
}

int best_reading(const sam::Candidates& candidates) {
    int best = 1;
    for (int index = 2; index < sam::candidate_count; ++index) {
        if (candidates.quality(index) > candidates.quality(best)) best = index;
    }
    return best;
}

/// A lone click may mean a sleeve, a shirt or the character, and users mean the character.
int widest_reading(const sam::Candidates& candidates) {
    constexpr float tolerated_share = 0.45f;
    constexpr std::ptrdiff_t largest_share = 2;  // more than half of the picture is the scenery
    const int best = best_reading(candidates);
    int widest = best;
    for (int index = 1; index < sam::candidate_count; ++index) {
        const std::vector<float> mask = candidates.mask(index);
        const std::ptrdiff_t area = area_above(mask, 0);
        const bool is_fair = candidates.quality(index) >= tolerated_share * candidates.quality(best);
        if (is_fair && area * largest_share < std::ssize(mask) && area > area_above(candidates.mask(widest), 0))
            widest = index;
    }
    return widest;
}

/// The mask at the input's size, as the memory encoder takes it. A prompted one is taken as certain.
HostTensor enlarge_mask(const Sighting& sighting, int side, bool is_prompted) {
    constexpr float certain = 10;
    HostTensor mask(side * side, 1, -certain);
    if (sighting.presence <= 0) return mask;
    const int cells = side / sam::mask_stride;
    const auto place = [&](int pixel) {
        return std::clamp((static_cast<float>(pixel) + 0.5f) / sam::mask_stride - 0.5f, 0.f,
                          static_cast<float>(cells - 1));
    };
    for (int y = 0; y < side; ++y) {
        const int top = static_cast<int>(place(y));
        const float* upper = &sighting.logits[top * cells];
        const float* lower = &sighting.logits[std::min(top + 1, cells - 1) * cells];
        for (int x = 0; x < side; ++x) {
            const int left = static_cast<int>(place(x));
            const auto across = [&](const float* row) {
                return kernels::mix(row[left], row[std::min(left + 1, cells - 1)], kernels::fract(place(x)));
            };
            const float logit = kernels::mix(across(upper), across(lower), kernels::fract(place(y)));
            const float inside = is_prompted ? kernels::select(logit > 0, 1.f, 0.f) : sam::sigmoid(logit);
            mask.at(y * side + x) = certain * (2 * inside - 1);
        }
    }
    return mask;
}

}  // namespace

std::ptrdiff_t area_above(const std::vector<float>& logits, float level) {
    return std::ranges::count_if(logits, [&](float logit) { return logit > level; });
}

bool Sighting::is_seen() const { return presence > 0 && area_above(logits, 0) > 0; }

void Recollection::add_prompted(sam::Memory memory) {
    if (prompted.size() == most_prompted) prompted.erase(prompted.begin() + 1);
    prompted.push_back(std::move(memory));
    recent.clear();
    steps = 0;
}

void Recollection::add_recent(sam::Memory memory) {
    recent.push_front(std::move(memory));
    if (recent.size() > sam::remembered_frames) recent[sam::remembered_frames].features = {};
    if (recent.size() > sam::remembered_pointers) recent.pop_back();
    ++steps;
}

Segmenter::Segmenter(Device& device, Weights weights)
    : queue_(device.open_queue(false)), graph_(device.is_wide()), network_(graph_, std::move(weights)) {}

void Segmenter::run() {
    queue_->submit(graph_)();
    queue_->clear(graph_);
}

Features Segmenter::look(const Picture& picture) {
    const auto [coarse, middle, fine] = sam::encode_image(network_, network_.upload(standardize(picture)));
    Features features{network_.keep(coarse), network_.keep(middle), network_.keep(fine)};
    run();
    return features;
}

sam::Candidates Segmenter::decode(const Features& features, const Recollection* known,
                                  const std::vector<sam::Click>& clicks) {
    const Tensor plain = network_.use(features.coarse);
    const Tensor told = known != nullptr ? sam::attend_to_memories(network_, plain, recall(*known))
                                         : network_.add(plain, "no_memory_embedding");
    sam::Candidates candidates(network_, {told, network_.use(features.middle), network_.use(features.fine)}, clicks);
    run();
    return candidates;
}

std::vector<Sighting> Segmenter::readings(const Features& features, float x, float y) {
    const sam::Candidates candidates = decode(features, nullptr, {{.x = x, .y = y}});
    std::vector<Sighting> all;
    for (int index = 1; index < sam::candidate_count; ++index)
        all.push_back({.logits = candidates.mask(index), .quality = candidates.quality(index)});
    return all;
}

Sighting Segmenter::find(const Features& features, const Recollection* known, const std::vector<sam::Click>& clicks) {
    const sam::Candidates candidates = decode(features, known, clicks);
    const bool is_ambiguous = clicks.size() < 2;
    int chosen = is_ambiguous || !is_stable(candidates.mask(0)) ? best_reading(candidates) : 0;
    if (is_ambiguous && known == nullptr) chosen = widest_reading(candidates);
    return {.logits = candidates.mask(chosen),
            .pointer = candidates.pointer(is_ambiguous ? chosen : 0),
            .presence = candidates.presence(),
            .quality = candidates.quality(chosen)};
}

sam::Memory Segmenter::memorize(const Features& features, const Sighting& sighting, bool is_prompted) {
    const bool is_visible = sighting.presence > 0;
    const HostTensor mask = enlarge_mask(sighting, side_of(features.coarse.tokens) * sam::token_stride, is_prompted);
    const Tensor encoded =
        sam::encode_memory(network_, network_.use(features.coarse), network_.upload(mask), is_visible);
    sam::Memory memory{network_.download(encoded),
                       is_visible ? sighting.pointer : network_.weights()("no_object_pointer", sam::hidden_channels)};
    run();
    return memory;
}

sam::Pyramid<HostTensor> Segmenter::inspect(const Features& features) {
    const auto fetched = [&](const KeptTensor& level) { return network_.download(network_.use(level)); };
    sam::Pyramid<HostTensor> levels{fetched(features.coarse), fetched(features.middle), fetched(features.fine)};
    run();
    return levels;
}

}  // namespace daub

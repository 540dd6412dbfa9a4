#include "engine/frame/state.h"

#include "core/error.h"
#include "engine/ops/channels.h"
#include "kernels/basic/raw_planes.h"
#include "kernels/basic/state.h"

namespace daub {

namespace {

using Words = std::vector<std::uint32_t>;

/// One channel of an item, whose words go row by row, and each row channel by channel.
Picture plane_of(const Snapshot::Item& item, int channel) {
    const std::ptrdiff_t row_bytes = std::ptrdiff_t{item.size.width} * std::ptrdiff_t{sizeof(float)};
    return {.format = {.model = ColorModel::gray, .sample = SampleType::f32, .bits = 32},
            .size = item.size,
            .planes = {Plane{reinterpret_cast<std::byte*>(item.words->data()) + channel * row_bytes,
                             item.channels * row_bytes}},
            .owner = item.words};
}

}  // namespace

Snapshot download_state(Graph& graph, const TemporalState& state) {
    Snapshot snapshot{.time = state.time.value_or(0), .camera = state.camera};
    for (const auto& [name, kept] : state.items) {
        if (kept->channels == 0) {
            const Buffer<std::uint32_t> stored = graph.use_words(kept);
            const auto words = std::make_shared<Words>(stored.count);
            copy_words(graph, stored, graph.download(words));
            snapshot.items[name] = {{stored.count, 1}, 0, words};
        } else {
            const auto words =
                std::make_shared<Words>(std::size_t{1} * kept->size.width * kept->size.height * kept->channels);
            const Snapshot::Item& item = snapshot.items[name] = {kept->size, kept->channels, words};
            const Texture texture = graph.use(kept);
            for (int channel = 0; channel < item.channels; ++channel)
                graph.run(
                    kernels::StoreRawPlane{graph.read(texture), graph.write(plane_of(item, channel), 0), channel});
        }
    }
    return snapshot;
}

TemporalState upload_state(Graph& graph, const Snapshot& snapshot) {
    TemporalState state{.time = snapshot.time, .camera = snapshot.camera};
    for (const auto& [name, item] : snapshot.items) {
        if (item.channels == 0) {
            const Buffer<std::uint32_t> words = graph.upload(std::shared_ptr<const Words>(item.words));
            const auto copy = graph.buffer<std::uint32_t>(words.count);
            copy_words(graph, words, copy);
            state.items[name] = graph.keep(copy);
        } else {
            kernels::LoadRawPlanes load{.out = graph.write(item.size, item.channels)};
            if (item.channels > std::ssize(load.planes))
                fail(Fault::usage, "the state's item '{}' has too many channels", name);
            for (int channel = 0; channel < item.channels; ++channel)
                load.planes[channel] = graph.read(plane_of(item, channel), 0);
            state.items[name] = graph.keep(graph.run(load));
        }
    }
    return state;
}

Kept Memory::find(std::string_view name) const {
    const auto found = before_.items.find(key(name));
    return found == before_.items.end() ? nullptr : found->second;
}

Texture Memory::stored(std::string_view name, Size size) {
    const Kept kept = find(name);
    return kept && kept->channels > 0 && kept->size == size ? graph_.use(kept) : Texture{};
}

Texture Memory::recall(std::string_view name, Size size, int channels, float keep) {
    const Texture old = stored(name, size);
    if (!old || (channels != 0 && old.channels != channels)) return zeros(graph_, size, std::max(channels, 1));
    if (!cut_ && keep == 1) return old;
    return graph_.run(
        kernels::RecallTexture{graph_.read(old), graph_.read(cut_, Rows::anywhere()), graph_.write_like(old), keep});
}

Texture Memory::recall_across_cuts(std::string_view name, Size size, int channels) {
    const Texture old = stored(name, size);
    if (old.channels == channels) return old;
    // One texture stands for all that are missing, since the memory that a frame has once taken stays taken.
    if (blank_.size != size || blank_.channels != channels) blank_ = zeros(graph_, size, channels);
    return blank_;
}

Buffer<std::uint32_t> Memory::stored_words(std::string_view name, int count) {
    const Kept kept = find(name);
    const auto old = kept && kept->channels == 0 ? graph_.use_words(kept) : Buffer<std::uint32_t>{};
    return old.count == count ? old : Buffer<std::uint32_t>{};
}

void Memory::recall_words(std::string_view name, Buffer<std::uint32_t> copy) {
    copy_words(graph_, stored_words(name, copy.count), copy, cut_);
}

}  // namespace daub

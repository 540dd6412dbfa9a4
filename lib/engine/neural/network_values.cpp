// How a network's values reach the device and come back.
#include <fmt/format.h>

#include "engine/neural/network.h"
#include "engine/ops/words.h"

namespace daub {
namespace {

template <class Value>
void copy(Graph& graph, Buffer<Value> from, Buffer<Value> to) {
    copy_words(graph, Graph::as_words(from), Graph::as_words(to));
}

}  // namespace

template <class Value>
Buffer<Value> Network::place(Constant<Value>& constant) {
    if (constant.kept) return {graph_.use_words(constant.kept).id, constant.count};
    const Buffer<Value> uploaded = graph_.upload(constant.values);
    // The CPU reads an upload where it lies.
    if (!graph_.is_wide()) return uploaded;
    const Buffer<Value> stored = graph_.buffer<Value>(uploaded.count);
    copy(graph_, uploaded, stored);
    constant = {.kept = graph_.keep(stored), .count = stored.count};
    return stored;
}

Buffer<float> Network::floats(const std::string& name, const std::function<std::vector<float>()>& make) {
    Constant<float>& constant = floats_[name];
    if (!constant.values && !constant.kept) constant.values = std::make_shared<const std::vector<float>>(make());
    return place(constant);
}

Buffer<float> Network::trained(const std::string& name, int count) {
    return floats(name, [&] { return weights_(name, count); });
}

Buffer<int> Network::table(const std::string& name, const std::vector<int>& values) {
    Constant<int>& constant = tables_[name];
    if (!constant.values && !constant.kept) constant.values = std::make_shared<const std::vector<int>>(values);
    return place(constant);
}

Network::TapsInGraph Network::taps(const std::string& name, const std::function<Taps()>& make) {
    Taps& made = taps_[name];
    if (!made.values) made = make();
    return {table(name, *made.values), made.tokens, made.channels};
}

Network::TapsInGraph Network::taps(int tokens, Stencil stencil) {
    return taps(fmt::format("stencil {} {} {} {}", tokens, stencil.size, stencil.stride, stencil.padding),
                [&] { return stencil_taps(side_of(tokens), stencil); });
}

Tensor Network::constant(const std::string& name, int tokens, int channels, const std::function<HostTensor()>& make) {
    return {floats(fmt::format("{} {}", name, tokens), [&] { return *make().values; }), tokens, channels};
}

Tensor Network::upload(const HostTensor& tensor) {
    return {graph_.upload(std::shared_ptr<const std::vector<float>>(tensor.values)), tensor.tokens, tensor.channels};
}

HostTensor Network::download(Tensor tensor) {
    HostTensor host(tensor.tokens, tensor.stored_channels);
    copy(graph_, tensor.values, graph_.download(host.values));
    return host;
}

KeptTensor Network::keep(Tensor tensor) { return {graph_.keep(tensor.values), tensor.tokens, tensor.stored_channels}; }

Tensor Network::use(const KeptTensor& kept) {
    const Buffer<std::uint32_t> words = graph_.use_words(kept.values);
    return {{words.id, words.count}, kept.tokens, kept.channels};
}

Tensor Network::blank(int tokens, int channels) {
    return {graph_.buffer<float>(panels_of(tokens) * kernels::panel_tokens * channels), tokens, channels};
}

kernels::TokensIn Network::read(Tensor tensor) {
    return {graph_.read(tensor.values), tensor.channels, tensor.first_channel, tensor.stored_channels};
}

kernels::TokensOut Network::write(Tensor tensor) {
    return {graph_.write(tensor.values), tensor.channels, tensor.first_channel, tensor.stored_channels};
}

}  // namespace daub

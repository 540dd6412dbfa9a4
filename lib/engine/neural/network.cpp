#include "engine/neural/network.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "kernels/neural/in_blocks.h"
#include "kernels/neural/taps.h"

namespace daub {
namespace {

using kernels::packed_outputs;
using kernels::panel_tokens;

int round_up(int value, int step) { return (value + step - 1) / step * step; }

/// `weight(output, input)`, in the order in which a product reads them.
template <class Weight>
std::vector<float> pack(int outputs, int inputs, Weight weight) {
    std::vector<float> packed(std::size_t{1} * round_up(outputs, packed_outputs) * inputs);
    for (int output = 0; output < outputs; ++output) {
        const int first = output / packed_outputs * packed_outputs * inputs + output % packed_outputs;
        for (int input = 0; input < inputs; ++input) packed[first + input * packed_outputs] = weight(output, input);
    }
    return packed;
}

/// As many as keep a task's weights in the second-level cache, and leave tasks for many threads.
int outputs_a_task(int outputs, int inputs, int panels) {
    constexpr int cached_weights = 1 << 16;
    constexpr int fewest_tasks = 64;
    const int most = std::max(std::min(cached_weights / inputs, outputs * panels / fewest_tasks), 1);
    const int parts = (outputs + most - 1) / most;
    return round_up((outputs + parts - 1) / parts, packed_outputs);
}

kernels::ChannelShares shares_of(const Graph& graph, Tensor tensor) {
    constexpr int channels_a_warp = 8;
    return {tensor.channels, graph.is_wide() ? channels_a_warp : tensor.channels};
}

}  // namespace

Tensor Network::multiply(Tensor in, const Factors& factors, int outputs, Activation activation, Tensor residual) {
    const Tensor out = blank(in.tokens, outputs);
    const int share =
        graph_.is_wide() ? kernels::BlockProduct::rows : outputs_a_task(outputs, in.channels, in.panels());
    run<kernels::MultiplyTokens, kernels::MultiplyTokensInBlocks>(
        kernels::Multiplication{.out = write(out),
                                .in = read(in),
                                .residual = read(residual),
                                .weights = graph_.read(factors.weights),
                                .bias = graph_.read(factors.bias),
                                .first_weight = factors.first,
                                .weight_step = factors.step,
                                .tokens = in.tokens,
                                .panels = in.panels(),
                                .outputs_a_task = share,
                                .activation = activation},
        (outputs + share - 1) / share * in.panels());
    return out;
}

Tensor Network::linear(Tensor in, const std::string& name, int outputs, Activation activation, Tensor residual) {
    const Buffer<float> packed = floats(name, [&] {
        const std::vector<float> stored = weights_(name + ".weight", std::size_t{1} * outputs * in.channels);
        return pack(outputs, in.channels, [&](int output, int input) { return stored[output * in.channels + input]; });
    });
    return multiply(in, {.weights = packed, .bias = trained(name + ".bias", outputs), .step = packed_outputs}, outputs,
                    activation, residual);
}

Tensor Network::dot(Tensor in, Tensor vectors, int index) {
    return multiply(in, {.weights = vectors.values, .first = index, .step = panel_tokens}, 1);
}

Tensor Network::normalize(Tensor in, const std::string& name, float epsilon, Activation activation) {
    const Tensor out = blank(in.tokens, in.channels);
    run<kernels::NormalizeTokens, kernels::NormalizeTokensInBlocks>(
        kernels::Normalization{write(out), read(in), graph_.read(trained(name + ".weight", in.channels)),
                               graph_.read(trained(name + ".bias", in.channels)), epsilon, activation},
        in.panels());
    return out;
}

Tensor Network::sum(Tensor in, kernels::SumTokens kernel) {
    const Tensor out = blank(in.tokens, in.channels);
    kernel.out = write(out);
    kernel.in = read(in);
    kernel.shares = shares_of(graph_, in);
    run(kernel, in.panels() * kernel.shares.count());
    return out;
}

Tensor Network::add(Tensor in, Tensor other, float other_scale, Activation activation) {
    return sum(in, {.other = read(other), .other_scale = other_scale, .activation = activation});
}

Tensor Network::add(Tensor in, const std::string& name) {
    return sum(in, {.bias = graph_.read(trained(name, in.channels))});
}

Tensor Network::scale(Tensor in, const std::string& name, Tensor residual) {
    return sum(in, {.other = read(residual), .gain = graph_.read(trained(name, in.channels)), .other_scale = 1});
}

Tensor Network::collect(Tensor in, const TapsInGraph& taps, bool takes_largest) {
    const Tensor out = blank(taps.tokens, in.channels * (takes_largest ? 1 : taps.count));
    const kernels::ChannelShares shares = shares_of(graph_, in);
    run(kernels::CollectTaps{write(out), read(in), {graph_.read(taps.table), taps.count}, takes_largest, shares},
        out.panels() * shares.count());
    return out;
}

Tensor Network::convolve(Tensor in, const std::string& name, int outputs, Stencil stencil) {
    return linear(collect(in, taps(in.tokens, stencil)), name, outputs);
}

Tensor Network::convolve_channels(Tensor in, const std::string& name, Stencil stencil) {
    const TapsInGraph around = taps(in.tokens, stencil);
    const Tensor out = blank(around.tokens, in.channels);
    run(kernels::ConvolveChannels{write(out),
                                  read(in),
                                  {graph_.read(around.table), around.count},
                                  graph_.read(trained(name + ".weight", in.channels * around.count)),
                                  graph_.read(trained(name + ".bias", in.channels))},
        out.panels() * in.channels / kernels::ConvolveChannels::channels_a_task);
    return out;
}

Tensor Network::convolve_up(Tensor in, const std::string& name, int outputs) {
    constexpr int corners = 4;
    const Buffer<float> packed = floats(name, [&] {
        const std::vector<float> stored = weights_(name + ".weight", std::size_t{corners} * outputs * in.channels);
        return pack(corners * outputs, in.channels, [&](int output, int input) {
            return stored[(input * outputs + output % outputs) * corners + output / outputs];
        });
    });
    // A panel with the channels of four corners is stored just as four panels are.
    const Tensor by_corner = multiply(in, {.weights = packed, .step = packed_outputs}, corners * outputs);
    const Tensor panels{by_corner.values, corners * in.panels() * panel_tokens, outputs};
    const TapsInGraph order =
        taps(fmt::format("interleave {}", in.tokens), [&] { return interleaving_taps(side_of(in.tokens)); });
    return add(collect(panels, order), name + ".bias");
}

Tensor Network::pool(Tensor in) {
    const int side = side_of(in.tokens);
    return collect(in, taps(side * side, {.size = 2, .stride = 2}), true);
}

Tensor Network::double_side(Tensor in) {
    return collect(in, taps(fmt::format("double {}", in.tokens), [&] { return doubling_taps(side_of(in.tokens)); }));
}

Tensor Network::with_blank(Tensor in) {
    return collect(in, taps(fmt::format("blank {}", in.tokens), [&] { return taps_with_blank(in.tokens); }));
}

Tensor Network::rotate(Tensor in, Tensor angles, int panels) {
    const Tensor out = blank(in.tokens, in.channels);
    const kernels::ChannelShares shares = shares_of(graph_, in);
    run(kernels::RotateTokens{write(out), read(in), read(angles), angles.panels(), panels, shares},
        in.panels() * shares.count());
    return out;
}

Tensor Network::attend(Tensor queries, Tensor keys, Tensor values, int heads, Buffer<int> listed, Buffer<int> groups,
                       int key_count) {
    using kernels::KeyBlocks;
    constexpr float log2_e = 1.44269504f;
    const int count = (key_count + KeyBlocks::most_keys - 1) / KeyBlocks::most_keys;
    const int rows = KeyBlocks::first_key_row + round_up(std::min(key_count, KeyBlocks::most_keys), packed_outputs);
    const auto blocks = [&] {
        return KeyBlocks{graph_.read(listed), graph_.read(groups), key_count, heads, count, rows};
    };
    const int tasks = queries.panels() * heads * count;
    const int depth = queries.channels / heads;
    const Buffer<float> scores = graph_.buffer<float>(tasks * rows * panel_tokens);
    run<kernels::ScoreKeys, kernels::ScoreKeysInBlocks>(
        kernels::Scoring{graph_.write(scores), read(queries), read(keys), blocks(), queries.tokens, queries.panels(),
                         log2_e / kernels::sqrt(static_cast<float>(depth))},
        tasks);
    const Tensor out = blank(queries.tokens, values.channels);
    constexpr int most_shared_channels = 96;
    const int head_channels = out.channels / heads;
    int share = graph_.is_wide() ? kernels::BlockProduct::rows : most_shared_channels;
    while (!graph_.is_wide() && head_channels % share != 0 && share > packed_outputs) share -= packed_outputs;
    run<kernels::MixValues, kernels::MixValuesInBlocks>(
        kernels::Mixing{write(out), graph_.read(scores), read(values), blocks(), queries.tokens, share},
        out.panels() * heads * kernels::ChannelShares{head_channels, share}.count());
    return out;
}

Tensor Network::attend(Tensor queries, Tensor keys, Tensor values, int heads, std::vector<int> listed) {
    if (listed.empty()) {
        listed.resize(keys.tokens);
        std::iota(listed.begin(), listed.end(), 0);
    }
    const Buffer<int> tokens = graph_.upload(std::make_shared<const std::vector<int>>(std::move(listed)));
    const Buffer<int> groups = table(fmt::format("one group {}", queries.panels()), std::vector<int>(queries.panels()));
    return attend(queries, keys, values, heads, tokens, groups, tokens.count);
}

Tensor Network::attend_in_windows(Tensor queries, Tensor keys, Tensor values, int heads, int side, int window) {
    const int pooling = side / side_of(queries.tokens);
    const std::string name = fmt::format("windows {} {} {} ", side, window, pooling);
    Windows& windows = windows_[name];
    if (windows.keys.empty()) windows = make_windows(side, window, pooling);
    const Tensor grouped = collect(queries, taps(name + "queries", [&] { return windows.queries; }));
    const Tensor mixed = attend(grouped, keys, values, heads, table(name + "keys", windows.keys),
                                table(name + "groups", windows.groups), window * window);
    return collect(mixed, taps(name + "back", [&] { return windows.back; }));
}

}  // namespace daub

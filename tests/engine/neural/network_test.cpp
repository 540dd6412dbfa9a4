// Each operation against its definition, in double precision.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <complex>

#include "engine/device/device.h"
#include "support/gpu.h"
#include "support/weights.h"

namespace daub::test {
namespace {

const Weights weights = random_weights(0.5F);

using Operation = std::function<Tensor(Network&)>;
using Formula = std::function<double(int token, int channel)>;

HostTensor random_tensor(const std::string& name, int tokens, int channels, float scale = 2) {
    HostTensor made(tokens, channels);
    *made.values = random_weights(scale)(name, made.values->size());
    return made;
}

HostTensor evaluate(const DeviceOptions& options, const Operation& operation, const Weights& trained = weights) {
    const auto device = open_for_test(options);
    Graph graph(device->is_wide());
    Network network(graph, trained);
    HostTensor result = network.download(operation(network));
    device->open_queue(false)->submit(graph)();
    return result;
}

std::vector<float> values_of(const HostTensor& tensor) {
    std::vector<float> values;
    for (int token = 0; token < tensor.tokens; ++token) {
        for (int channel = 0; channel < tensor.channels; ++channel) values.push_back(tensor.at(token, channel));
    }
    return values;
}

/// The result must follow the formula, and have the same bits on every instruction set.
void check(const Operation& operation, int tokens, int channels, const Formula& formula) {
    const HostTensor plain = evaluate({.name = "cpu", .threads = 1, .instruction_set = "scalar"}, operation);
    REQUIRE(plain.tokens == tokens);
    REQUIRE(plain.channels == channels);
    double worst = 0;
    for (int token = 0; token < tokens; ++token) {
        for (int channel = 0; channel < channels; ++channel) {
            const double error = std::abs(plain.at(token, channel) - formula(token, channel));
            worst = error <= worst ? worst : error;
        }
    }
    CHECK(worst < 2e-5);
    for (const std::string& set : instruction_sets()) {
        CAPTURE(set);
        CHECK(values_of(evaluate({.name = "cpu", .threads = 3, .instruction_set = set}, operation)) ==
              values_of(plain));
    }
    CHECK(values_of(evaluate({.name = wide_cpu}, operation)) == values_of(plain));
}

double gelu(double x) { return 0.5 * x * (1 + std::erf(x / std::sqrt(2.0))); }

double at_or_zero(const HostTensor& grid, int x, int y, int channel) {
    const int side = side_of(grid.tokens);
    return x < 0 || y < 0 || x >= side || y >= side ? 0 : grid.at(y * side + x, channel);
}

struct Attention {
    HostTensor queries;
    HostTensor keys;
    HostTensor values;
    int heads;

    [[nodiscard]] double operator()(int query, int channel, const std::vector<int>& listed) const {
        const int depth = queries.channels / heads;
        const int first = channel / (values.channels / heads) * depth;
        double total = 0;
        double sum = 0;
        for (const int key : listed) {
            double score = 0;
            for (int d = first; d < first + depth; ++d) score += double{queries.at(query, d)} * keys.at(key, d);
            const double weight = std::exp(score / std::sqrt(depth));
            total += weight;
            sum += weight * values.at(key, channel);
        }
        return sum / total;
    }
};

TEST_CASE("a linear layer is a matrix product, at sizes that fill no tile") {
    const HostTensor in = random_tensor("in", 45, 19);
    const HostTensor residual = random_tensor("residual", 45, 13);
    const auto matrix = weights("layer.weight", 13 * 19);
    const auto bias = weights("layer.bias", 13);
    for (const Activation activation : {Activation::none, Activation::relu, Activation::gelu}) {
        check([&](Network& net) { return net.linear(net.upload(in), "layer", 13, activation, net.upload(residual)); },
              45, 13,
              [&](int token, int output) {
                  double sum = bias[output];
                  for (int input = 0; input < 19; ++input)
                      sum += double{matrix[output * 19 + input]} * in.at(token, input);
                  if (activation != Activation::none)
                      sum = activation == Activation::relu ? std::max(sum, 0.0) : gelu(sum);
                  return sum + residual.at(token, output);
              });
    }
}

TEST_CASE("a multiply-add is rounded once on every instruction set, also where rounding twice would differ") {
    // In each row, a x b + c lies a hair from halfway between two floats; in the last, two subnormal ones.
    struct Row {
        float a, b, c;
    };
    const std::vector<Row> rows{{0x1.000002p-12F, 0x1.fffffcp-13F, 0x1.000002p0F},
                                {-0x1.000002p-12F, 0x1.fffffcp-13F, 0x1.000002p0F},
                                {0x1.000002p-75F, 0x1.fffffcp-76F, 0x1.000004p-127F}};
    for (const Row& row : rows) {
        const float expected = std::fma(row.a, row.b, row.c);
        REQUIRE(expected != static_cast<float>(double{row.a} * row.b + row.c));
        const HostTensor in(1, 2);
        in.at(0, 0) = row.c;
        in.at(0, 1) = row.a;
        const Weights layer = [&](const std::string& name, std::size_t) {
            return name.ends_with("bias") ? std::vector{0.F} : std::vector{1.F, row.b};
        };
        for (const std::string& set : instruction_sets()) {
            CAPTURE(set);
            const Operation product = [&](Network& net) { return net.linear(net.upload(in), "layer", 1); };
            CHECK(evaluate({.name = "cpu", .instruction_set = set}, product, layer).at(0) == expected);
        }
    }
}

TEST_CASE("a layer norm gives each token a mean of 0 and a variance of 1, before its gain and bias") {
    const HostTensor in = random_tensor("in", 40, 24);
    const auto gain = weights("norm.weight", 24);
    const auto bias = weights("norm.bias", 24);
    check([&](Network& net) { return net.normalize(net.upload(in), "norm", 0.01F); }, 40, 24,
          [&](int token, int channel) {
              double sum = 0;
              double squares = 0;
              for (int other = 0; other < 24; ++other)
                  sum += in.at(token, other), squares += std::pow(in.at(token, other), 2);
              const double mean = sum / 24;
              return (in.at(token, channel) - mean) / std::sqrt(squares / 24 - mean * mean + 0.01) * gain[channel] +
                     bias[channel];
          });
}

TEST_CASE("convolutions are sums over their taps, with zeros beyond the edge") {
    const HostTensor in = random_tensor("in", 100, 8);
    const auto bias = weights("layer.bias", 8);
    const auto dense = weights("layer.weight", 5 * 8 * 9);
    check(
        [&](Network& net) { return net.convolve(net.upload(in), "layer", 5, {.size = 3, .stride = 2, .padding = 1}); },
        25, 5,
        [&](int token, int output) {
            double sum = bias[output];
            for (int tap = 0; tap < 8 * 9; ++tap)
                sum += dense[output * 72 + tap] *
                       at_or_zero(in, token % 5 * 2 - 1 + tap % 3, token / 5 * 2 - 1 + tap % 9 / 3, tap / 9);
            return sum;
        });
    check([&](Network& net) { return net.convolve_channels(net.upload(in), "layer", {.size = 3, .padding = 1}); }, 100,
          8,
          [&](int token, int channel) {
              double sum = bias[channel];
              for (int tap = 0; tap < 9; ++tap)
                  sum += dense[channel * 9 + tap] *
                         at_or_zero(in, token % 10 - 1 + tap % 3, token / 10 - 1 + tap / 3, channel);
              return sum;
          });
    check([&](Network& net) { return net.convolve_up(net.upload(in), "layer", 6); }, 400, 6,
          [&](int token, int output) {
              const int x = token % 20;
              const int y = token / 20;
              double sum = bias[output];
              for (int input = 0; input < 8; ++input)
                  sum += dense[(input * 6 + output) * 4 + y % 2 * 2 + x % 2] * at_or_zero(in, x / 2, y / 2, input);
              return sum;
          });
}

TEST_CASE("pooling takes the largest of four, and doubling repeats") {
    const HostTensor in = random_tensor("in", 144, 5);
    check([&](Network& net) { return net.pool(net.upload(in).part(2, 3)); }, 36, 3,
          [&](int token, int channel) {
              const auto at = [&](int dx, int dy) {
                  return at_or_zero(in, token % 6 * 2 + dx, token / 6 * 2 + dy, channel + 2);
              };
              return std::max({at(0, 0), at(1, 0), at(0, 1), at(1, 1)});
          });
    check([&](Network& net) { return net.double_side(net.upload(in)); }, 576, 5,
          [&](int token, int channel) { return at_or_zero(in, token % 24 / 2, token / 24 / 2, channel); });
}

TEST_CASE("rotary positions multiply pairs of channels as complex numbers") {
    const HostTensor in = random_tensor("in", 70, 4);
    const HostTensor angles = random_tensor("angles", 32, 4);
    check([&](Network& net) { return net.rotate(net.upload(in), net.upload(angles), 2); }, 70, 4,
          [&](int token, int channel) {
              const auto pair = [&](const HostTensor& of, int index) {
                  return std::complex<double>(of.at(index, channel / 2 * 2), of.at(index, channel / 2 * 2 + 1));
              };
              const std::complex<double> turned =
                  token < 64 ? pair(in, token) * pair(angles, token % 32) : pair(in, token);
              return channel % 2 == 0 ? turned.real() : turned.imag();
          });
}

const Attention long_attention{random_tensor("q", 37, 24), random_tensor("k", 700, 24), random_tensor("v", 700, 16), 2};

std::vector<int> most_keys() {
    std::vector<int> listed;
    for (int key = 0; key < 700; ++key) {
        if (key % 7 != 3) listed.push_back(key);
    }
    return listed;
}

Tensor attend_to_most(Network& net) {
    const auto& [queries, keys, values, heads] = long_attention;
    return net.attend(net.upload(queries), net.upload(keys), net.upload(values), heads, most_keys());
}

TEST_CASE("attention is a softmax over the listed keys, across several blocks of them") {
    const std::vector<int> listed = most_keys();
    check(attend_to_most, 37, 16, [&](int token, int channel) { return long_attention(token, channel, listed); });
}

TEST_CASE("attention in windows sees only its own, and a blank token beyond the grid's edge") {
    constexpr int side = 10;
    constexpr int window = 4;
    for (const int pooling : {1, 2}) {
        const int across = side / pooling;
        const Attention given{random_tensor("q", across * across, 16), random_tensor("k", 101, 16),
                              random_tensor("v", 101, 16), 2};
        const Operation operation = [&](Network& net) {
            return net.attend_in_windows(net.upload(given.queries), net.upload(given.keys), net.upload(given.values), 2,
                                         side, window);
        };
        check(operation, across * across, 16, [&](int token, int channel) {
            std::vector<int> listed;
            for (int place = 0; place < window * window; ++place) {
                const int x = token % across * pooling / window * window + place % window;
                const int y = token / across * pooling / window * window + place / window;
                listed.push_back(x < side && y < side ? y * side + x : side * side);
            }
            return given(token, channel, listed);
        });
    }
}

TEST_CASE("a GPU attends with the CPU's bits" * doctest::test_suite("cuda") * doctest::skip(skip_without_gpu())) {
    CHECK(values_of(evaluate({.name = "cuda"}, attend_to_most)) ==
          values_of(evaluate({.name = "cpu"}, attend_to_most)));
}

}  // namespace
}  // namespace daub::test

#pragma once

#include <functional>
#include <map>
#include <string>

#include "engine/neural/grids.h"
#include "kernels/neural/tokens.h"

namespace daub {

/// Gives a trained array by its name, in the order of its dimensions. Throws unless it has `count` values.
using Weights = std::function<std::vector<float>(const std::string& name, std::size_t count)>;

using kernels::Activation;

/// Records the operations of a neural network into a graph, and knows nothing of any one model. A layer called NAME
/// has the weights NAME.weight and NAME.bias. Weights and tables are prepared at their first use, and then stay on
/// the device, so all graphs must go to one queue.
class Network {
public:
    Network(Graph& graph, Weights weights) : graph_(graph), weights_(std::move(weights)) {}

    [[nodiscard]] const Weights& weights() const { return weights_; }

    Tensor upload(const HostTensor& tensor);
    /// The result is filled when the graph is complete.
    HostTensor download(Tensor tensor);
    KeptTensor keep(Tensor tensor);
    Tensor use(const KeptTensor& kept);
    /// `make` is called once for each name and number of tokens.
    Tensor constant(const std::string& name, int tokens, int channels, const std::function<HostTensor()>& make);

    Tensor linear(Tensor in, const std::string& name, int outputs, Activation activation = {}, Tensor residual = {});
    /// One channel: each token's dot product with token `index` of `vectors`, which is below 24.
    Tensor dot(Tensor in, Tensor vectors, int index);
    Tensor normalize(Tensor in, const std::string& name, float epsilon, Activation activation = {});

    Tensor add(Tensor in, Tensor other, float other_scale = 1, Activation activation = {});
    /// Adds the trained vector `name` to every token.
    Tensor add(Tensor in, const std::string& name);
    /// Multiplies every token by the trained vector `name`, and adds `residual`.
    Tensor scale(Tensor in, const std::string& name, Tensor residual);

    // These take square grids.
    Tensor convolve(Tensor in, const std::string& name, int outputs, Stencil stencil);
    Tensor convolve_channels(Tensor in, const std::string& name, Stencil stencil);
    /// A transposed convolution of size and stride 2.
    Tensor convolve_up(Tensor in, const std::string& name, int outputs);
    /// The largest of each square of 2 by 2.
    Tensor pool(Tensor in);
    Tensor double_side(Tensor in);
    /// Adds the token of zeros that windows beyond the grid's edge are padded with.
    Tensor with_blank(Tensor in);

    /// `angles` holds cosines and sines by turns, and repeats. Only the first `panels` are turned.
    Tensor rotate(Tensor in, Tensor angles, int panels);
    /// Each query attends to the `listed` keys, or to all of them. Values may have other channels than keys.
    Tensor attend(Tensor queries, Tensor keys, Tensor values, int heads, std::vector<int> listed = {});
    /// The keys' grid has this `side`, and the queries' may have half of it.
    Tensor attend_in_windows(Tensor queries, Tensor keys, Tensor values, int heads, int side, int window);

private:
    template <class Value>
    struct Constant {
        std::shared_ptr<const std::vector<Value>> values;
        Kept kept;
        int count = 0;
    };
    struct TapsInGraph {
        Buffer<int> table;
        int tokens = 0;
        int count = 0;
    };

    template <class Value>
    Buffer<Value> place(Constant<Value>& constant);
    Buffer<float> floats(const std::string& name, const std::function<std::vector<float>()>& make);
    Buffer<float> trained(const std::string& name, int count);
    Buffer<int> table(const std::string& name, const std::vector<int>& values);
    TapsInGraph taps(const std::string& name, const std::function<Taps()>& make);
    TapsInGraph taps(int tokens, Stencil stencil);

    Tensor blank(int tokens, int channels);
    kernels::TokensIn read(Tensor tensor);
    kernels::TokensOut write(Tensor tensor);
    template <class Kernel>
    void run(const Kernel& kernel, int tasks) {
        graph_.run(kernel, tasks * kernels::panel_tokens);
    }
    /// For work that a GPU does with a block for each task.
    template <class ByPanel, class ByBlock, class Work>
    void run(const Work& work, int tasks) {
        graph_.is_wide() ? graph_.run(ByBlock{work}, tasks) : run(ByPanel{work}, tasks);
    }
    /// Fills in the rest of the kernel.
    Tensor sum(Tensor in, kernels::SumTokens kernel);

    struct Factors {
        Buffer<float> weights;
        Buffer<float> bias;
        int first = 0;
        int step = 0;
    };
    Tensor multiply(Tensor in, const Factors& factors, int outputs, Activation activation = {}, Tensor residual = {});
    Tensor collect(Tensor in, const TapsInGraph& taps, bool takes_largest = false);
    Tensor attend(Tensor queries, Tensor keys, Tensor values, int heads, Buffer<int> listed, Buffer<int> groups,
                  int key_count);

    Graph& graph_;
    Weights weights_;
    std::map<std::string, Constant<float>> floats_;
    std::map<std::string, Constant<int>> tables_;
    std::map<std::string, Taps> taps_;
    std::map<std::string, Windows> windows_;
};

}  // namespace daub

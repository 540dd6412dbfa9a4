#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/device/graph.h"

namespace daub {

/// A run of bytes from a pool.
class Blob {
public:
    Blob(PicturePool& pool, std::size_t bytes)
        : row_(pool.take({.model = ColorModel::gray}, {static_cast<int>(bytes), 1})) {}

    [[nodiscard]] std::byte* data() const { return row_.planes[0].data; }
    [[nodiscard]] std::size_t size() const { return row_.size.width; }
    [[nodiscard]] std::string_view text() const { return {reinterpret_cast<const char*>(data()), size()}; }
    [[nodiscard]] const std::shared_ptr<void>& owner() const { return row_.owner; }

    /// The same bytes as one plane of floats.
    [[nodiscard]] Picture as_floats(Size size) const {
        return {.format = {.model = ColorModel::gray, .sample = SampleType::f32, .bits = 32},
                .size = size,
                .planes = {Plane{data(), std::ptrdiff_t{size.width} * std::ptrdiff_t{sizeof(float)}}},
                .owner = row_.owner};
    }

private:
    Picture row_;
};

/// The launches of one frame that need the state of long ago, with everything else that they read already worked out.
/// Playing a clip's tapes in order gives its state without decoding or analysing a frame.
struct Tape {
    /// A texture with more is made on the tape, and not given to it.
    static constexpr int most_given_channels = 3;

    struct Resource {
        Graph::Kind kind = Graph::Kind::texture;
        Size size;
        int channels = 1;
        int element_bytes = 0;
        std::string state;        ///< the item of the last frame's state that it is, if any
        std::vector<Blob> given;  ///< its content, channel by channel, if neither the tape nor the state makes it

        [[nodiscard]] std::size_t plane_bytes() const {
            return std::size_t{1} * size.width * size.height * element_bytes;
        }
    };

    struct Launch {
        std::string kernel;
        kernels::Domain domain = kernels::Domain::pixels;
        Size grid;
        int layers = 1;
        std::vector<Graph::Binding> bindings;  ///< to the tape's own resources
        std::string bytes;                     ///< the kernel, with placeholders for its views
    };

    std::vector<Resource> resources;
    std::vector<Launch> launches;
    std::vector<std::pair<std::string, int>> kept;  ///< the items of the new state, and their resources
};

/// A hash of the kernels' source. A tape holds kernels byte for byte, so only a build with this one can play it.
std::string_view kernel_edition();

}  // namespace daub

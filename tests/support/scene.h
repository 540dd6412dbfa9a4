#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "core/side_inputs.h"
#include "support/reference.h"

// A ball on a floor under an open sky, traced in double precision, as the truth for G-buffer tests. Z is up.
namespace daub::test {

struct Hit {
    double depth = 1e9;
    double distance = 1e9;
    Rgb normal;
    Rgb view_normal;
    Rgb position;
    Rgb motion;   ///< to the frame before
    Rgb forward;  ///< to the frame after
    int id = 0;   ///< 1 is the floor and 2 the ball
    Rgb color;
};

struct Scene {
    Size size{96, 64};
    int frame = 2;
    double height = 1.5;  ///< of the camera

    static constexpr double fov_degrees = 70;
    [[nodiscard]] Camera camera() const;
    [[nodiscard]] Hit at(Uv uv) const;
    [[nodiscard]] Hit at(int x, int y) const { return at({(x + 0.5) / size.width, (y + 0.5) / size.height}); }
    [[nodiscard]] Image image(const std::function<Rgb(const Hit&)>& value) const;
    /// With its depth, ids and cameras as side inputs.
    [[nodiscard]] Frame as_frame() const;
};

/// Channels to write: each name list, with commas, takes the first parts of its value.
using Layers = std::vector<std::pair<std::string, std::function<Rgb(const Hit&)>>>;

struct Header {
    std::map<std::string, std::vector<std::string>> texts;
    std::map<std::string, std::vector<double>> numbers;
};

/// The bytes of a float EXR file that has R, G and B and the layers.
std::string exr_of(const Scene& scene, Layers layers, const Header& header = {});

/// A camera file for the frames 1 to `last`.
std::string camera_json(int last);

}  // namespace daub::test

#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "core/picture.h"

// Plain double-precision pictures, for writing a filter's formula a second time. Nothing here is shared with a kernel.
namespace daub::test {

struct Rgb {
    double r = 0;
    double g = 0;
    double b = 0;

    Rgb(double grey = 0) : r(grey), g(grey), b(grey) {}
    Rgb(double red, double green, double blue) : r(red), g(green), b(blue) {}

    template <class Function>
    [[nodiscard]] Rgb each(const Function& function) const {
        return {function(r), function(g), function(b)};
    }
};

inline Rgb operator+(Rgb a, Rgb b) { return {a.r + b.r, a.g + b.g, a.b + b.b}; }
inline Rgb operator-(Rgb a, Rgb b) { return {a.r - b.r, a.g - b.g, a.b - b.b}; }
inline Rgb operator*(Rgb a, Rgb b) { return {a.r * b.r, a.g * b.g, a.b * b.b}; }
inline double dot(Rgb a, Rgb b) { return a.r * b.r + a.g * b.g + a.b * b.b; }
inline double luminance(Rgb color) { return dot(color, {0.23, 0.66, 0.11}); }
inline Rgb mix(Rgb from, Rgb to, Rgb amount) { return from + (to - from) * amount; }
Rgb max(Rgb a, Rgb b);
Rgb normalize(Rgb vector);
double saturate(double value);

/// A place in a picture, from 0,0 at its top left corner to 1,1.
struct Uv {
    double u = 0;
    double v = 0;
};

using Shader = std::function<Rgb(Uv)>;

class Image {
public:
    /// Evaluates `shader` at each pixel's centre.
    Image(Size size, const Shader& shader);
    /// From float RGB.
    explicit Image(const Picture& picture);

    [[nodiscard]] Size size() const { return size_; }
    [[nodiscard]] Rgb pixel(int x, int y) const { return pixels_[y * size_.width + x]; }
    /// Bilinear, clamped at the edge, at an offset in pixels.
    [[nodiscard]] Rgb at(Uv uv, double dx = 0, double dy = 0) const;
    /// Bilinear, wrapping, with the picture repeated `tiles` times each way.
    [[nodiscard]] Rgb tiled(Uv uv, double tiles = 1) const;
    /// As float RGB.
    [[nodiscard]] Picture picture() const;

private:
    [[nodiscard]] Rgb bilinear(double x, double y, int (*address)(int index, int length)) const;

    Size size_;
    std::vector<Rgb> pixels_;
};

/// What a chain under test can read: `source`, and the textures `a` and `b`, whose sizes are their own.
struct Inputs {
    Image source;
    Image a;
    Image b;
};

Inputs random_inputs(Size size);

/// Runs the lines of a chain on the CPU.
Image render_lines(const std::string& lines, const Inputs& inputs);

/// Fails the test unless they agree within one 8-bit step everywhere.
void check_close(const Image& actual, const Image& expected);

/// Checks a chain against what it should make of random inputs, on odd sizes down to 1x1.
void check_chain(const std::string& lines, const std::function<Image(const Inputs&)>& expected);
void check_formula(const std::string& lines, const std::function<Rgb(const Inputs&, Uv)>& formula);

}  // namespace daub::test

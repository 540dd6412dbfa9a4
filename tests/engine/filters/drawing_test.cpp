#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "support/footage.h"
#include "support/render.h"

namespace daub::test {
namespace {

constexpr double pi = std::numbers::pi;
constexpr Size size{67, 45};

Rgb clamped_pixel(const Image& image, int x, int y) {
    return image.pixel(std::clamp(x, 0, image.size().width - 1), std::clamp(y, 0, image.size().height - 1));
}

Image by_pixel(Size of, const std::function<Rgb(int x, int y)>& value) {
    return {of, [&](Uv uv) { return value(static_cast<int>(uv.u * of.width), static_cast<int>(uv.v * of.height)); }};
}

/// The angle of the eigenvector with the smaller eigenvalue.
double tangent_of(Rgb tensor) { return 0.5 * std::atan2(2 * tensor.g, tensor.r - tensor.b) + pi / 2; }

/// Blotches with some noise, and as the texture `a` the tensor of edges that curve round a point outside the frame.
Inputs curved_inputs() {
    Inputs inputs = random_inputs(size);
    const Image noise = inputs.source;
    inputs.source =
        by_pixel(size, [&](int x, int y) { return blotches(3 * x, 3 * y) * 0.85 + noise.pixel(x, y) * 0.15; });
    inputs.a = by_pixel(size, [](int x, int y) {
        const double slope = std::atan2(y + 9.3, x + 14.1);
        const double even = 0.01 * x;
        return Rgb(std::pow(std::cos(slope), 2) + even, std::cos(slope) * std::sin(slope),
                   std::pow(std::sin(slope), 2) + even);
    });
    return inputs;
}

TEST_CASE("the structure tensor holds the products of the slopes, summed over the channels") {
    check_formula("structureTensor source dest -blur 0", [](const Inputs& in, Uv uv) {
        Rgb across;
        Rgb down;
        for (const int aside : {-1, 0, 1}) {
            const double weight = (aside == 0 ? 1 - 2 * 0.183 : 0.183) / 2;
            across = across + (in.source.at(uv, 1, aside) - in.source.at(uv, -1, aside)) * weight;
            down = down + (in.source.at(uv, aside, 1) - in.source.at(uv, aside, -1)) * weight;
        }
        return Rgb(dot(across, across), dot(across, down), dot(down, down));
    });
}

Rgb kuwahara_at(const Inputs& in, int x, int y, double radius, double calm) {
    const Rgb tensor = in.a.pixel(x, y);
    const double anisotropy = std::hypot(tensor.r - tensor.b, 2 * tensor.g) / (tensor.r + tensor.b);
    const double tangent = tangent_of(tensor);
    const double zeta = 1 / radius;
    const double eta = (zeta + std::cos(3 * pi / 16)) / std::pow(std::sin(3 * pi / 16), 2);
    std::array<Rgb, 8> sums{};
    std::array<double, 8> squares{};
    std::array<double, 8> totals{};
    const int reach = static_cast<int>(2 * radius);
    for (int dy = -reach; dy <= reach; ++dy) {
        for (int dx = -reach; dx <= reach; ++dx) {
            const double u = (dx * std::cos(tangent) + dy * std::sin(tangent)) / (radius * (1 + anisotropy));
            const double v = (dy * std::cos(tangent) - dx * std::sin(tangent)) * (1 + anisotropy) / radius;
            if (u * u + v * v >= 1) continue;
            std::array<double, 8> shares{};
            double all = 0;
            for (int k = 0; k < 8; ++k) {
                const double along = u * std::cos(k * pi / 4) + v * std::sin(k * pi / 4);
                const double aside = v * std::cos(k * pi / 4) - u * std::sin(k * pi / 4);
                all += shares[k] = std::pow(std::max(along + zeta - eta * aside * aside, 0.0), 2);
            }
            const Rgb color = clamped_pixel(in.source, x + dx, y + dy);
            for (int k = 0; k < 8; ++k) {
                const double weight = shares[k] / all * std::pow(1 - u * u - v * v, 2);
                sums[k] = sums[k] + color * weight;
                squares[k] += dot(color, color) * weight;
                totals[k] += weight;
            }
        }
    }
    Rgb sum;
    double total = 0;
    for (int k = 0; k < 8; ++k) {
        const Rgb mean = sums[k] * (1 / totals[k]);
        const double deviation = std::sqrt(std::max(squares[k] / totals[k] - dot(mean, mean), 0.0));
        const double weight = 1 / (1 + std::pow(deviation / calm, 8));
        sum = sum + mean * weight;
        total += weight;
    }
    return sum * (1 / total);
}

TEST_CASE("kuwahara is the anisotropic filter with polynomial sector weights") {
    const Inputs in = curved_inputs();
    check_close(render_lines("kuwahara source dest -tensor a -radius 3.5 -calm .03", in),
                by_pixel(size, [&](int x, int y) { return kuwahara_at(in, x, y, 3.5, 0.03); }));
}

TEST_CASE("kuwahara keeps a straight edge straight and sharp, at every level") {
    Inputs in = random_inputs(size);
    in.source = by_pixel(size, [](int x, int) { return x < 32 ? Rgb(0.2, 0.3, 0.1) : Rgb(0.9, 0.7, 0.8); });
    const Image result = render_lines("kuwahara source dest -levels 2 -detail .02", in);
    CHECK(largest_difference(result, in.source) < 0.02);
}

/// A Gaussian along the curve, in steps of two pixels, whose heading is taken anew at every second step.
Rgb along_the_grain(const Image& image, const Image& tensors, int x, int y, int sigma) {
    Rgb sum = image.pixel(x, y);
    double total = 1;
    for (const double turn : {0.0, pi}) {
        double heading = tangent_of(tensors.pixel(x, y)) + turn;
        double at_x = x + 0.5;
        double at_y = y + 0.5;
        for (int step = 1; step <= sigma; ++step) {
            at_x += 2 * std::cos(heading);
            at_y += 2 * std::sin(heading);
            const double weight = std::exp(-2.0 * step * step / (sigma * sigma));
            sum = sum + image.at({}, at_x, at_y) * weight;
            total += weight;
            if (step % 2 != 0) continue;
            const double next = tangent_of(
                clamped_pixel(tensors, static_cast<int>(std::floor(at_x)), static_cast<int>(std::floor(at_y))));
            heading = std::cos(next - heading) < 0 ? next + pi : next;
        }
    }
    return sum * (1 / total);
}

TEST_CASE("flowBlur is a Gaussian along the curves of the grain") {
    const Inputs in = curved_inputs();
    check_close(render_lines("flowBlur source dest -tensor a -length 5", in),
                by_pixel(size, [&](int x, int y) { return along_the_grain(in.source, in.a, x, y, 5); }));
}

/// G(1.6) - G(1) across the grain, scaled so that beside a unit step its peak is 1. Of a colour it is the size.
Image difference_of_gaussians(const Inputs& in) {
    constexpr int taps = 3;
    constexpr double step = 1.2;
    const auto gaussian = [](int tap, double sigma) {
        const auto bell = [&](int i) { return std::exp(-std::pow(i * step / sigma, 2) / 2); };
        return bell(tap) / (bell(0) + 2 * (bell(1) + bell(2) + bell(3)));
    };
    const auto weight = [&](int tap) { return gaussian(tap, 1.6) - gaussian(tap, 1); };
    const double peak = std::max(weight(2) + weight(3), weight(1) + weight(2) + weight(3));
    return by_pixel(size, [&](int x, int y) {
        const double normal = tangent_of(in.a.pixel(x, y)) + pi / 2;
        Rgb sum;
        for (int i = -taps; i <= taps; ++i) {
            sum = sum + in.source.at({}, x + 0.5 + i * step * std::cos(normal), y + 0.5 + i * step * std::sin(normal)) *
                            (weight(i) / peak);
        }
        const double root_mean_square = std::sqrt(dot(sum, sum) / 3);
        return std::clamp(4 * luminance(sum), -root_mean_square, root_mean_square);
    });
}

TEST_CASE("flowLines inks where the flow-based difference of Gaussians passes its threshold") {
    const Inputs in = curved_inputs();
    const Image across = difference_of_gaussians(in);
    const Image response = by_pixel(size, [&](int x, int y) { return along_the_grain(across, in.a, x, y, 4); });
    int inked = 0;
    const Image expected = by_pixel(size, [&](int x, int y) {
        const auto at = [&](int dx, int dy) { return clamped_pixel(response, x + dx, y + dy).r; };
        const double ramp = 0.6 * std::hypot(at(1, 0) - at(-1, 0), at(0, 1) - at(0, -1)) + 0.03;
        const double cover = std::min(saturate((at(0, 0) - 0.03) / ramp + 0.5), saturate(at(0, 0) / 0.015 - 1));
        inked += cover > 0.5 ? 1 : 0;
        return mix(in.source.pixel(x, y), {0.1, 0, 0.3}, cover);
    });
    CHECK(inked > 100);
    check_close(render_lines("flowLines source dest -tensor a -threshold .03 -softness 1 -color .1,0,.3", in),
                expected);
}

TEST_CASE("an ink line's edge is a pixel or two wide, however far the picture is enlarged") {
    for (const int ratio : {1, 2, 6}) {
        CAPTURE(ratio);
        const Size large{40 * ratio, 30 * ratio};
        Inputs in = random_inputs(large);
        in.source = Image(large, [](Uv) { return Rgb(1); });
        in.a = by_pixel({40, 30}, [](int x, int y) { return saturate(x - 15 - 0.3 * y) * 0.6 + 0.2; });
        const Image result = render_lines("flowLines source dest -picture a -width 1.4", in);
        int solid = 0;
        int partial = 0;
        for (int y = 10 * ratio; y < 20 * ratio; ++y) {
            for (int x = 0; x < large.width; ++x) {
                solid += result.pixel(x, y).r <= 0.05 ? 1 : 0;
                partial += result.pixel(x, y).r > 0.05 && result.pixel(x, y).r < 0.95 ? 1 : 0;
            }
        }
        const double rows = 10 * ratio;
        CHECK(solid / rows > 1.5 * ratio);
        CHECK(partial / rows > 1);
        CHECK(partial / rows < 6);
    }
}

TEST_CASE("crisp sharpens within the range of the pixel and its four taps") {
    check_formula("crisp source dest -reach 2 -amount 1.5", [](const Inputs& in, Uv uv) {
        const Rgb own = in.source.at(uv);
        Rgb mean;
        Rgb most = own;
        Rgb least_negated = own * -1;
        for (const auto& [dx, dy] : {std::pair(-2, 0), {2, 0}, {0, -2}, {0, 2}}) {
            const Rgb tap = in.source.at(uv, dx, dy);
            mean = mean + tap * 0.25;
            most = max(most, tap);
            least_negated = max(least_negated, tap * -1);
        }
        return max(max((own + (own - mean) * 1.5) * -1, most * -1) * -1, least_negated * -1);
    });
}

double mean_red(const Image& image) { return mass_of(image).total / (image.size().width * image.size().height); }

Image on_flat(const std::string& lines, Rgb color) {
    return Image(render_frame(lines, {.picture = draw({160, 160}, [&](double, double) { return color; })}));
}

TEST_CASE("halftone dots cover nothing at -light, half midway and all at -dark") {
    const std::string line =
        "texture white\nlevels source white -low 1\nhalftone white dest -tone source -period 16 -light .8 -dark .2";
    CHECK(mean_red(on_flat(line, 0.8)) == doctest::Approx(1));
    CHECK(mean_red(on_flat(line, 0.5)) == doctest::Approx(0.5).epsilon(0.002));
    CHECK(mean_red(on_flat(line, 0.2)) == doctest::Approx(0));
    // The dots of a row are one period apart, and the next row's lie between them.
    const Image dots = on_flat(line, 0.7);
    CHECK(dots.pixel(8, 16).r < 0.5);
    CHECK(dots.pixel(24, 16).r == doctest::Approx(dots.pixel(8, 16).r));
    CHECK(dots.pixel(16, 24).r == doctest::Approx(dots.pixel(8, 16).r));
    CHECK(dots.pixel(16, 16).r == 1);
}

TEST_CASE("hatching leaves white bare, and a stroke that is there stays as the tone darkens") {
    const std::string line = "hatch source dest -paper 1 -lead 0 -smudge 0";
    Image lighter = on_flat(line, 1);
    CHECK(mean_red(lighter) == 1);
    for (const double tone : {0.7, 0.45, 0.2, 0.0}) {
        const Image darker = on_flat(line, tone);
        const Image lightened(darker.size(), [&](Uv uv) { return max(darker.at(uv) - lighter.at(uv), 0); });
        CHECK(mass_of(lightened).total < 1e-3);
        CHECK(mean_red(darker) < mean_red(lighter) - 0.04);
        lighter = darker;
    }
}

TEST_CASE("the first layer of hatching lies at -angle") {
    for (const int degrees : {0, 50, 120}) {
        const Image strokes =
            on_flat(fmt::format("hatch source dest -angle {}\nstructureTensor dest dest", degrees), 0.65);
        Rgb sum;
        for (int y = 0; y < 160; ++y) {
            for (int x = 0; x < 160; ++x) sum = sum + strokes.pixel(x, y);
        }
        // y runs down.
        CHECK(std::abs(std::sin(tangent_of(sum) + degrees * pi / 180)) < 0.08);
    }
}

TEST_CASE("glazes leave highlights bare, make a ramp into even steps, and are darker at their rims") {
    const Frame ramp{.picture = draw({400, 4}, [](double x, double) { return Rgb(1 - x / 400); })};
    const Image steps(render_frame("glaze source dest -glazes 4 -bare .1 -flatness 1 -rim 0", ramp));
    const Image rimmed(render_frame("glaze source dest -glazes 4 -bare .1 -flatness 1 -rim .5 -rimWidth 8", ramp));
    CHECK(steps.pixel(30, 1).r == 1);
    // The second glaze runs from 0.35 to 0.6 of the way, and has the tone of its middle.
    for (const int x : {150, 190, 230}) CHECK(steps.pixel(x, 1).r == doctest::Approx(0.525).epsilon(0.015));
    CHECK(rimmed.pixel(141, 1).r < steps.pixel(141, 1).r - 0.05);
    CHECK(rimmed.pixel(160, 1).r == steps.pixel(160, 1).r);
}

}  // namespace
}  // namespace daub::test

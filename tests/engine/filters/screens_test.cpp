#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "support/footage.h"
#include "support/render.h"

namespace daub::test {
namespace {

constexpr double turn = 2 * std::numbers::pi;

Image on_grey(const std::string& lines, Size size, double grey) {
    return Image(render_frame(lines, {.picture = draw(size, [&](double, double) { return Rgb(grey); })}));
}

TEST_CASE("a flat tube multiplies each value by one wave down and one across, less so the brighter it is") {
    const auto ripple = [](double value, double wave, double height) {
        return value * (1 + height * (wave * (1 - 0.88 * value) - 0.12 * value));
    };
    constexpr Size size{24, 40};
    for (const double grey : {0.1, 0.5, 1.0}) {
        const Image expected(size, [&](Uv uv) {
            const double scanned = ripple(grey, std::cos(turn * (uv.v * 10 - 0.5)), 0.8);
            return Rgb(0, 1, 2).each([&](double channel) {
                return ripple(scanned, std::cos(turn * (std::floor(uv.u * size.width) / 4 - channel / 3)), 0.4);
            });
        });
        check_close(on_grey("tube source dest -lines 10 -beam .8 -stripes .4 -curvature 0 -vignette 0", size, grey),
                    expected);
    }
}

TEST_CASE("a tube shows no moire at any height, curved or flat") {
    for (const int height : {101, 333, 480, 541, 720, 811, 1080}) {
        for (const double curvature : {0.0, 0.15}) {
            const Image result = on_grey(
                fmt::format("tube source dest -beam 1 -stripes 1 -vignette 0 -curvature {}\nblur dest dest -scaleY 4\n"
                            "blur dest dest -scaleX 4",
                            curvature),
                {96, height}, 0.5);
            double least = 1;
            double most = 0;
            for (int y = height / 4; y < 3 * height / 4; ++y) {
                for (int x = 24; x < 72; ++x) {
                    least = std::min(least, result.pixel(x, y).g);
                    most = std::max(most, result.pixel(x, y).g);
                }
            }
            INFO(height, " rows, curvature ", curvature);
            CHECK(255 * (most - least) < 2);
        }
    }
}

/// What a clean tape does to a wave of this many MHz in one colour, as gain and phase.
std::complex<double> response(double megahertz, Rgb color, const std::string& options) {
    constexpr int width = 720;
    const auto phase = [&](double x) { return turn * megahertz * 52.66 * x / width; };
    const Image result(render_frame(
        "tape source dest -noise 0 -jitter 0 -tracking 0 -headSwitch 0 -peaking 0 " + options,
        {.picture = draw({width, 2}, [&](double x, double) { return Rgb(0.5) + color * std::cos(phase(x)); })}));
    std::complex<double> sum;
    double total = 0;
    for (int x = 60; x < width - 60; ++x) {
        const double window = 1 - std::cos(turn * (x - 60) / (width - 120));
        sum += window * dot(result.pixel(x, 0) - 0.5, color) / dot(color, color) * std::polar(2.0, -phase(x + 0.5));
        total += window;
    }
    return sum / total;
}

TEST_CASE("tape passes half of a wave at each band's limit, all far below it and none far above") {
    const Rgb grey(0.2);
    const Rgb orange = Rgb(0.956, -0.272, -0.647) * 0.2;
    for (const auto& [color, limit] : {std::pair(grey, 3.0), {orange, 0.5}}) {
        CHECK(std::abs(response(limit / 5, color, "")) == doctest::Approx(1).epsilon(0.02));
        CHECK(std::abs(response(limit, color, "")) == doctest::Approx(0.5).epsilon(0.02));
        CHECK(std::abs(response(limit * 2, color, "")) < 0.03);
    }
    CHECK(std::abs(response(1.5, grey, "-luma 1.5")) == doctest::Approx(0.5).epsilon(0.02));
    // One microsecond is a fifth of a turn at 0.2 MHz.
    CHECK(std::arg(response(0.2, orange, "-delay 1")) == doctest::Approx(-turn / 5).epsilon(0.02));
    CHECK(std::arg(response(0.2, grey, "-delay 1")) == doctest::Approx(0).epsilon(0.001));
}

TEST_CASE("tracking faults tear a band of lines and leave the others, and the band moves") {
    const Frame frame{.picture =
                          draw({160, 120}, [](double x, double) { return Rgb(std::fmod(x, 16) < 8 ? 0.2 : 0.8); })};
    const auto render = [&](int tracking) {
        return render_frames(
            compile_lines(fmt::format("tape source dest -noise 0 -jitter 0 -headSwitch 0 -tracking {}", tracking)),
            std::vector(10, frame), 2);
    };
    const std::vector<Image> clean = render(0);
    const std::vector<Image> faulty = render(1);
    std::vector<double> middles;
    for (std::size_t i = 0; i < clean.size(); ++i) {
        CHECK(largest_difference(clean[i], clean[0]) == 0);
        double torn_rows = 0;
        double middle = 0;
        for (int y = 0; y < 120; ++y) {
            double change = 0;
            for (int x = 0; x < 160; ++x) change += std::abs(faulty[i].pixel(x, y).r - clean[i].pixel(x, y).r) / 160;
            torn_rows += change > 0.01 ? 1 : 0;
            middle += change > 0.01 ? y : 0;
        }
        CHECK(torn_rows < 20);
        if (torn_rows > 5) middles.push_back(middle / torn_rows);
    }
    REQUIRE(middles.size() >= 5);
    CHECK(std::ranges::max(middles) - std::ranges::min(middles) > 60);
}

}  // namespace
}  // namespace daub::test

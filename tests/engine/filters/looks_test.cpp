#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "engine/device/devices.h"
#include "support/reference.h"
#include "support/render.h"

namespace daub::test {
namespace {

TEST_CASE("levels maps black..white to low..high along its curve") {
    check_formula("levels source dest -black .1 -white .8 -lift 2 -low 1,0,.2 -high 0,1,.7",
                  [](const Inputs& in, Uv uv) {
                      const Rgb t = ((in.source.at(uv) - 0.1) * (1 / 0.7)).each(saturate);
                      return mix({1, 0, 0.2}, {0, 1, 0.7}, t.each([](double x) { return 3 * x / (1 + 2 * x); }));
                  });
}

TEST_CASE("expose -hue 1 keeps the ratios of the channels, and gives the brightest what plain expose does") {
    const Inputs in = random_inputs({67, 45});
    const Image plain = render_lines("expose source dest -target .8 -amount 1", in);
    const auto brightest = [](Rgb color) { return std::max({color.r, color.g, color.b}); };
    check_close(render_lines("expose source dest -target .8 -amount 1 -hue 1", in), Image(plain.size(), [&](Uv uv) {
                    return in.source.at(uv) * (brightest(plain.at(uv)) / brightest(in.source.at(uv)));
                }));
}

TEST_CASE("saturation scales the distance from luminance") {
    check_formula("saturation source dest -amount 1.7",
                  [](const Inputs& in, Uv uv) { return mix(luminance(in.source.at(uv)), in.source.at(uv), 1.7); });
}

TEST_CASE("vignette is in x (1 - amount x smoothstep(radius, radius + softness, distance))") {
    const auto darkened = [](double amount, double radius, double softness) {
        return [=](const Inputs& in, Uv uv) {
            const double distance = std::hypot(uv.u - 0.5, uv.v - 0.5) / std::hypot(0.5, 0.5);
            const double t = saturate((distance - radius) / softness);
            return in.source.at(uv) * (1 - amount * t * t * (3 - 2 * t));
        };
    };
    check_formula("vignette source dest", darkened(0.5, 0.4, 0.6));
    check_formula("vignette source dest -amount 1 -radius .1 -softness .3", darkened(1, 0.1, 0.3));
    check_formula("vignette source dest -amount .8 -radius 0 -softness 2", darkened(0.8, 0, 2));
}

TEST_CASE("sharpen is in + amount x (4 x in - its four neighbours)") {
    const auto sharpened = [](double amount, double offset) {
        return [=](const Inputs& in, Uv uv) {
            const auto tap = [&](int dx, int dy) { return in.source.at(uv, dx * offset, dy * offset); };
            return tap(0, 0) + amount * (4 * tap(0, 0) - tap(-1, 0) - tap(1, 0) - tap(0, -1) - tap(0, 1));
        };
    };
    check_formula("sharpen source dest", sharpened(1, 1));
    check_formula("sharpen source dest -amount .3 -offset 5", sharpened(0.3, 5));
    check_formula("sharpen source dest -amount 2.5 -offset 1.25", sharpened(2.5, 1.25));
    check_formula("sharpen source dest -offset .5", sharpened(1, 0.5));
}

TEST_CASE("pigment is in - (in - in x in) x d") {
    check_formula("pigment source dest -texture a -amount -.8", [](const Inputs& in, Uv uv) {
        const Rgb color = in.source.at(uv);
        return color + (color - color * color) * in.a.at(uv) * 0.8;
    });
}

TEST_CASE("toLinear follows the sRGB curve and toDisplay undoes it") {
    check_formula("toLinear source dest", [](const Inputs& in, Uv uv) {
        return in.source.at(uv).each(
            [](double v) { return v <= 0.04045 ? v / 12.92 : std::pow((v + 0.055) / 1.055, 2.4); });
    });
    check_chain("toDisplay linear dest", [](const Inputs& in) { return in.source; });
}

Inputs grey_inputs(double grey, Size size) {
    Inputs inputs = random_inputs(size);
    inputs.source = Image(size, [&](Uv) { return grey; });
    return inputs;
}

TEST_CASE("expose takes the level part of the way to the target, up to its limit") {
    CHECK(render_lines("expose source dest -target .5 -amount .5", grey_inputs(0.2, {9, 7})).pixel(4, 4).g ==
          doctest::Approx(0.35).epsilon(1e-4));
    CHECK(render_lines("expose source dest -amount 1 -limit 2", grey_inputs(0.01, {9, 7})).pixel(4, 4).g ==
          doctest::Approx(0.02 / 1.01));
}

TEST_CASE("a flash in one corner leaves the exposure of the other alone") {
    Inputs inputs = grey_inputs(0.1, {96, 54});
    const double calm = render_lines("expose source dest", inputs).pixel(10, 10).g;
    inputs.source = Image({96, 54}, [](Uv uv) { return uv.u > 0.5 && uv.v > 0.5 ? 1 : 0.1; });
    CHECK(render_lines("expose source dest", inputs).pixel(10, 10).g == doctest::Approx(calm));
}

TEST_CASE("copy -filter area keeps the mean, and cubic keeps a ramp") {
    const Inputs inputs = random_inputs({12, 8});
    Rgb sum;
    for (int i = 0; i < 96; ++i) sum = sum + inputs.source.pixel(i % 12, i / 12);
    for (const char* size : {"6,4", "3,2", "5,3"}) {
        const std::string lines = fmt::format(
            "texture a1 -size {}\ntexture a2 -size 1,1\ncopy source a1 -filter area\ncopy a1 a2 -filter area\ncopy a2 "
            "dest",
            size);
        CHECK(render_lines(lines, inputs).pixel(0, 0).r == doctest::Approx(sum.r / 96));
    }
    Inputs ramp = random_inputs({20, 20});
    ramp.source = Image({20, 20}, [](Uv uv) { return uv.u + 2 * uv.v; });
    CHECK(render_lines("texture big -ratio .4\ncopy source big -filter cubic\ncopy big dest", ramp).pixel(9, 11).r ==
          doctest::Approx((9.5 + 2 * 11.5) / 20));
}

TEST_CASE("cloud noise tiles without a seam") {
    const Image clouds = render_lines("noise source dest -size 32", grey_inputs(0, {128, 96}));
    // An eased step between random values is at its steepest 1.5 / size.
    for (int y = 0; y < 96; ++y) CHECK(std::abs(clouds.pixel(0, y).r - clouds.pixel(127, y).r) <= 1.5 / 32);
    for (int x = 0; x < 128; ++x) CHECK(std::abs(clouds.pixel(x, 0).r - clouds.pixel(x, 95).r) <= 1.5 / 32);
}

TEST_CASE("brushStrokes makes unit normals and leaves almost nothing bare") {
    const Image map = render_lines("brushStrokes source dest", grey_inputs(0, {200, 200}));
    int bare = 0;
    double worst = 0;
    for (int i = 0; i < 200 * 200; ++i) {
        const Rgb normal = 2 * map.pixel(i % 200, i / 200) - 1;
        worst = std::max(worst, std::abs(dot(normal, normal) - 1));
        bare += normal.r == 0 && normal.g == 0 ? 1 : 0;
    }
    CHECK(worst < 1e-5);
    CHECK(bare < 200 * 200 / 100);
}

TEST_CASE("rain and scratches depend on the time and the seed, not on the frame's number") {
    for (const char* lines : {"rain source dest", "scratches source dest"}) {
        const auto hash_at = [&](std::int64_t number, double time, std::uint32_t seed) {
            const Frame frame{.picture = grey_inputs(0.5, {160, 120}).source.picture(), .number = number, .time = time};
            const Picture out = make_picture(float_rgb, frame.picture.size);
            Renderer(compile_lines(lines), open_device({.name = "cpu"}), float_rgb, {.size = out.size, .seed = seed})
                .submit(frame, {out})();
            return hash_pixels(out);
        };
        CHECK(hash_at(30, 1, 0) == hash_at(60, 1, 0));
        CHECK(hash_at(30, 1, 0) != hash_at(30, 1.1, 0));
        CHECK(hash_at(30, 1, 0) != hash_at(30, 1, 1));
    }
}

}  // namespace
}  // namespace daub::test

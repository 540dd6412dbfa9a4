// Filters whose formulas are those of their own help.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "support/reference.h"

namespace daub::test {
namespace {

auto distort(double across, double down, double center) {
    return [=](const Inputs& in, Uv uv) {
        const Rgb push = (in.a.at(uv) - center).each([](double value) { return std::clamp(value, -1.0, 1.0); });
        return in.source.at(uv, push.r * across, push.g * down);
    };
}

TEST_CASE("distort reads from (texture - center) x scale pixels away") {
    check_formula("distort source dest -texture a", distort(16, 16, 0.5));
    check_formula("distort source dest -texture a -scale -3,40 -center -.4", distort(-3, 40, -0.4));
}

auto sharpen(double amount, double offset) {
    return [=](const Inputs& in, Uv uv) {
        const auto tap = [&](int dx, int dy) { return in.source.at(uv, dx * offset, dy * offset); };
        return tap(0, 0) + amount * (4 * tap(0, 0) - tap(-1, 0) - tap(1, 0) - tap(0, -1) - tap(0, 1));
    };
}

TEST_CASE("sharpen adds the difference from four neighbours") {
    check_formula("sharpen source dest", sharpen(1, 1));
    check_formula("sharpen source dest -amount .4 -offset 2.6", sharpen(0.4, 2.6));
}

auto vignette(double amount, double radius, double softness) {
    return [=](const Inputs& in, Uv uv) {
        const double distance = std::hypot(uv.u - 0.5, uv.v - 0.5) / std::hypot(0.5, 0.5);
        const double t = saturate((distance - radius) / softness);
        return in.source.at(uv) * (1 - amount * t * t * (3 - 2 * t));
    };
}

TEST_CASE("vignette darkens by the distance from the middle") {
    check_formula("vignette source dest", vignette(0.5, 0.4, 0.6));
    check_formula("vignette source dest -amount 1 -radius .1 -softness .5", vignette(1, 0.1, 0.5));
}

TEST_CASE("levels maps one range to another through a curve") {
    check_formula("levels source dest -black .2 -white .7 -lift 2 -low .1,0,1 -high 1,.5,0",
                  [](const Inputs& in, Uv uv) {
                      const Rgb t = ((in.source.at(uv) - 0.2) * 2).each(saturate);
                      return mix({0.1, 0, 1}, {1, 0.5, 0}, t.each([](double x) { return 3 * x / (1 + 2 * x); }));
                  });
}

TEST_CASE("saturation scales the distance from the luminance") {
    check_formula("saturation source dest -amount .3",
                  [](const Inputs& in, Uv uv) { return mix(luminance(in.source.at(uv)), in.source.at(uv), 0.3); });
}

TEST_CASE("toLinear and toDisplay follow the sRGB curve") {
    check_formula("toLinear source dest", [](const Inputs& in, Uv uv) {
        return in.source.at(uv).each(
            [](double v) { return v <= 0.04045 ? v / 12.92 : std::pow((v + 0.055) / 1.055, 2.4); });
    });
    check_formula("toDisplay source dest", [](const Inputs& in, Uv uv) {
        return in.source.at(uv).each(
            [](double v) { return v <= 0.0031308 ? v * 12.92 : 1.055 * std::pow(v, 1 / 2.4) - 0.055; });
    });
}

}  // namespace
}  // namespace daub::test

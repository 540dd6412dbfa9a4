// Filters and styles whose marks ride the motion.
#include <doctest/doctest.h>

#include <cmath>

#include "core/side_inputs.h"
#include "support/footage.h"
#include "support/render.h"

namespace daub::test {
namespace {

constexpr Size size{192, 128};
using Field = std::function<Rgb(double x, double y)>;

Frame moving(const Field& color, const Field& motion) {
    auto side = std::make_shared<SideInputs>();
    side->passes[PassName::motion] = {{.picture = draw(size, motion)}};
    return {.picture = draw(size, color), .side = side};
}

Rgb still(double /*x*/, double /*y*/) { return 0; }

std::vector<Image> render(const std::string& lines, const std::vector<Frame>& frames) {
    return render_frames(compile_lines(lines), frames, 24, {.detect = false});
}

/// Between a picture and the one before, moved to the right by whole pixels, over some columns.
double mean_slide(const Image& now, const Image& before, int step, int first, int end) {
    double sum = 0;
    for (int y = 0; y < size.height; ++y) {
        for (int x = first; x < end; ++x) sum += std::abs(now.pixel(x, y).g - before.pixel(x - step, y).g);
    }
    return sum / (size.height * (end - first));
}

TEST_CASE("steady is the mean of a surface's frames, each weighed by its age and by how well it matches") {
    const auto level = [](int frame) { return 0.5 + 0.004 * (frame % 2); };
    const auto pattern = [](double x, double y) { return 0.2 * blotches(x, y).r; };
    std::vector<Frame> frames;
    frames.reserve(6);
    for (int frame = 0; frame < 6; ++frame) {
        frames.push_back(moving([&](double x, double y) { return Rgb(level(frame) + pattern(x - 3 * frame, y)); },
                                [](double, double) { return Rgb(-3, 0, 0); }));
    }
    const std::vector<Image> results = render("steady source dest -halfLife .25 -tolerance .1", frames);
    double mean = level(0);
    double weight = 1;
    for (int frame = 1; frame < 6; ++frame) {
        const double match = 1 - 3 * std::pow((level(frame) - mean) / 0.1, 2);
        weight = weight * std::exp2(-1 / 6.0) * match * match + 1;
        mean += (level(frame) - mean) / weight;
        CHECK(results[frame].pixel(100, 60).r - pattern(100.5 - 3 * frame, 60.5) ==
              doctest::Approx(mean).epsilon(1e-5));
        // What has just come into the frame has no past.
        CHECK(results[frame].pixel(1, 60).r - pattern(1.5 - 3 * frame, 60.5) == doctest::Approx(level(frame)));
    }
}

TEST_CASE("a thing that the motion misses leaves no ghost in steady, however faint it is") {
    for (const double contrast : {0.03, 0.06, 0.4}) {
        const auto square_at = [&](double left) {
            return moving([=](double x, double) { return Rgb(x > left && x < left + 20 ? 0.4 + contrast : 0.4); },
                          still);
        };
        const std::vector<Image> results =
            render("steady source dest", {square_at(20), square_at(20), square_at(20), square_at(90)});
        CHECK(std::abs(results.back().pixel(30, 60).r - 0.4) < 0.01);
        CHECK(std::abs(results.back().pixel(100, 60).r - 0.4 - contrast) < 0.01);
    }
}

constexpr const char* carried_grain = "texture tile -size 61,47\nnoise source tile -size 3\ncarry tile dest -patch 16";

TEST_CASE("marks follow a pan exactly, also after their grid has gone round") {
    const Frame frame =
        moving([](double, double) { return Rgb(0.4, 0.37, 0.3); }, [](double, double) { return Rgb(-7, 0, 0); });
    for (const char* lines :
         {carried_grain, "hatch source dest -length 16", "halftone source dest -period 9.3",
          "palette source dest -colors gameboy", "palette source dest -colors gameboy -dither blue"}) {
        CAPTURE(lines);
        const std::vector<Image> results = render(lines, std::vector(36, frame));
        for (std::size_t i = 1; i < results.size(); ++i) {
            CHECK(mean_slide(results[i], results[i - 1], 7, 7, size.width) < 1e-3);
            CHECK(mean_slide(results[i], results[i - 1], 0, 7, size.width) > 0.02);
        }
    }
}

TEST_CASE("patches follow a thing that moves over a resting ground") {
    const Frame frame =
        moving([](double, double) { return Rgb(0.4); }, [](double x, double) { return Rgb(x > 128 ? -2 : 0, 0, 0); });
    for (const char* lines : {carried_grain, "hatch source dest -length 16"}) {
        CAPTURE(lines);
        const std::vector<Image> results = render(lines, std::vector(4, frame));
        CHECK(mean_slide(results[3], results[2], 0, 0, 100) == 0);
        CHECK(mean_slide(results[3], results[2], 2, 160, 192) < 0.3 * mean_slide(results[3], results[2], 0, 160, 192));
    }
}

TEST_CASE("a carried texture keeps its mean and its contrast, however the motion tears") {
    const auto deviation = [](const Image& image) {
        const Image squares(image.size(), [&](Uv uv) { return Rgb(std::pow(image.at(uv).r - 0.5, 2)); });
        return std::sqrt(mass_of(squares).total / (image.size().width * image.size().height));
    };
    const Frame frame = moving(still, [](double x, double y) { return Rgb((96 - x) * 0.2, (x - y) * 0.1, 0); });
    const Image plain = render("noise source dest -size 6", {frame}).front();
    const Image carried =
        render("texture tile\nnoise source tile -size 6\ncarry tile dest -patch 16", std::vector(20, frame)).back();
    CHECK(deviation(carried) / deviation(plain) == doctest::Approx(1).epsilon(0.05));
    // Only white noise has so many values that their mean is sure to be near its middle.
    const Image fine =
        render("texture tile\nnoise source tile\ncarry tile dest -patch 16", std::vector(20, frame)).back();
    CHECK(std::abs(mass_of(fine).total / (size.width * size.height) - 0.5) < 0.01);
}

TEST_CASE("patches may change their size from frame to frame") {
    const auto grey = [](double, double) { return Rgb(0.4); };
    const Frame moved = moving(grey, [](double, double) { return Rgb(5, 5, 0); });
    const std::vector<Image> results =
        render("hatch source dest -length if($frame<1,4000,8)", {moved, moving(grey, still)});
    const Image fresh = render("hatch source dest -length 8", {moving(grey, still)}).front();
    CHECK(mass_of(results[1]).total / mass_of(fresh).total == doctest::Approx(1).epsilon(0.02));
}

TEST_CASE("the steady styles give identical frames for a still") {
    const Frame frame{.picture = draw(size, [](double x, double y) { return blotches(x, y); })};
    for (const char* style : {"comic", "pencil", "gouache", "aquarelle"}) {
        CAPTURE(style);
        const std::vector<Image> results = render_frames(compile({.styles = {style}}), std::vector(5, frame));
        CHECK(largest_difference(results.front(), results.back()) < 1e-3);
    }
}

}  // namespace
}  // namespace daub::test

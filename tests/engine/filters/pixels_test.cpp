#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/filters/pixels/parts/dither.h"
#include "engine/filters/pixels/parts/palettes.h"
#include "support/command.h"
#include "support/footage.h"
#include "support/render.h"

namespace daub::test {
namespace {

std::set<int> colors_in(const Image& image) {
    std::set<int> colors;
    for (int y = 0; y < image.size().height; ++y) {
        for (int x = 0; x < image.size().width; ++x) {
            const Rgb bytes = image.pixel(x, y).each([](double value) { return std::round(255 * value); });
            colors.insert(static_cast<int>(dot(bytes, {65536, 256, 1})));
        }
    }
    return colors;
}

/// As Ottosson defines it, with the filter's flare and its weight for hue.
Rgb oklab(Rgb color) {
    const Rgb light =
        color.each([](double v) { return v <= 0.04045 ? v / 12.92 : std::pow((v + 0.055) / 1.055, 2.4); });
    const Rgb cones = Rgb(dot(light, {0.4122214708, 0.5363325363, 0.0514459929}),
                          dot(light, {0.2119034982, 0.6806995451, 0.1073969566}),
                          dot(light, {0.0883024619, 0.2817188376, 0.6299787005}))
                          .each([](double v) { return std::cbrt(v + 0.003); });
    return Rgb(dot(cones, {0.2104542553, 0.7936177850, -0.0040720468}),
               dot(cones, {1.9779984951, -2.4285922050, 0.4505937099}),
               dot(cones, {0.0259040371, 0.7827717662, -0.8086757660})) *
           Rgb(1, 1.5, 1.5);
}

TEST_CASE("without dither each pixel takes the swatch that is nearest in Oklab") {
    const Scratch folder;
    const std::vector<Rgb> swatches{{0, 0, 0}, {1, 0, 0}, {0, 0.4, 0}, {0.2, 0.2, 1}, {0.6, 0.6, 0.6}, {1, 1, 0.8}};
    const std::string file = folder.write("own.hex", "000000\n#FF0000\n006600\n3333ff\n\n999999\nffffcc\n");
    check_formula(fmt::format("palette source dest -colors \"{}\" -dither none", file), [&](const Inputs& in, Uv uv) {
        return std::ranges::min(swatches, {}, [&](Rgb swatch) {
            const Rgb apart = oklab(swatch) - oklab(in.source.at(uv));
            return dot(apart, apart);
        });
    });
}

TEST_CASE("a dither between two colours has the tone of the picture") {
    const Scratch folder;
    const std::string file = folder.write("two.hex", "ffffff\n000000\n");
    for (const char* dither : {"ordered", "blue"}) {
        for (const double tone : {0.0, 0.125, 0.5, 0.75, 1.0}) {
            const Image result(render_frame(fmt::format("palette source dest -colors \"{}\" -dither {}", file, dither),
                                            {.picture = draw({64, 64}, [&](double, double) { return Rgb(tone); })}));
            CHECK(mass_of(result).total == doctest::Approx(tone * 64 * 64));
        }
    }
}

TEST_CASE("the first tenth of the blue noise has no two pixels side by side") {
    const DitherPattern& pattern = blue_noise_pattern();
    const auto is_set = [&](int x, int y) {
        return (*pattern.thresholds)[y % pattern.side * pattern.side + x % pattern.side] < -0.4f;
    };
    int touching = 0;
    for (int y = 0; y < pattern.side; ++y) {
        for (int x = 0; x < pattern.side; ++x)
            touching += is_set(x, y) && (is_set(x + 1, y) || is_set(x, y + 1)) ? 1 : 0;
    }
    CHECK(touching == 0);
    CHECK(std::set(pattern.thresholds->begin(), pattern.thresholds->end()).size() == pattern.thresholds->size());
}

TEST_CASE("a found palette is a shot's own colours, small things too, and is found anew after a cut") {
    const auto shot = [](Rgb wall, Rgb floor, Rgb lamp) {
        return Frame{.picture = draw({64, 36}, [=](double x, double y) {
                         return x < 2 && y < 2 ? lamp : y < 20 ? wall : floor;
                     })};
    };
    const Frame first = shot({0.2, 0.4, 0.6}, {0.4, 0.2, 0}, {1, 0.8, 0});
    const Frame second = shot({0, 0.6, 0.2}, {0.8, 0.8, 0.8}, {1, 0, 1});
    const std::vector<Image> results =
        render_frames(compile_lines("palette source dest -count 3"), {first, first, second}, 24,
                      {.detect = false, .listed = FrameRange::parse("2")});
    CHECK(colors_in(results[1]) == std::set{0x336699, 0x663300, 0xffcc00});
    CHECK(colors_in(results[2]) == std::set{0x009933, 0xcccccc, 0xff00ff});
}

TEST_CASE("a shot that fades in from black gets its colours") {
    const auto lit = [](double gain) {
        return Frame{.picture = draw({64, 36}, [=](double x, double y) { return blotches(4 * x, 4 * y) * gain; })};
    };
    std::vector<Frame> frames(48, lit(1));
    for (int frame = 0; frame < 8; ++frame) frames[frame] = lit(frame / 8.0);
    const auto error = [&](const std::vector<Frame>& clip) {
        const Image last =
            render_frames(compile_lines("palette source dest -dither none"), clip, 24, {.detect = false}).back();
        const Image wanted(lit(1).picture);
        return mass_of(Image(last.size(), [&](Uv uv) { return Rgb(std::abs(last.at(uv).r - wanted.at(uv).r)); })).total;
    };
    CHECK(error(frames) < 1.5 * error({lit(1)}));
}

TEST_CASE("a small vivid thing that comes into a shot soon gets a colour of its own") {
    const auto shot = [](bool has_blood) {
        return Frame{.picture = draw({64, 36}, [=](double x, double y) {
                         return has_blood && x < 8 && y < 8 ? Rgb(0.8, 0, 0)
                                                            : Rgb(0.5, 0.5, 0.2) * blotches(4 * x, 4 * y).r;
                     })};
    };
    std::vector<Frame> frames(6, shot(true));
    frames[0] = shot(false);
    const Image last = render_frames(compile_lines("palette source dest"), frames, 24, {.detect = false}).back();
    CHECK(colors_in(last).contains(0xcc0000));
}

TEST_CASE("a cell that an edge crosses takes the colour of its larger part") {
    const Image result(render_frame("texture small -ratio 3\ncells source small\nblocks small dest -side 3",
                                    {.picture = draw({12, 3}, [](double x, double) { return Rgb(x < 5 ? 0 : 1); })}));
    // A mean would give a third. Six samples have 6 votes each, and one of them half a vote more; three have 3.
    CHECK(result.pixel(5, 1).r == doctest::Approx(3 * 9 / (5 * 36 + 6.5 * 6.5 + 3 * 9)));
}

TEST_CASE("pixel-art has whole square pixels and only its palette's colours, at sizes that they do not divide") {
    for (const auto& [size, side] : {std::pair(Size{211, 540}, 3), {Size{97, 905}, 5}, {Size{50, 31}, 2}}) {
        const Frame frame{.picture = draw(size, [](double x, double y) { return blotches(x, y); })};
        const Image result =
            render_frames(compile({.styles = {"pixel-art"}, .sets = {{"palette", "gameboy"}}}), {frame}).front();
        const Image snapped(size, [&, size = size, side = side](Uv uv) {
            return result.pixel(static_cast<int>(uv.u * size.width) / side * side,
                                static_cast<int>(uv.v * size.height) / side * side);
        });
        CHECK(largest_difference(result, snapped) == 0);
        CHECK(std::ranges::includes(std::set{0x0f2416, 0x35603a, 0x8bac3c, 0xd6e89a}, colors_in(result)));
    }
}

TEST_CASE("palette files are read as GIMP, Aseprite and Lospec write them, and a bad one is named with its line") {
    const std::vector<float> two{1, 0, 0.2f, 0, 0.4f, 1};
    CHECK(parse_palette("GIMP Palette\nName: 1 2 3\nColumns: 4\n#\n255   0  51\tRose 2\n  0 102 255\n", "p") == two);
    CHECK(parse_palette("GIMP Palette\nChannels: RGBA\n#\n255 0 51 255\tUntitled\n0 102 255 255\n", "p") == two);
    CHECK(parse_palette("ff0033\n0066FF", "p") == two);
    const auto refusal = [](const std::string& text) {
        return error_of(Fault::input, [&] { parse_palette(text, "p"); });
    };
    CHECK(contains(refusal("GIMP Palette\n0 0 0\n256 0 0\n"), "p:3: this is no colour"));
    CHECK(contains(refusal("GIMP Palette\n0 0\n"), "p:2"));
    CHECK(contains(refusal("ff003\n"), "p:1"));
    CHECK(contains(refusal("ff-033\n"), "p:1"));
    CHECK(contains(refusal("GIMP Palette\n"), "holds 0 colours"));
    std::string many;
    for (int color = 0; color < 257; ++color) many += fmt::format("{:06x}\n", color);
    CHECK(contains(refusal(many), "holds 257 colours"));
}

TEST_CASE("a palette may be a name, a text file or an image, and they agree") {
    const Terminal terminal;
    const std::string run = "daub run $STILL -s pixel-art --size 160x90 --device cpu -o null --hashes - --set palette=";
    terminal.succeeds(
        "printf '0f2416\\n35603a\\n8bac3c\\nd6e89a\\n' >greens.hex\n"
        "printf '\\x8b\\xac\\x3c\\x0f\\x24\\x16\\xd6\\xe8\\x9a\\x35\\x60\\x3a' | ffmpeg -v error -f rawvideo "
        "-pix_fmt rgb24 -s 4x1 -i - -vf scale=128:32:flags=neighbor greens.png");
    const std::string named = terminal.succeeds(run + "gameboy");
    CHECK(terminal.succeeds(run + "greens.hex") == named);
    CHECK(terminal.succeeds(run + "greens.png") == named);
    CHECK(terminal.succeeds(run + "nes") != named);
    terminal.fails(run + "$STILL", 3, "has over 256 colours");
    terminal.succeeds("ffmpeg -v error -i greens.png greens.gif");
    terminal.fails(run + "greens.gif", 3, "a GIF is read only as a video");
    terminal.fails(run + "pico9", 2, "pico8");
    terminal.fails(run + "gone.gpl", 3, "there is no file 'gone.gpl'");
}

}  // namespace
}  // namespace daub::test

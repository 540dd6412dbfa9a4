#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <random>

#include "engine/device/device.h"
#include "engine/filters/paint/parts/stroke_order.h"
#include "engine/frame/state.h"
#include "support/command.h"
#include "support/footage.h"
#include "support/render.h"
#include "support/scene.h"

namespace daub::test {
namespace {

using kernels::SortKey;
using kernels::Stroke;

/// Sorts on the CPU, by whatever `sort` records.
std::vector<SortKey> sorted_by(std::vector<SortKey> keys,
                               const std::function<void(Graph&, Buffer<SortKey>, Buffer<kernels::Pool>)>& sort) {
    Graph graph;
    const auto pool = graph.upload(
        std::make_shared<const std::vector<kernels::Pool>>(1, kernels::Pool{static_cast<int>(keys.size()), 0}));
    const auto result = std::make_shared<std::vector<SortKey>>(std::move(keys));
    sort(graph, graph.download(result), pool);
    const auto device = open_device({.name = "cpu"});
    device->open_queue(false)->submit(graph)();
    return *result;
}

TEST_CASE("the merge network, whole or spread out, and the radix sort give std::sort's order") {
    std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same keys in every run
    for (const int count : {2, 3, 32, 97, 1000, 4096}) {
        CAPTURE(count);
        std::vector<SortKey> keys(count);
        for (int slot = 0; slot < count; ++slot)
            keys[slot] = {static_cast<std::uint32_t>(random() % 7 * 0x21010101), static_cast<std::uint32_t>(random()),
                          slot};
        std::vector<SortKey> expected = keys;
        std::ranges::sort(expected, {}, [](const SortKey& key) { return std::pair(key.rank, key.id); });
        const auto agrees = [&](const std::vector<SortKey>& found) {
            return std::ranges::equal(found, expected, {}, &SortKey::slot, &SortKey::slot);
        };
        CHECK(agrees(sorted_by(keys, sort_keys)));
        CHECK(agrees(sorted_by(keys, [](Graph& graph, auto all, auto) { merge_keys(graph, all); })));
        for (int part = 0; part < 5; ++part)
            keys = sorted_by(keys, [&](Graph& graph, auto all, auto) { merge_keys(graph, all, part, 5); });
        CHECK(agrees(keys));
        CHECK(agrees(sorted_by(keys, [](Graph& graph, auto all, auto) { merge_keys(graph, all, 1, 3); })));
    }
}

/// Paints frame after frame, and shows the strokes in between.
class Easel {
public:
    Easel(const std::string& options, Size size)
        : out_(make_picture(float_rgb, size)),
          renderer_(compile_lines("painterly source dest " + options), open_device({.name = "cpu"}), float_rgb,
                    {.size = size, .cuts = {.detect = false}}) {}

    void paint(Frame frame) {
        frame.number = frames_++;
        frame.time = static_cast<double>(frame.number) / 24;
        renderer_.submit(frame, {out_})();
    }
    [[nodiscard]] Image picture() const { return Image(out_); }

    std::vector<Stroke> strokes() {
        const auto words = renderer_.save_state().items.at("painterly 1/strokes").words;
        std::vector<Stroke> all(words->size() * 4 / sizeof(Stroke));
        std::memcpy(all.data(), words->data(), words->size() * 4);
        std::erase_if(all, [](const Stroke& stroke) { return stroke.id == 0; });
        return all;
    }

private:
    Picture out_;
    Renderer renderer_;
    std::int64_t frames_ = 0;
};

constexpr Size size{160, 96};

Frame flat_frame(const std::function<Rgb(double, double)>& motion) {
    auto side = std::make_shared<SideInputs>();
    side->passes[PassName::motion] = {{.picture = draw(size, motion)}};
    return {.picture = draw(size, [](double, double) { return Rgb(0.5); }), .side = side};
}

/// On flat grey, a stroke shows by its variation.
double painted_share(const Image& image) {
    return mass_of(Image(image.size(), [&](Uv uv) { return Rgb(std::abs(image.at(uv).r - 0.5) > 1e-4 ? 1 : 0); }))
               .total /
           (size.width * size.height);
}

TEST_CASE("a still picture gives identical frames, with a G-buffer too") {
    const auto program = compile({.styles = {"painterly"}});
    for (const bool with_gbuffer : {false, true}) {
        Frame frame{.picture = draw(size, [](double x, double y) { return blotches(x, y); })};
        if (with_gbuffer) {
            auto side = std::make_shared<SideInputs>(*Scene{.size = size}.as_frame().side);
            side->previous_camera = side->camera;
            frame.side = side;
        }
        const std::vector<Image> frames = render_frames(program, std::vector(12, frame));
        CHECK(largest_difference(frames[0], Image(frame.picture)) > 0.1);
        for (const Image& later : frames) CHECK(largest_difference(later, frames[0]) == 0);
    }
}

double in_sight(Easel& easel) {
    double sum = 0;
    for (const Stroke& stroke : easel.strokes())
        sum += stroke.place.x > 0 && stroke.place.y > 0 && stroke.place.x < 160 && stroke.place.y < 96 ? stroke.opacity
                                                                                                       : 0;
    return sum;
}

TEST_CASE("-steady keeps the number of strokes in a long zoom") {
    for (const double rate : {-0.02, -0.01, -0.003, 0.003, 0.01}) {
        const Frame zoom = flat_frame([=](double x, double y) { return Rgb(x - 80, y - 48, 0) * rate; });
        Easel easel("-width 12 -steady 1", size);
        easel.paint(zoom);
        const double first_count = in_sight(easel);
        double mean = 0;
        for (int frame = 0; frame < 300; ++frame) {
            easel.paint(zoom);
            if (frame >= 200) mean += in_sight(easel) / first_count / 100;
        }
        MESSAGE("a zoom of ", -rate, " a frame keeps ", mean, " of the count");
        CHECK(std::abs(mean - 1) < 0.1);
    }
}

TEST_CASE("with -steady, the ground behind a passing post does not take the post's direction") {
    const auto upright_share = [](const std::string& options) {
        Easel easel("-width 16 -angle 0 " + options, size);
        for (int frame = 0; frame < 24; ++frame) {
            const auto is_post = [&](double x) { return std::abs(x - (150 - 5 * frame)) < 7; };
            Frame passing = flat_frame([&](double x, double) { return Rgb(is_post(x) ? 5 : 0, 0, 0); });
            passing.picture =
                draw(size, [&](double x, double y) { return is_post(x) ? 0.05 : 0.6 + 0.06 * std::sin(y / 3); });
            easel.paint(passing);
        }
        double upright = 0;
        double all = 0;
        for (const Stroke& stroke : easel.strokes()) {
            if (stroke.place.x < 50 || stroke.place.x > 130) continue;
            all += stroke.opacity;
            upright += std::abs(stroke.along.y) > std::abs(stroke.along.x) ? stroke.opacity : 0;
        }
        return upright / all;
    };
    CHECK(upright_share("") > 0.5);
    CHECK(upright_share("-steady 1") < 0.15);
}

TEST_CASE("after 1,000 frames of panning, turning and zooming, the strokes are as many and cover as much") {
    const auto zoom = [](double rate) {
        return flat_frame([=](double x, double y) {
            return Rgb(rate * (x - 80) + 0.01 * (y - 48) + 0.7, rate * (y - 48) - 0.01 * (x - 80), 0);
        });
    };
    const std::array moves{zoom(0.01), zoom(0), zoom(-0.01), flat_frame([](double, double) { return Rgb(-3, 1, 0); })};
    Easel easel("-width 12", size);
    easel.paint(moves[0]);
    const double first_count = in_sight(easel);
    const double first_share = painted_share(easel.picture());
    for (int frame = 1; frame <= 1000; ++frame) {
        easel.paint(moves[(frame - 1) / 125 % 4]);
        if (frame % 125 != 0) continue;
        MESSAGE("frame ", frame, ": ", in_sight(easel) / first_count, " of the count, ", painted_share(easel.picture()),
                " painted against ", first_share);
        CHECK(std::abs(in_sight(easel) / first_count - 1) < (frame == 1000 ? 0.1 : 0.3));
        CHECK(std::abs(painted_share(easel.picture()) - first_share) < 0.05);
    }
}

TEST_CASE("strokes come and go by fading") {
    const Frame zoom = flat_frame([](double x, double y) { return Rgb(x - 80, y - 48, 0) * -0.02; });
    Easel easel("-width 12 -fade .5", size);
    easel.paint(zoom);
    int newcomers = 0;
    for (int frame = 0; frame < 40; ++frame) {
        const std::vector<Stroke> before = easel.strokes();
        easel.paint(zoom);
        for (const Stroke& stroke : easel.strokes()) {
            const auto old = std::ranges::find(before, stroke.id, &Stroke::id);
            newcomers += old == before.end() ? 1 : 0;
            REQUIRE(std::abs(stroke.opacity - (old == before.end() ? 0 : old->opacity)) < 0.26);
        }
    }
    CHECK(newcomers > 100);
}

TEST_CASE("with a camera, each stroke stays on its point of the world") {
    Easel easel("-width 12", size);
    easel.paint(Scene{.size = size, .frame = 1}.as_frame());
    const std::vector<Stroke> first = easel.strokes();
    for (int frame = 2; frame <= 5; ++frame) easel.paint(Scene{.size = size, .frame = frame}.as_frame());
    std::vector<double> slips;
    for (const Stroke& stroke : easel.strokes()) {
        const auto old = std::ranges::find(first, stroke.id, &Stroke::id);
        if (old == first.end() || stroke.hidden > 0 || stroke.retiring != 0) continue;
        const auto point = [](int frame, kernels::Float2 place) {
            return Scene{.size = size, .frame = frame}.at({place.x / 160.0, place.y / 96.0});
        };
        const Hit then = point(1, old->place);
        if (then.depth > 15 || old->place.x < 0 || old->place.x > 160 || old->place.y > 96) continue;
        const Rgb slip = point(5, stroke.place).position - then.position;
        slips.push_back(std::sqrt(dot(slip, slip)) / then.depth);
    }
    REQUIRE(slips.size() > 100);
    std::ranges::sort(slips);
    // A pixel is 0.009 of the depth across.
    CHECK(slips[slips.size() * 95 / 100] < 0.004);
}

TEST_CASE("strokes reach beyond a near thing's silhouette, and those behind it do not show through") {
    const auto is_near = [](double x) { return x < 80; };
    auto side = std::make_shared<SideInputs>();
    side->passes[PassName::depth] = {
        {.picture = draw(size, [&](double x, double) { return Rgb(is_near(x) ? 2 : 9); })}};
    const Frame frame{.picture = draw(size, [&](double x, double) { return is_near(x) ? Rgb(1, 0, 0) : Rgb(0, 0, 1); }),
                      .side = side};
    const Image result(render_frame(
        "painterly source dest -width 16 -layers 1 -fidelity 0 -variation 0 -relief 0 -direction hatch -angle 0",
        frame));
    double red_beyond = 0;
    double blue_within = 0;
    for (int y = 0; y < size.height; ++y) {
        red_beyond = std::max(red_beyond, result.pixel(87, y).r);
        blue_within = std::max(blue_within, result.pixel(72, y).b);
    }
    CHECK(red_beyond > 0.6);
    CHECK(blue_within < 0.5);
}

TEST_CASE("strokes lie along edges, a direction map or guide lines") {
    const auto mean_slope = [](const std::string& options, const Picture& picture) {
        Easel easel("-width 12 " + options, size);
        easel.paint({.picture = picture});
        double x = 0;
        double y = 0;
        for (const Stroke& stroke : easel.strokes()) {
            const double twice = 2 * std::atan2(stroke.along.y, stroke.along.x);
            x += std::cos(twice);
            y += std::sin(twice);
        }
        return std::pair(std::atan2(y, x) * 90 / M_PI, std::hypot(x, y) / static_cast<double>(easel.strokes().size()));
    };
    const Picture stripes = draw(size, [](double x, double y) { return Rgb(0.5 + 0.3 * std::sin((x - y) / 4)); });
    CHECK(std::abs(mean_slope("", stripes).first - 45) < 5);
    CHECK(mean_slope("-direction random", stripes).second < 0.1);
    CHECK(std::abs(mean_slope("-map source",
                              draw(size, [](double, double) { return Rgb(0.75, 0.5 - 0.25 * std::sqrt(3), 0); }))
                       .first +
                   60) < 3);
    const Picture line =
        draw(size, [](double x, double y) { return Rgb(std::abs(y - 20 - x / 2) < 2 && x > 30 && x < 120 ? 1 : 0); });
    const auto [angle, agreement] = mean_slope("-direction random -guides source", line);
    CHECK(std::abs(angle - 26.6) < 5);
    CHECK(agreement > 0.9);
}

TEST_CASE("follow carries a texture along the motion") {
    std::vector<Frame> clip(4, flat_frame([](double, double) { return Rgb(3, -1, 0); }));
    for (Frame& frame : clip) frame.picture = draw(size, [](double x, double y) { return blotches(x, y); });
    const Rgb found = render_frames(compile_lines("follow source dest -period 100"), clip).back().pixel(50, 50);
    CHECK(found.r == doctest::Approx(blotches(50.5 + 12, 50.5 - 4).r).epsilon(1e-4));
}

TEST_CASE("a user's atlas is painted with") {
    const Terminal terminal;
    terminal.succeeds(
        R"(set -e; ffmpeg -v error -f lavfi -i color=black:64x64 -frames:v 1 none.png; ffmpeg -v error -i none.png -vf negate all.png
        paint() { daub run $STILL -s painterly --size 160x90 -o null --hashes - "$@"; }
        cmp <(paint --set atlas=none.png --set marks=2 --seed 1) <(paint --set atlas=none.png --seed 2)
        ! cmp <(paint --set atlas=all.png --seed 1) <(paint --set atlas=all.png --seed 2))");
}

}  // namespace
}  // namespace daub::test

#include <doctest/doctest.h>

#include <cfenv>
#include <future>

#include "api/host_frames.h"
#include "support/weights.h"

namespace daub::test {
namespace {

constexpr int frame_count = 6;

/// The start of the sample clip as in.N.png, with the bytes of whatever the command line makes of it.
struct Clip : Terminal {
    Clip() { succeeds("ffmpeg -v error -i $CLIP -frames:v 6 -s 96x54 -start_number 0 in.%d.png"); }

    [[nodiscard]] std::vector<std::string> frames(const std::string& file, const std::string& format = "rgb24") const {
        succeeds(fmt::format("ffmpeg -v error -y -i {} -f rawvideo -pix_fmt {} raw", file, format));
        const std::string all = read_file(folder / "raw");
        std::vector<std::string> each;
        each.reserve(frame_count);
        for (int index = 0; index < frame_count; ++index)
            each.push_back(all.substr(index * all.size() / frame_count, all.size() / frame_count));
        return each;
    }

    [[nodiscard]] std::vector<std::string> rendered(const std::string& options) const {
        succeeds("daub run in.%d.png --overwrite -o out.%d.png " + options);
        return frames("out.%d.png");
    }

    std::vector<std::string> in() const { return frames("in.%d.png"); }
};

TEST_CASE_FIXTURE(Clip, "a style with state gives the command line's pixels, also from a saved state") {
    const auto wanted = rendered("-s painterly -s noir --seed 3 --set size=4 --save-state at.%d.state");
    const auto open = [] {
        auto stylizer = api::Stylizer::stack({"painterly", "noir"}, {.device = "cpu", .seed = 3});
        stylizer.set("size", 4);
        return stylizer;
    };
    const auto given = in();
    api::Stylizer whole = open();
    api::Stylizer resumed = open();
    api::Stylizer from_job = open();
    CHECK(from_job.load_state(read_file(folder / "at.2.state")) == 2);
    for (int number = 0; number < frame_count; ++number) {
        CHECK(pushed(whole, given[number], number) == wanted[number]);
        if (number == 2) resumed.load_state(whole.save_state());
        if (number <= 2) continue;
        CHECK(pushed(resumed, given[number], number) == wanted[number]);
        CHECK(pushed(from_job, given[number], number) == wanted[number]);
    }
    // Going back is a new start.
    CHECK(pushed(whole, given[0], 0) == wanted[0]);
}

TEST_CASE_FIXTURE(Clip, "planar YUV and NV12 give the command line's pixels") {
    bool is_centered = false;
    SUBCASE("with chroma on the left") {}
    SUBCASE("with chroma in the middle") { is_centered = true; }
    // FFmpeg's releases differ in which of the two they name.
    succeeds(fmt::format(
        "ffmpeg -v error -r 24 -i in.%d.png -pix_fmt yuv420p -f yuv4mpegpipe - | sed '1s/ C420.*/ C420{}/' > in.y4m && "
        "daub run in.y4m --input-matrix bt709 -s pencil -o out.y4m",
        is_centered ? "jpeg" : "mpeg2"));
    for (const daub_layout layout : {DAUB_YUV420, DAUB_NV12}) {
        const auto in_layout = [&](const std::string& bytes) {
            daub_image image = image_of(bytes, layout);
            image.planes[1] = static_cast<char*>(image.planes[0]) + host_pixels;
            image.planes[2] = static_cast<char*>(image.planes[1]) + host_pixels / 4;
            image.jpeg_chroma = is_centered ? 1 : 0;
            return image;
        };
        const std::string format = layout == DAUB_NV12 ? "nv12" : "yuv420p";
        const auto wanted = frames("out.y4m", format);
        api::Stylizer stylizer("pencil", on_cpu);
        int number = 0;
        for (const std::string& frame : frames("in.y4m", format)) {
            stylizer.push({.image = in_layout(frame), .number = number, .time = number / 24.0}, in_layout(frame));
            CHECK(frame == wanted[number++]);
        }
    }
}

TEST_CASE("each RGB layout holds its channels in its own order, also from the bottom up") {
    const std::string rgb = noise(1);
    api::Stylizer stylizer("none", on_cpu);
    std::string bgra(std::size_t{4} * host_pixels, '\0');
    daub_image upside_down = image_of(bgra, DAUB_BGRA);
    upside_down.strides[0] = -4L * host_width;
    upside_down.planes[0] = &bgra[bgra.size() - 4L * host_width];
    stylizer.push({image_of(rgb)}, upside_down);
    std::vector<std::uint16_t> deep(rgb.size());
    const daub_image planar{host_width,
                            host_height,
                            DAUB_PLANAR_RGB,
                            DAUB_UINT16,
                            {deep.data(), &deep[host_pixels], &deep[2L * host_pixels]}};
    stylizer.push({upside_down}, planar);
    int wrong = 0;
    for (int pixel = 0; pixel < host_pixels; ++pixel) {
        const int flipped = (host_height - 1 - pixel / host_width) * host_width + pixel % host_width;
        wrong += bgra[4 * flipped + 3] != '\xff';
        for (int channel = 0; channel < 3; ++channel) {
            const char sample = rgb[3 * pixel + channel];
            wrong += bgra[4 * flipped + 2 - channel] != sample;
            wrong += deep[channel * host_pixels + pixel] != 257 * static_cast<std::uint8_t>(sample);
        }
    }
    CHECK(wrong == 0);
}

TEST_CASE_FIXTURE(Clip, "passes, a matte and a moving camera give the command line's pixels") {
    std::vector<float> depth(host_pixels);
    std::string mask(host_pixels, '\0');
    for (int pixel = 0; pixel < host_pixels; ++pixel) {
        const bool is_near = std::abs(pixel % host_width - 40) < 9 && pixel > host_pixels / 3;
        depth[pixel] = is_near ? 3 : 9 - 4e-4F * static_cast<float>(pixel);
        mask[pixel] = is_near ? '\xff' : '\0';
    }
    const daub_pass pass{"depth", api::packed_image(depth.data(), host_width, host_height, DAUB_GRAY, DAUB_FLOAT32)};
    const daub_image mask_image = image_of(mask, DAUB_GRAY);
    api::check(daub_write_image((folder / "z.exr").c_str(), &pass.image));
    api::check(daub_write_image((folder / "mask.png").c_str(), &mask_image));
    std::string track;
    for (int number = 0; number < frame_count; ++number)
        track += fmt::format(R"({}{{"frame": {}, "camera_to_world": [[1,0,0,{}],[0,0,-1,0],[0,1,0,2],[0,0,0,1]]}})",
                             number > 0 ? "," : "", number, number / 8.0);
    folder.write("camera.json", R"({"fov_x_degrees": 70, "frames": [)" + track + "]}");
    const auto given = in();
    for (const std::string style : {"toon", "shadow-move", "cinematic", "fur"}) {
        INFO(style);
        const auto wanted = rendered("--pass depth=z.exr --matte mask.png --camera camera.json -s " + style);
        api::Stylizer stylizer(style, on_cpu);
        for (int number = 0; number < frame_count; ++number) {
            const daub_camera camera{70, {1, 0, 0, number / 8.0, 0, 0, -1, 0, 0, 1, 0, 2, 0, 0, 0, 1}};
            const daub_matte matte{&mask_image};
            const std::string out(given[number].size(), '\0');
            stylizer.push({image_of(given[number]), number, number / 24.0, &pass, 1, &matte, 1, &camera},
                          image_of(out));
            CHECK(out == wanted[number]);
        }
    }
}

TEST_CASE_FIXTURE(Clip, "a tracker gives the command line's matte") {
    if (fetched_weights().empty()) return;
    const auto wanted = rendered("-s spotlight --quality low --matte box:27,15,9,25 --track-cache tracks");
    auto given = in();
    const auto read = [](void* all, std::int64_t index, daub_image* image) {
        *image = image_of(static_cast<std::vector<std::string>*>(all)->at(index));
        return 0;
    };
    const daub_options quick{.device = "cpu", .quality = "low"};
    api::Tracker tracker({frame_count, 24, read, &given}, "box:27,15,9,25", quick);
    api::Stylizer stylizer("spotlight", quick);
    const daub_matte matte{.tracker = tracker.get()};
    const std::string out(given[0].size(), '\0');
    stylizer.push({.image = image_of(given[3]), .number = 3, .mattes = &matte, .matte_count = 1}, image_of(out));
    CHECK(out == wanted[3]);

    succeeds(
        "daub matte in.%d.png --quality low --matte box:27,15,9,25 --track-cache tracks --bit-depth 8 -o m.%d.png");
    const std::string drawn(host_pixels, '\0');
    tracker.matte(5, image_of(drawn, DAUB_GRAY));
    CHECK(drawn == frames("m.%d.png", "gray")[5]);
    CHECK(drawn != std::string(host_pixels, '\0'));
}

TEST_CASE("a param that is set between frames counts at once, and the state stays") {
    api::Stylizer stylizer = from_lines(
        "param step 1 -min 0 -max 9 -help \"How much is added\"\nparam ratio 1\ntexture sum -persistent -cuts keep\n"
        "texture small -ratio $ratio\nadd sum sum -texture source -addMul $step\ncopy sum small\ncopy small dest");
    const std::string grey(std::size_t{3} * host_pixels, 10);
    int number = 0;
    int sum = 0;
    for (const int step : {1, 3, 2, 5}) {
        stylizer.set("step", step);
        stylizer.set("ratio", step);
        CHECK(pushed(stylizer, grey, number++)[0] == (sum += 10 * step));
    }
    CHECK(is_refused(daub_set_param(stylizer.get(), "step", "10"), "from 0 to 9"));
    CHECK(is_refused(daub_set_param(stylizer.get(), "step", "1,2"), "one number"));
    CHECK(is_refused(daub_set_param(stylizer.get(), "stpe", "1"), "did you mean 'step'"));
    const daub_param step = stylizer.params().at(0);
    CHECK(fmt::format("{} {} {} {} {}", step.name, step.value, step.default_value, step.max, step.help) ==
          "step 5 1 9 How much is added");
    api::check(daub_set_param(stylizer.get(), "step", nullptr));
    CHECK(pushed(stylizer, grey, number)[0] == sum + 10);
}

TEST_CASE("a shader can be given as text") {
    auto stylizer = api::Stylizer::from_text("void mainImage(out vec4 c, vec2 p) { c = vec4(.2); }", on_cpu);
    CHECK(pushed(stylizer, noise(1)) == std::string(std::size_t{3} * host_pixels, 51));
}

TEST_CASE("two stylizers run at once, whatever rounding their threads have") {
    const auto clip = [](int rounding) {
        std::fesetround(rounding);
        api::Stylizer stylizer("comic", {.device = "cpu", .threads = 2});
        std::string all;
        for (int number = 0; number < 3; ++number) {
            const std::string in = noise(number);
            const std::string out(4 * in.size(), '\0');
            stylizer.push({image_of(in), number, number * 0.25}, image_of(out, DAUB_RGB, DAUB_FLOAT32));
            all += out;
        }
        return std::fegetround() == rounding ? all : "";
    };
    auto up = std::async(std::launch::async, clip, FE_UPWARD);
    auto down = std::async(std::launch::async, clip, FE_DOWNWARD);
    const std::string alone = clip(FE_TONEAREST);
    CHECK(up.get() == alone);
    CHECK(down.get() == alone);
}

}  // namespace
}  // namespace daub::test

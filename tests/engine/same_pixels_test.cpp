// Built from the lists of filters and styles, so a new one is covered as soon as it is listed.
#include <doctest/doctest.h>

#include <filesystem>
#include <limits>

#include "engine/chain/styles.h"
#include "engine/device/devices.h"
#include "engine/filters/filter.h"
#include "io/source.h"
#include "support/gpu.h"
#include "support/render.h"
#include "support/scene.h"
#include "tools/self_test/exercises.h"

namespace daub::test {
namespace {

/// Odd, no multiple of a vector, and tall enough to be split between threads.
constexpr Size frame_size{151, 203};
constexpr int frame_count = 3;
/// Rows that each frame is moved by, so that flow has something to find and state is not reset by a cut.
constexpr int rows_moved = 2;

struct Subject {
    std::string name;
    std::shared_ptr<const Program> program;
    std::shared_ptr<const SideInputs> side;
};

std::shared_ptr<const SideInputs> scene_inputs() {
    static const auto side = [] {
        auto made = std::make_shared<SideInputs>(*Scene{.size = frame_size}.as_frame().side);
        made->mattes = {{.kind = Matte::Kind::ids, .values = {2}}};
        return made;
    }();
    return side;
}

Subject chain_subject(const std::string& lines) {
    static const ExerciseFolder folder;
    return {lines, folder.compile(lines), scene_inputs()};
}

std::vector<Subject> filter_subjects() {
    std::vector<Subject> subjects;
    for (const Filter& filter : all_filters()) {
        if (filter.needs_scene) continue;
        for (const std::string& lines : exercises_of(filter)) subjects.push_back(chain_subject(lines));
    }
    return subjects;
}

std::vector<Subject> scene_subjects() {
    const GBufferOptions options{.mattes = {"node:joint,Suzanne"},
                                 .scene = {.file = DAUB_SOURCE_DIR "/testdata/courtyard.glb", .offset = 5}};
    SourceOptions reading{.gbuffer = options};
    reading.gbuffer.needs.passes[PassName::matte] = Need::required;
    const auto side = open_source(DAUB_SOURCE_DIR "/testdata/courtyard.png", reading)->read()->side;
    std::vector<Subject> subjects;
    for (const char* lines : {"add normal dest -texture motion -sourceMul .3 -addMul .05",
                              "add id dest -texture depth -sourceMul .004 -addMul .01",
                              "sunShadow source dest -resolution 200", "worldOcclusion source dest -resolution 100",
                              "use painterly source dest", "fur source dest -shells 3 -length .4 -density 9",
                              "use shadow-move source dest -bones \"Sphere.00*\" -focusBone joint"})
        subjects.push_back({lines, compile_lines(lines, true), side});
    return subjects;
}

std::vector<Subject> shader_subjects() {
    std::vector<Subject> subjects;
    for (const char* folder : {DAUB_SOURCE_DIR "/configs/examples", DAUB_SOURCE_DIR "/testdata/shaders"}) {
        for (const auto& file : std::filesystem::directory_iterator(folder)) {
            if (file.path().extension() != ".glsl") continue;
            // Small, since some are slow on the scalar path.
            subjects.push_back(chain_subject(
                fmt::format("custom source small -shader \"{}\" -iChannel1 tile -alphaFrom shader\ncopy small dest",
                            file.path().string())));
        }
    }
    for (const char* sampler :
         {"-wrap0 repeat -filter0 point", "-wrap0 mirror -iChannel0 depth", "-iChannel0 motion"}) {
        subjects.push_back(chain_subject(
            fmt::format("custom source dest {} -shader " DAUB_SOURCE_DIR "/configs/examples/warp.glsl", sampler)));
    }
    subjects.push_back(
        chain_subject("custom source dest -iChannel1 other -shader " DAUB_SOURCE_DIR "/configs/examples/noir.glsl"));
    for (const char* style : {"tube.slangp", "echo.fs", "trails.json", "ripple"})
        subjects.push_back(
            chain_subject(fmt::format("use " DAUB_SOURCE_DIR "/testdata/shaders/hosts/{} source dest", style)));
    return subjects;
}

std::vector<Subject> style_subjects() {
    std::vector<Subject> subjects;
    for (const std::string& style : built_in_styles()) {
        const auto program = compile({.styles = {style}});
        if (needs_of(*program).passes[PassName::depth] != Need::required) subjects.push_back({style, program});
        if (needs_of(*program).passes != PerPass<Need>{})
            subjects.push_back({style + " with a G-buffer", program, scene_inputs()});
    }
    return subjects;
}

Lut random_lut(const std::string& /*path*/) {
    return {.curves = random_picture(float_rgb, {9, 1}, 5),
            .curves_domain = {{-1, 0, 0.2f}, {1, 1, 1}},
            .cube = random_picture(float_rgb, {5, 25}, 6)};
}

/// Every way of decoding, deriving and selecting, on passes of the frame's size and of another.
std::vector<Subject> gbuffer_subjects() {
    std::vector<Subject> subjects;
    for (int variant = 0; variant < 7; ++variant) {
        const Frame noise{.picture = random_picture(float_rgb, variant % 2 == 0 ? frame_size : Size{64, 90}, variant)};
        const PassCoding coding{.scale = {2, 3, 1},
                                .bias = {-0.3, -1, -0.5},
                                .depth = static_cast<DepthKind>(variant % 6),
                                .view_space = variant % 3 == 0,
                                .forward = true};
        auto side = std::make_shared<SideInputs>(*scene_inputs());
        for (const PassName name : all_passes) {
            if (variant > 1 || name == PassName::depth || name == PassName::albedo || name > PassName::id)
                side->passes[name] = {noise, coding, noise};
        }
        if (variant == 6) side->passes[PassName::depth].reset();
        if (variant == 1) side->color_transform = std::make_shared<const Lut>(random_lut(""));
        side->mattes = {
            {static_cast<Matte::Kind>(variant), {0.5, 2, *noise.picture.row<float>(0, 0)}, {noise.picture}, {noise}}};
        side->protected_areas = {{3, 4, {20, 30}}};
        side->area_frame = {100, 100};
        for (const std::string_view pass : pass_names) {
            const std::string lines = fmt::format("add {} dest -texture source -sourceMul .1 -addMul .3", pass);
            subjects.push_back({fmt::format("{}, variant {}", lines, variant), compile_lines(lines), side});
        }
    }
    return subjects;
}

/// The values on which devices most often disagree.
void plant_awkward_floats(const Picture& picture) {
    using Limits = std::numeric_limits<float>;
    int place = 0;
    for (const float value : {-0.0F, -0.25F, 40.0F, Limits::denorm_min(), Limits::infinity(), Limits::quiet_NaN()}) {
        place += 19;
        for (int plane = 0; plane < 4; ++plane) picture.row<float>(plane, place)[place + plane % 2] = value;
    }
}

std::vector<Picture> make_clip(const PixelFormat& format) {
    std::vector<Picture> clip(frame_count);
    for (int i = 0; i < frame_count; ++i) {
        const int skipped = rows_moved * i;
        clip[i] = random_picture(format, {frame_size.width, frame_size.height + rows_moved * frame_count}, 0);
        clip[i].size = frame_size;
        for (int plane = 0; plane < format.plane_count(); ++plane)
            clip[i].planes[plane].data =
                clip[i].row<std::byte>(plane, plane > 0 ? skipped >> format.chroma_shift_y : skipped);
    }
    if (format == float_rgba) plant_awkward_floats(clip.back());
    return clip;
}

std::string hashes(const Subject& subject, const std::shared_ptr<Device>& device, const std::vector<Picture>& clip) {
    const auto read_tile = [](const std::string&) { return Frame{.picture = random_picture({}, {37, 29}, 99)}; };
    std::string text;
    for (const Picture& picture :
         render_clip(subject.program, device, clip, {.seed = 7, .read_image = read_tile, .read_lut = random_lut},
                     subject.side)) {
        text += fmt::format("{:016x} ", hash_pixels(picture));
    }
    return text;
}

/// Every instruction set fused and unfused, and every thread count fused and unfused.
std::vector<DeviceOptions> cpu_setups() {
    std::vector<DeviceOptions> setups;
    for (const bool fuse : {true, false}) {
        for (const std::string& set : instruction_sets()) setups.push_back({"cpu", 1, set, fuse});
        for (const int threads : {2, 7}) setups.push_back({"cpu", threads, "", fuse});
    }
    return setups;
}

void check_same_pixels(const std::vector<Subject>& subjects, const std::vector<DeviceOptions>& setups,
                       const std::vector<PixelFormat>& formats = {video_420, float_rgba}) {
    REQUIRE_FALSE(subjects.empty());
    const auto reference = open_device({.name = "cpu", .threads = 1});
    for (const PixelFormat& format : formats) {
        const std::vector<Picture> clip = make_clip(format);
        std::vector<std::string> expected(subjects.size());
        for (std::size_t i = 0; i < subjects.size(); ++i) expected[i] = hashes(subjects[i], reference, clip);
        for (const DeviceOptions& setup : setups) {
            const auto device = open_for_test(setup);
            INFO(fmt::format("{} on {} ({}), {}", format == video_420 ? "4:2:0" : "float", setup.name,
                             describe(*device).description, setup.fuse ? "fused" : "unfused"));
            for (std::size_t i = 0; i < subjects.size(); ++i) {
                INFO(subjects[i].name);
                CHECK(hashes(subjects[i], device, clip) == expected[i]);
            }
        }
    }
}

/// Small pictures get small blocks, with many rims between them. In the large blocks of full frames, a thread makes
/// several pixels.
void check_on_cuda(const std::vector<Subject>& subjects) {
    check_same_pixels(subjects, {{.name = "cuda"}}, {float_rgba});
    check_same_pixels(subjects, {{.name = gpu_as_for_full_frames}}, {video_420});
}

/// For filters and styles, which the self-test's own case runs in small blocks.
void check_on_cuda_in_large_blocks(const std::vector<Subject>& subjects) {
    check_same_pixels(subjects, {{.name = gpu_as_for_full_frames}});
}

TEST_CASE("every filter gives the same pixels however the CPU runs it") {
    check_same_pixels(filter_subjects(), cpu_setups());
}

TEST_CASE("no kernel reads more than its launch and kernels/fusable.h promise") {
    const auto checking = open_device({.name = "cpu", .check_kernels = true});
    const auto plain = open_device({.name = "cpu"});
    const std::vector<Picture> clip = make_clip(video_420);
    for (const auto& subjects :
         {filter_subjects(), style_subjects(), scene_subjects(), gbuffer_subjects(), shader_subjects()}) {
        for (const Subject& subject : subjects) {
            INFO(subject.name);
            CHECK(hashes(subject, checking, clip) == hashes(subject, plain, clip));
        }
    }
}

TEST_CASE("shaders give the same pixels however the CPU runs them") {
    check_same_pixels(shader_subjects(), cpu_setups());
}

TEST_CASE("shaders give the CPU's pixels on CUDA" * doctest::test_suite("cuda") * doctest::skip(skip_without_gpu())) {
    check_on_cuda(shader_subjects());
}

TEST_CASE("scenes give the same pixels however the CPU runs them") {
    check_same_pixels(scene_subjects(), cpu_setups());
}

TEST_CASE("scenes give the CPU's pixels on CUDA" * doctest::test_suite("cuda") * doctest::skip(skip_without_gpu())) {
    check_on_cuda(scene_subjects());
}

TEST_CASE("every style gives the same pixels however the CPU runs it") {
    check_same_pixels(style_subjects(), cpu_setups());
}

TEST_CASE("the block kernels that a GPU is given make the same pixels on the CPU") {
    check_same_pixels(style_subjects(), {{.name = wide_cpu}});
    check_same_pixels(scene_subjects(), {{.name = wide_cpu}});
}

TEST_CASE("G-buffers and mattes give the same pixels however the CPU runs them") {
    check_same_pixels(gbuffer_subjects(), cpu_setups());
}

TEST_CASE("G-buffers and mattes give the CPU's pixels on CUDA" * doctest::test_suite("cuda") *
          doctest::skip(skip_without_gpu())) {
    check_on_cuda(gbuffer_subjects());
}

TEST_CASE("every filter gives the CPU's pixels on CUDA" * doctest::test_suite("cuda") *
          doctest::skip(skip_without_gpu())) {
    check_on_cuda_in_large_blocks(filter_subjects());
}

TEST_CASE("every style gives the CPU's pixels on CUDA" * doctest::test_suite("cuda") *
          doctest::skip(skip_without_gpu())) {
    check_on_cuda_in_large_blocks(style_subjects());
}

}  // namespace
}  // namespace daub::test

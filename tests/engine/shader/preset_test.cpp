#include <doctest/doctest.h>

#include <cmath>

#include "engine/chain/renderer.h"
#include "engine/device/device.h"
#include "support/shaders.h"

namespace daub::test {
namespace {

/// `members` go in its block of uniforms.
std::string slang(const std::string& value, const std::string& members = "",
                  const std::vector<std::string>& samplers = {}, const std::string& pragmas = "") {
    std::string text =
        "#version 450\n" + pragmas + "\nlayout(std140, binding = 0) uniform U { mat4 MVP; " + members + R"( };
        #pragma stage vertex
        layout(location = 0) in vec4 Position; layout(location = 1) in vec2 TexCoord; layout(location = 0) out vec2 given;
        void main() { gl_Position = MVP * Position; given = TexCoord; }
        #pragma stage fragment
        layout(location = 0) in vec2 uv; layout(location = 0) out vec4 c;)";
    for (const std::string& sampler : samplers) text += "uniform sampler2D " + sampler + ";";
    return text + "\nvoid main() { c = " + value + "; }\n";
}

Image scaled(const std::shared_ptr<const Program>& program, const Image& source, Size size) {
    Renderer renderer(program, open_device({.name = "cpu"}), float_rgb, {.size = size, .input_size = source.size()});
    const Picture out = make_picture(float_rgb, size);
    renderer.submit({.picture = source.picture()}, {out})();
    return Image(out);
}

TEST_CASE_FIXTURE(ShaderTest, "the source keeps its size, y runs down, and the nearest texel is the default") {
    folder.write("a.slang", slang("texture(Source, uv) * uv.y", "", {"Source"}));
    const Image source = random_inputs({5, 3}).source;
    const Image drawn = scaled(style("a.slang"), source, {20, 9});
    CHECK(largest_difference(
              drawn, Image({20, 9}, [&](Uv uv) { return source.pixel(int(uv.u * 5), int(uv.v * 3)) * uv.v; })) < 1e-6);
    folder.write("a.slang", slang("vec4(SourceSize.xy, OutputSize.x, 0) / 100.", "vec4 SourceSize, OutputSize;"));
    CHECK(
        is_near(scaled(style("a.slang", {{"sourceHeight", "6"}}), random_inputs({40, 24}).source, {20, 9}).pixel(0, 0),
                {0.1, 0.06, 0.2}));
}

TEST_CASE_FIXTURE(ShaderTest, "each scale type gives its size") {
    folder.write("pass.slang", slang("vec4(0)"));
    folder.write("sizes.slang", slang("vec4(FirstSize.x * 10. + FirstSize.y, PassOutputSize1.x * 10. + "
                                      "PassOutputSize1.y, SourceSize.x * 10. + FinalViewportSize.y, 0) / 1000.",
                                      "vec4 FirstSize, PassOutputSize1, SourceSize, FinalViewportSize;"));
    folder.write("p.slangp", R"(shaders = "4"
        shader0 = pass.slang
        alias0 = First
        scale_type_x0 = viewport
        scale_x0 = 0.33 # of 20
        scale_type_y0 = absolute
        scale_y0 = 4
        shader1 = pass.slang
        scale_type1 = source
        scale1 = 2.0f
        shader2 = pass.slang
        shader3 = sizes.slang)");
    CHECK(is_near(scaled(style("p.slangp"), random_inputs({5, 3}).source, {20, 9}).pixel(0, 0), {0.074, 0.148, 0.149}));
}

TEST_CASE_FIXTURE(ShaderTest, "history and feedback start black and outlast cuts, and FrameCount wraps") {
    folder.write("sum.slang", slang("texture(Source, uv) + texture(SumFeedback, uv)", "", {"Source", "SumFeedback"},
                                    "#pragma name Sum\n#pragma format R32G32B32A32_SFLOAT"));
    folder.write("show.slang",
                 slang("vec4(texture(PassFeedback0, uv).r, texture(OriginalHistory2, uv).r, float(FrameCount) / 8., 1)",
                       "uint FrameCount;", {"PassFeedback0", "OriginalHistory2"}));
    folder.write("p.slangp", "shaders = 2\nshader0 = sum.slang\nshader1 = show.slang\nframe_count_mod1 = 3");
    const std::vector<Image> frames =
        render_frames(style("p.slangp"), rising_greys(4), 24, {.listed = FrameRange::from(2)});
    CHECK(is_near(frames[0].pixel(0, 0), 0));
    CHECK(is_near(frames[1].pixel(0, 0), {0.125, 0, 0.125}));
    CHECK(is_near(frames[3].pixel(0, 0), {0.75, 0.25, 0}));
}

TEST_CASE_FIXTURE(ShaderTest, "the last pass's feedback has its alpha, and what is shown has the input's") {
    folder.write("count.slang", slang("vec4(texture(PassFeedback0, uv).aaa, texture(PassFeedback0, uv).a + .2)", "",
                                      {"PassFeedback0"}));
    folder.write("own-size.slangp", "shaders = 1\nshader0 = count.slang\nscale_type0 = absolute\nscale0 = 4");
    for (const char* name : {"count.slang", "own-size.slangp"}) {
        const std::vector<Image> frames = render_frames(style(name), rising_greys(4));
        for (int index = 0; index < 4; ++index) CHECK(is_near(frames[index].pixel(0, 0), 0.2 * index));
        const std::string alphas =
            " --size 2x2 --pix-fmt rgba --overwrite -o a.png && ffmpeg -v error -i a.png -vf "
            "alphaextract -f rawvideo - | od -An -tx1";
        CHECK(succeeds(fmt::format("daub run $STILL -s {}{}", name, alphas)) == " ff ff ff ff\n");
    }
}

TEST_CASE_FIXTURE(ShaderTest, "a pass is stored and read as the preset says") {
    folder.write("ramp.slang", slang("vec4(uv.x * 3., 0, 0, 1)"));
    folder.write("read.slang", slang("texture(Source, vec2(uv.x * 0. + 1.125, .5)) / 4.", "", {"Source"}));
    const auto read = [&](const std::string& settings) {
        folder.write(
            "p.slangp",
            "shaders = 2\nshader0 = ramp.slang\nscale_type0 = absolute\nscale0 = 2\nshader1 = read.slang\n" + settings);
        return render_frames(style("p.slangp"), rising_greys(1))[0].pixel(0, 0).r * 4;
    };
    CHECK(read("") == 0);
    CHECK(read("wrap_mode1 = repeat") == doctest::Approx(191 / 255.0));
    CHECK(read("wrap_mode1 = clamp_to_edge") == 1);
    CHECK(read("wrap_mode1 = mirrored_repeat\nfloat_framebuffer0 = true") == 2.25);
    CHECK(read("filter_linear1 = true\nfloat_framebuffer0 = true") == 2.25 * 0.25);
    CHECK(read("wrap_mode1 = repeat\nsrgb_framebuffer0 = true") ==
          doctest::Approx(std::pow((225 / 255.0 + 0.055) / 1.055, 2.4)));
}

TEST_CASE_FIXTURE(ShaderTest, "a preset's values win over those that it refers to, and --set over all") {
    std::filesystem::create_directory(folder / "base");
    folder.write("base/a.slang", slang("vec4(red, green, blue, 1)", "float red, green, blue;", {},
                                       "#pragma parameter red \"R\" 0.1 0 1\n#pragma parameter green \"G\" 0.1 0 0.2 "
                                       "0.1\n#pragma parameter blue \"B\" 0.1 0 1"));
    folder.write("base/p.slangp", "shaders = 1\nshader0 = a.slang\ngreen = 0.3\nblue = 0.3");
    folder.write("p.slangp", "#reference \"base\\p.slangp\"\nblue = \"0.5\"");
    CHECK(is_near(render_frames(style("p.slangp"), rising_greys(1))[0].pixel(0, 0), {0.1, 0.3, 0.5}));
    CHECK(is_near(render_frames(style("p.slangp", {{"blue", "1"}}), rising_greys(1))[0].pixel(0, 0), {0.1, 0.3, 1}));
}

TEST_CASE_FIXTURE(ShaderTest, "what is wrong with a preset is said, with its line") {
    folder.write("a.slang", slang("texture(Mask, uv)", "", {"Mask"}));
    CHECK(contains(style_error("p.slangp", "shaders = 1\n\nshader0 = gone.slang"), "p.slangp:3: there is no file"));
    CHECK(contains(style_error("p.slangp", "shaders = 2\nshader0 = a.slang"), "there is no shader1"));
    CHECK(contains(style_error("p.slangp", "shaders = 1e9"), "from 1 to 64"));
    CHECK(contains(style_error("p.slangp", "#reference p.slangp"), "p.slangp:1: presets refer to each other"));
    CHECK(contains(style_error("p.slangp", "shaders = 1\nshader0 = a.slang\nscale_type0 = viewprot"),
                   "did you mean 'viewport'"));
    CHECK(contains(style_error("p.slangp", "shaders = 1\nshader0 = a.slang"), "pass 0 reads Mask"));
    CHECK(contains(style_error("p.slangp", "shaders = 1\nshader0 = a.slang\ntextures = Mask\nMask = /dev/zero"),
                   "p.slangp:4: '/dev/zero' is not a regular file"));
    CHECK(contains(style_error("b.slang", "#version 450\nvoid main() {}"), "#pragma stage"));
    CHECK(contains(style_error("b.slang", slang("glow")), "b.slang:9: 'glow'"));
    CHECK(contains(style_error("b.slang", slang("vec4(0)", "", {}, "#pragma parameter x")),
                   "b.slang:2: write #pragma parameter"));
}

}  // namespace
}  // namespace daub::test

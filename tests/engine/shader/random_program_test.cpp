// Compiled shaders against the interpreter, on programs that no person would write.
#include <doctest/doctest.h>

#include <random>

#include "core/temporary_folder.h"
#include "engine/device/devices.h"
#include "support/gpu.h"
#include "support/render.h"

namespace daub::test {
namespace {

/// In a form, @f, @i and @b stand for a float, an integer and a truth, @s for statements, @F and @I for variables, and
/// @l for a new loop's counter, which @n repeats.
class RandomProgram {
public:
    explicit RandomProgram(unsigned seed) : random_(seed) {}

    std::string text() {
        std::string body;
        for (int index = 0; index < variables; ++index)
            body +=
                fmt::format("float f{0} = uv.x * {0}.3 - uv.y * 2.; int i{0} = int(p.x) * {0} - int(p.y);\n", index);
        for (int statement = 0; statement < 12; ++statement) body += expand("@s", 4);
        body += "c = vec4(0);\n";
        for (int index = 0; index < variables; ++index)
            body +=
                fmt::format("c[{1}] += (isnan(f{0}) ? .3 : clamp(f{0}, -9., 9.)) + float(i{0} & 1023) + a[{0} % 5];\n",
                            index, index % 4);
        return "const float table[4] = float[](.5, -2., 3.25, 1e-3);\n"
               "void mainImage(out vec4 c, in vec2 p) {\n"
               "vec2 uv = p / iResolution.xy; float a[5] = float[](1., 2., 3., 4., 5.);\n" +
               body + "}\n";
    }

    std::string samplers() {
        const std::vector<std::string> wraps{"clamp", "repeat", "mirror"};
        const std::string first = pick(wraps);
        const std::string second = pick(wraps);
        return fmt::format("-wrap0 {} -wrap1 {} -filter1 {}", first, second, pick({"linear", "point"}));
    }

private:
    /// More than there are registers.
    static constexpr int variables = 12;

    std::string pick(const std::vector<std::string>& forms) { return forms[random_() % forms.size()]; }

    /// Mostly such as can be unrolled.
    std::string fixed_loop_body() {
        return pick({"if (@F < @F) @F += 1.; else if (@I < @I) { for (int m = 0; m < 2; m++) @I += m; }",
                     "if (@F < @F) { @F += float(@n); } else if (@I < @I) { continue; } @I += @n;",
                     "@F += a[@n + 1] * sin(float(@n)) + float(7 / (@n + 1) << 2); @s",
                     "a[@n] += texture(iChannel0, uv + float(@n) * .1).g; if (@n == 2) break; @F = @f;"});
    }

    std::string form_of(char kind, int depth) {
        const bool is_leaf = depth <= 0 || random_() % 6 == 0;
        switch (kind) {
            case 'F':
            case 'I':
                return fmt::format("{}{}", kind == 'F' ? 'f' : 'i', random_() % variables);
            case 'f':
                if (is_leaf) return pick({"@F", "@F", "@F", "uv.x", "uv.y", "iResolution.y", "0.", ".37", "-2.5"});
                return pick({"(@f + @f)",
                             "(@f - @f)",
                             "(@f * @f)",
                             "(@f / @f)",
                             "min(@f, @f)",
                             "max(@f, @f)",
                             "sin(@f)",
                             "sqrt(@f)",
                             "fract(@f)",
                             "roundEven(@f)",
                             "abs(@f)",
                             "exp(@f)",
                             "log(@f)",
                             "pow(@f, @f)",
                             "float(@i)",
                             "(@b ? @f : @f)",
                             "a[@i + i0]",
                             "table[@i + i1]",
                             "texture(iChannel0, uv).b",
                             "texture(iChannel0, uv + vec2(@F, @F) * .01).a",
                             "dot(texture(iChannel0, vec2(@f, @f)).rgb, vec3(1))",
                             "dot(texture(iChannel1, uv * vec2(.9, @f)).rgb, vec3(1, 2, 3))",
                             "texelFetch(iChannel1, ivec2(@i, @i), 0).g"});
            case 'i':
                if (is_leaf) return pick({"@I", "@I", "@I", "3", "-1", "0", "2147483647"});
                return pick({"(@i + @i)", "(@i - @i)", "(@i * @i)", "(@i / @I)", "(@i % @I)",
                             "int(uint(@i) / uint(@I))", "(@i & @i)", "(@i ^ @i)", "(@i << @I)", "(@i >> @I)",
                             "int(uint(@i) >> 3)", "int(@f + @F)", "max(@i, @i)", "int(@b)"});
            case 'b':
                if (is_leaf) return pick({"(@F < @F)", "(@I < @I)", "(uv.x > .4)", "(iResolution.x > 9.)"});
                return pick({"(@f < @f)", "(@f >= @f)", "(@f == @f)", "(@i > @i)", "(@i != @i)", "(@b && @b)",
                             "(@b || @b)", "!@b"});
            default:
                if (depth < 3) return pick({"@F = @f;\n", "@F += @f;\n", "@I = @i;\n", "a[@I] = @f;\n"});
                if (random_() % 3 == 0) return "for (int @l = 0; @n < 4; @n++) { " + fixed_loop_body() + " }\n";
                return pick({"@s @s @s", "if (@b) { @s }\n", "if (@b) { @s } else { @s @s }\n",
                             "for (int @l = 0; @n < (@I & 7); @n++) { @F += float(@n); @s if (@b) break; @s }\n",
                             "for (int @l = 0; @n < 3; @n++) { if (@b) continue; @s }\n"});
        }
    }

    std::string expand(const std::string& form, int depth) {
        std::string text;
        std::string counter;
        for (std::size_t at = 0; at < form.size(); ++at) {
            if (form[at] != '@') {
                text += form[at];
                continue;
            }
            const char kind = form[++at];
            if (kind == 'l') counter = fmt::format("n{}", ++loops_);
            text += kind == 'l' || kind == 'n' ? counter
                                               : expand(form_of(kind, depth), kind == 's' && depth < 3 ? 3 : depth - 1);
        }
        return text;
    }

    std::mt19937 random_;
    int loops_ = 0;
};

void check_programs(const DeviceOptions& compiling, unsigned count) {
    const TemporaryFolder folder;
    const auto compiler = open_device(compiling);
    const auto interpreter = open_device({.name = "cpu", .fuse = false});
    for (unsigned seed = 0; seed < count; ++seed) {
        RandomProgram random(seed);
        const std::string text = random.text();
        INFO(text);
        const auto program = compile_lines(
            fmt::format("texture small -ratio 3\n{} source small\ncustom source dest -iChannel1 small -alphaFrom "
                        "shader -shader {} {}",
                        seed % 2 == 0 ? "copy" : "colorize", folder.write("random.glsl", text), random.samplers()));
        const std::vector clip{random_picture(float_rgba, {static_cast<int>(1 + seed * 13 % 70), 9}, seed)};
        CHECK(hash_pixels(render_clip(program, compiler, clip)[0]) ==
              hash_pixels(render_clip(program, interpreter, clip)[0]));
    }
}

TEST_CASE("random shaders give the interpreter's pixels as machine code") { check_programs({.name = "cpu"}, 200); }

TEST_CASE("random shaders give the interpreter's pixels as PTX" * doctest::test_suite("cuda") *
          doctest::skip(skip_without_gpu())) {
    check_programs({.name = "cuda"}, 4);
}

}  // namespace
}  // namespace daub::test

#include "engine/device/gpu/ptx.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <set>

#include "core/temporary_folder.h"
#include "engine/device/cpu/compiled_shaders.h"
#include "engine/device/device.h"
#include "engine/device/trace/shader_trace.h"
#include "support/render.h"

namespace daub::test {
namespace {

std::ptrdiff_t loops_in(const trace::ShaderRecipe& recipe) {
    std::set<int> labels;
    const trace::Trace traced = trace_shader(recipe, {.in_step = true, .has_aprons = true, .unrolls = true});
    return std::ranges::count_if(traced.steps, [&](const trace::Step& step) {
        if (step.prim == trace::Prim::label) labels.insert(step.number);
        return step.prim == trace::Prim::jump_if_any && labels.contains(step.number);
    });
}

/// Runs nothing, and keeps the PTX of each shader under its key.
class Listener final : public Device {
public:
    std::map<std::string, std::string> texts;
    int left_to_interpreter = 0;  ///< by the CPU, although they take no derivative
    std::ptrdiff_t loops = 0;     ///< that the CPU's code for the last shader still has

    [[nodiscard]] DeviceInfo info() const override { return {"cuda", "on paper"}; }
    [[nodiscard]] bool is_wide() const override { return true; }
    std::unique_ptr<Queue> open_queue(bool /*timed*/) override { return std::make_unique<Listening>(*this); }

private:
    struct Listening final : Queue {
        Listener& listener;

        explicit Listening(Listener& owner) : listener(owner) {}
        Completion submit(const Graph& graph) override {
            for (const Graph::Launch& launch : graph.launches()) {
                if (!trace::is_shader(launch)) continue;
                const trace::ShaderRecipe recipe(graph, launch);
                listener.texts[recipe.key()] = shader_ptx(recipe);
                if (!recipe.has_derivatives() && !CompiledShaders().find(graph, launch)) ++listener.left_to_interpreter;
                if (!recipe.has_derivatives()) listener.loops = loops_in(recipe);
            }
            return [] {};
        }
        [[nodiscard]] std::map<std::string_view, double> seconds() const override { return {}; }
    };
};

void listen(const std::shared_ptr<Listener>& listener, const std::string& file, const std::string& options, Size size) {
    const auto program =
        compile_lines(fmt::format("custom source dest -iChannel1 source -shader \"{}\" {}", file, options));
    render_clip(program, listener, {random_picture(float_rgba, size, 1), random_picture(float_rgba, size, 2)});
}

bool runs(const std::string& command) {
    return std::system(command.c_str()) ==
           0;  // NOLINT(cert-env33-c,concurrency-mt-unsafe,bugprone-command-processor): our own words
}

bool lacks_ptxas() {
    const bool lacks = !runs("command -v ptxas >/dev/null");
    if (lacks) fmt::print("SKIPPED the check of generated PTX: ptxas is not installed\n");
    return lacks;
}

TEST_CASE("a shader is compiled once for all frames and sizes, and again for another sampler") {
    const auto listener = std::make_shared<Listener>();
    const std::string warp = DAUB_SOURCE_DIR "/configs/examples/warp.glsl";
    for (const Size size : {Size{20, 10}, Size{33, 47}}) listen(listener, warp, "", size);
    CHECK(listener->texts.size() == 1);
    listen(listener, warp, "-wrap0 repeat", {20, 10});
    CHECK(listener->texts.size() == 2);
}

TEST_CASE("the CPU unrolls the loops that are short and the same for every pixel") {
    const TemporaryFolder folder;
    const auto loops_left = [&](const std::string& body) {
        const auto listener = std::make_shared<Listener>();
        const std::string text = "void mainImage(out vec4 c, in vec2 p) { c = vec4(p, 0, 1); " + body + " }";
        listen(listener, folder.write("a.glsl", text), "", {20, 10});
        return listener->loops;
    };
    const std::string fixed = "for (int i = 0; i < 5; ++i) for (int j = 0; j <= i; ++j) c = sin(c + float(j));";
    const std::string varying = "for (int i = 0; i < int(p.x); ++i) c = sin(c);";
    CHECK(loops_left(fixed) == 0);
    CHECK(loops_left("for (int i = 0; i < 5; ++i) { c = sin(c); if (c.x > .3) c.y += c.z; }") == 0);
    CHECK(loops_left("for (int i = 0; i < 5; ++i) { c = sin(c); if (c.x > .3) break; }") == 1);
    CHECK(loops_left(varying) == 1);
    CHECK(loops_left(varying + fixed) == 1);
    CHECK(loops_left("for (int i = 0; i < 5000; ++i) c = sin(c);" + fixed) == 1);
    CHECK(loops_left("if (p.x > 3.) {" + fixed + "}") == 2);
}

TEST_CASE("a CPU with AVX2 compiles the examples" *
          doctest::skip(!CompiledShaders::serves(instruction_sets().front()))) {
    const auto listener = std::make_shared<Listener>();
    for (const char* name : {"warp", "ray-march", "noir"})
        listen(listener, fmt::format(DAUB_SOURCE_DIR "/configs/examples/{}.glsl", name), "", {20, 10});
    CHECK(listener->texts.size() == 3);
    CHECK(listener->left_to_interpreter == 0);
}

TEST_CASE("ptxas takes every example's PTX, and spills nothing" * doctest::skip(lacks_ptxas())) {
    const TemporaryFolder folder;
    for (const char* examples : {DAUB_SOURCE_DIR "/configs/examples", DAUB_SOURCE_DIR "/testdata/shaders"}) {
        for (const auto& file : std::filesystem::directory_iterator(examples)) {
            if (file.path().extension() != ".glsl") continue;
            INFO(file.path().string());
            const auto listener = std::make_shared<Listener>();
            listen(listener, file.path().string(), "-alphaFrom shader", {20, 10});
            REQUIRE(listener->texts.size() == 1);
            const std::string path = folder.write("shader.ptx", listener->texts.begin()->second);
            CHECK(runs(fmt::format("ptxas -arch=sm_75 --warn-on-spills -Werror '{0}' -o '{0}.cubin'", path)));
        }
    }
}

}  // namespace
}  // namespace daub::test

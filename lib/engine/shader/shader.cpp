#include "engine/shader/shader.h"

#include <algorithm>
#include <bit>
#include <deque>
#include <mutex>

#include "core/limits.h"
#include "core/text_file.h"
#include "engine/shader/assembler.h"
#include "engine/shader/translator.h"
#include "kernels/shader/arithmetic.h"

namespace daub::shader {
namespace {

std::shared_ptr<const Shader> compile(Source source) {
    auto shader = std::make_shared<Shader>(Shader{std::move(source)});
    const Module module(to_spirv(shader->source), shader->source);
    try {
        for (Code* code : {&shader->color, &shader->with_alpha}) {
            Builder builder;
            std::vector<Uniform> uniforms = translate(module, builder, code == &shader->with_alpha);
            *code = assemble(builder, std::move(uniforms));
        }
    } catch (const TooLarge&) {
        shader->source.refuse(
            0, fmt::format("the shader is too long, or holds more than {} numbers at a time ({} with dFdx, dFdy or "
                           "fwidth); use smaller arrays, or split it into passes",
                           kernels::most_cells, kernels::most_cells / 4));
    }
    return shader;
}

float stored(double value, Scalar scalar) {
    if (scalar == Scalar::real) return static_cast<float>(std::clamp(value, -3e38, 3e38));
    if (scalar == Scalar::truth) return std::bit_cast<float>(value != 0 ? 1 : 0);
    return std::bit_cast<float>(static_cast<std::uint32_t>(std::llround(std::clamp(value, -4e18, 4e18))));
}

}  // namespace

std::shared_ptr<const Shader> load_shader(const std::string& path) {
    Source source{path, read_text_file(path, max_source_text_bytes, Fault::usage)};
    // A chain may name a shader many times, and --watch compiles the chain after every edit.
    constexpr std::size_t most_kept = 16;
    static std::mutex mutex;
    static std::deque<std::shared_ptr<const Shader>> recent;
    const std::scoped_lock lock(mutex);
    for (const auto& shader : recent) {
        if (shader->source.path == path && shader->source.text == source.text) return shader;
    }
    if (recent.size() == most_kept) recent.pop_front();
    return recent.emplace_back(compile(std::move(source)));
}

std::vector<float> shared_values(const Code& code, const std::vector<std::vector<double>>& uniforms) {
    std::vector<float> values = code.shared;
    for (std::size_t index = 0; index < uniforms.size(); ++index) {
        const Uniform& uniform = code.uniforms[index];
        for (std::size_t part = 0; part < uniform.initial.size(); ++part)
            values[uniform.place + part] = stored(uniforms[index].at(part), uniform.scalar);
    }
    const kernels::Cells cells{values.data(), nullptr, 1};
    for (const kernels::Instruction& instruction : code.each_frame) calculate(cells, instruction);
    std::vector<float> spread;
    spread.reserve(values.size() * kernels::shared_copies);
    for (const float value : values) spread.insert(spread.end(), kernels::shared_copies, value);
    return spread;
}

}  // namespace daub::shader

#include "engine/shader/spirv.h"

#include <algorithm>
#include <charconv>
#include <cstring>

#include "engine/shader/compiler_process.h"
#include "engine/shader/glsl/protocol.h"

namespace daub::shader {
namespace {

/// Later errors mostly follow from the first. Its form is `ERROR: 1:LINE: 'TOKEN' : CAUSE`.
[[noreturn]] void report(const Source& source, const std::string& log) {
    const auto lacks = [&](std::string_view what) { return log.find(what) != std::string::npos; };
    if (lacks("No function definition") && lacks("mainImage("))
        source.refuse(0, "the shader has no 'void mainImage(out vec4 fragColor, in vec2 fragCoord)'; add it");
    if (lacks("Missing entry point")) source.refuse(0, "the shader has no 'void main()'; add it");
    const std::size_t start = log.find("ERROR: ");
    std::string cause = start == std::string::npos ? log : log.substr(start + 7, log.find('\n', start) - start - 7);
    int line = 0;
    if (cause.starts_with("0:") || cause.starts_with("1:")) {
        const char* end = std::from_chars(cause.data() + 2, cause.data() + cause.size(), line).ptr;
        if (cause[0] == '0') line = 0;
        cause.erase(0, end - cause.data() + 2);
    }
    if (const auto problem = source.problems.find(line); problem != source.problems.end())
        source.refuse(line, problem->second);
    if (cause.starts_with("'' :")) cause.erase(0, std::min(cause.find_first_not_of(' ', 4), cause.size()));
    cause.erase(cause.find_last_not_of(" :") + 1);
    if (cause.find("Recursion") != std::string::npos) cause = "recursion is not supported; write it as a loop";
    if (cause.starts_with("'tex") && cause.find("no matching") != std::string::npos)
        cause += "; channels are 2D and take a vec2, as cube maps and 3D textures are not supported";
    if (cause.starts_with("'i") && cause.ends_with("redefinition"))
        cause += "; daub declares Shadertoy's inputs itself";
    source.refuse(line, cause);
}

}  // namespace

std::vector<std::vector<std::uint32_t>> to_spirv(const Stages& stages) {
    std::string input = (stages.dialect == Dialect::slang ? for_vulkan : for_opengl) + stages.fragment.glsl;
    if (stages.vertex) input += stage_separator + stages.vertex->glsl;
    const std::optional<Compiled> compiled = run_compiler(input);
    if (!compiled || compiled->output.empty())
        stages.fragment.source.refuse(
            0, "the shader is too large to compile once its macros and functions are written out; simplify it");
    const std::string& bytes = compiled->output;
    if (compiled->is_refused)
        report(bytes[0] != 0 && stages.vertex ? stages.vertex->source : stages.fragment.source, bytes.substr(1));
    std::vector<std::uint32_t> words(bytes.size() / sizeof(std::uint32_t));
    std::memcpy(words.data(), bytes.data(), words.size() * sizeof words[0]);
    std::vector<std::vector<std::uint32_t>> modules;
    for (auto next = words.begin(); next != words.end(); next += std::ssize(modules.back()) + 1)
        modules.emplace_back(next + 1, next + 1 + std::min<std::ptrdiff_t>(*next, words.end() - next - 1));
    return modules;
}

}  // namespace daub::shader

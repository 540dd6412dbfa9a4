// Turns GLSL into SPIR-V with one function for each stage. protocol.h says how it is spoken to.

#include <glslang/Public/ResourceLimits.h>
#include <glslang/Public/ShaderLang.h>
#include <glslang/SPIRV/GlslangToSpv.h>
#include <poll.h>
#include <sys/resource.h>
#include <spirv-tools/optimizer.hpp>

#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <string>

#include "protocol.h"

// Sanitizers reserve far more memory than the limit below. GCC and Clang each have their own way to tell of them.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define DAUB_IS_SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define DAUB_IS_SANITIZED
#endif
#endif

namespace {

using daub::shader::Verdict;
using Words = std::vector<std::uint32_t>;

void limit_self() {
    const auto limit = [](auto resource, rlim_t most) {
        const rlimit bounds{most, most};
        setrlimit(resource, &bounds);
    };
    limit(RLIMIT_CORE, 0);
    limit(RLIMIT_CPU, 20);
#ifndef DAUB_IS_SANITIZED
    limit(RLIMIT_DATA, rlim_t{1} << 30);
#endif
}

[[noreturn]] void finish(Verdict verdict, const void* data, std::size_t bytes) {
    const daub::shader::ReplyHead head{.verdict = verdict, .bytes = static_cast<std::uint32_t>(bytes)};
    std::fwrite(&head, sizeof head, 1, stdout);
    std::fwrite(data, 1, bytes, stdout);
    // Taking the compiler's tables apart would cost a user who is waiting more time than the rest.
    std::_Exit(std::fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE);
}

[[noreturn]] void refuse(EShLanguage stage, const std::string& log) {
    const std::string reply = (stage == EShLangFragment ? '\0' : '\1') + log;
    finish(Verdict::refused, reply.data(), reply.size());
}

EShMessages rules(bool is_vulkan) {
    return is_vulkan ? static_cast<EShMessages>(EShMsgSpvRules | EShMsgVulkanRules) : EShMsgSpvRules;
}

bool parse(glslang::TShader& shader, const char* source, bool is_vulkan) {
    const glslang::EShClient client = is_vulkan ? glslang::EShClientVulkan : glslang::EShClientOpenGL;
    shader.setStrings(&source, 1);
    shader.setEnvInput(glslang::EShSourceGlsl, shader.getStage(), client, 100);
    shader.setEnvClient(client, is_vulkan ? glslang::EShTargetVulkan_1_0 : glslang::EShTargetOpenGL_450);
    shader.setEnvTarget(glslang::EShTargetSpv, glslang::EShTargetSpv_1_0);
    shader.setAutoMapLocations(true);
    shader.setAutoMapBindings(true);
    return shader.parse(GetDefaultResources(), 330, false, rules(is_vulkan));
}

/// Only passes that change the structure: those that fold or reorder arithmetic would tie pixels to their version.
/// Unused uniforms stay, since a chain may set them.
void flatten(Words& words, EShLanguage stage) {
    spvtools::Optimizer optimizer(SPV_ENV_UNIVERSAL_1_0);
    std::string log;
    optimizer.SetMessageConsumer([&](spv_message_level_t, const char*, const spv_position_t&, const char* message) {
        log += std::string("ERROR: ") + message + "\n";
    });
    optimizer.RegisterPassesFromFlags({"--wrap-opkill", "--eliminate-dead-functions", "--eliminate-dead-branches",
                                       "--merge-return", "--inline-entry-points-exhaustive",
                                       "--eliminate-dead-functions", "--private-to-local", "--scalar-replacement=100",
                                       "--convert-local-access-chains", "--ssa-rewrite", "--eliminate-dead-branches",
                                       "--merge-blocks"});
    spvtools::OptimizerOptions options;
    options.set_run_validator(false);
    if (!optimizer.Run(words.data(), words.size(), &words, options)) refuse(stage, log);
}

void compile(EShLanguage stage, const char* source, bool is_vulkan, Words& reply) {
    glslang::TShader shader(stage);
    if (!parse(shader, source, is_vulkan)) refuse(stage, shader.getInfoLog());
    glslang::TProgram program;
    program.addShader(&shader);
    if (!program.link(rules(is_vulkan))) refuse(stage, program.getInfoLog());

    Words words;
    glslang::SpvOptions options;
    options.generateDebugInfo = true;
    glslang::GlslangToSpv(*program.getIntermediate(stage), words, &options);
    flatten(words, stage);
    reply.push_back(static_cast<std::uint32_t>(words.size()));
    reply.insert(reply.end(), words.begin(), words.end());
}

/// Setting up the built-in functions is most of the work, and need not wait for a shader that has not come yet.
void rehearse_if_early() {
    pollfd input{.fd = 0, .events = POLLIN};
    constexpr int patience_ms = 2;
    if (poll(&input, 1, patience_ms) != 0) return;
    glslang::TShader rehearsal(EShLangFragment);
    parse(rehearsal, "#version 330\n", false);
}

}  // namespace

int main() {
    limit_self();
    std::ios::sync_with_stdio(false);
    glslang::InitializeProcess();
    rehearse_if_early();
    const bool is_vulkan = std::cin.get() == daub::shader::for_vulkan;
    Words reply;
    std::string text;
    for (const EShLanguage stage : {EShLangFragment, EShLangVertex}) {
        if (std::getline(std::cin, text, daub::shader::stage_separator)) compile(stage, text.c_str(), is_vulkan, reply);
    }
    finish(Verdict::compiled, reply.data(), reply.size() * sizeof reply[0]);
}

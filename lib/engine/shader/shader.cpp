#include "engine/shader/shader.h"

#include <algorithm>
#include <deque>
#include <future>

#include "engine/device/devices.h"
#include "engine/shader/spirv.h"
#include "engine/shader/translator.h"

namespace daub::shader {
namespace {

bool is_same(const Stage& a, const Stage& b) {
    const auto same_file = [](const auto& x, const auto& y) { return x->name == y->name && x->text == y->text; };
    return a.glsl == b.glsl && std::ranges::equal(a.source.files, b.source.files, same_file);
}

bool is_same(const Stages& a, const Stages& b) {
    return a.dialect == b.dialect && is_same(a.fragment, b.fragment) &&
           (a.vertex && b.vertex ? is_same(*a.vertex, *b.vertex) : !a.vertex && !b.vertex);
}

/// A chain may name a shader many times, and --watch compiles the chain after every edit.
std::shared_ptr<const Shader> compiled(Stages stages) {
    /// Twice the passes that a preset may have.
    constexpr std::size_t most_kept = 128;
    static std::mutex mutex;
    static std::deque<std::shared_ptr<const Shader>> recent;
    std::unique_lock lock(mutex);
    for (const auto& shader : recent) {
        if (is_same(shader->stages(), stages)) return shader;
    }
    lock.unlock();
    auto shader = std::make_shared<const Shader>(std::move(stages));
    lock.lock();
    if (recent.size() == most_kept) recent.pop_front();
    return recent.emplace_back(std::move(shader));
}

}  // namespace

Shader::Shader(Stages stages) : stages_(std::move(stages)) {
    const std::vector<std::vector<std::uint32_t>> words = to_spirv(stages_);
    for (const std::string& name : stages_.samplers) interface_.samplers.push_back({name});
    fragment_ = std::make_unique<const Module>(words.at(0), source());
    reflect(interface_, *fragment_, stages_.dialect, false);
    Variant usual;
    if (stages_.vertex) {
        const Module module(words.at(1), stages_.vertex->source);
        reflect(interface_, module, stages_.dialect, true);
        usual.samplers.resize(interface_.samplers.size());
        note_uses(vertex_.emplace(translate({module, interface_, stages_.dialect, usual, true})));
    }
    // This also finds what is not supported, before a job has begun.
    usual.samplers.resize(interface_.samplers.size());
    usual.varyings.resize(interface_.varying_count, Spread::plane);
    const bool is_custom = stages_.dialect == Dialect::custom;
    note_uses(translate({.module = *fragment_,
                         .interface = interface_,
                         .dialect = stages_.dialect,
                         .variant = usual,
                         .is_survey = !is_custom}));
}

Shader::~Shader() = default;

void Shader::note_uses(const Code& code) {
    for (const Feed& feed : code.feeds) {
        if (feed.kind == Feed::Kind::uniform) interface_.uniforms.at(feed.index).is_used = true;
        if (feed.kind == Feed::Kind::sampler_size) interface_.samplers.at(feed.index).is_used = true;
    }
    for (const Channel& channel : code.channels) interface_.samplers.at(channel.sampler).is_used |= channel.is_read;
    for (const int sampler : code.asked_for_levels) interface_.samplers.at(sampler).asks_for_levels = true;
}

std::shared_ptr<const Code> Shader::code(const Variant& variant) const {
    /// A param that moves may take the varyings through many.
    constexpr std::size_t most_kept = 64;
    const std::scoped_lock lock(mutex_);
    for (const auto& [known, code] : codes_) {
        if (known == variant) return code;
    }
    if (codes_.size() == most_kept) codes_.pop_front();
    return codes_
        .emplace_back(variant,
                      std::make_shared<const Code>(translate({*fragment_, interface_, stages_.dialect, variant})))
        .second;
}

std::shared_ptr<const Shader> load_shader(const Request& request, const OnFile& on_file) {
    return compiled(read_stages(request, on_file));
}

std::vector<std::shared_ptr<const Shader>> load_shaders(const std::vector<Request>& requests, const OnFile& on_file) {
    const auto at_once = static_cast<std::size_t>(available_threads());
    std::vector<std::future<std::shared_ptr<const Shader>>> started;
    std::vector<std::shared_ptr<const Shader>> shaders;
    for (const Request& request : requests) {
        if (started.size() - shaders.size() == at_once) shaders.push_back(started[shaders.size()].get());
        started.push_back(std::async(std::launch::async, compiled, read_stages(request, on_file)));
    }
    while (shaders.size() < started.size()) shaders.push_back(started[shaders.size()].get());
    return shaders;
}

}  // namespace daub::shader

#include "engine/chain/import/preset_chain.h"

#include <algorithm>
#include <charconv>

#include "core/error.h"
#include "core/suggest.h"
#include "engine/chain/import/chain_writer.h"
#include "engine/shader/option_names.h"
#include "engine/shader/shader.h"

namespace daub {
namespace {

using shader::PresetPass;
using shader::PresetSampling;
using shader::PresetScale;

/// The N of a name that is `stem` and then N.
std::optional<int> number_after(std::string_view name, std::string_view stem) {
    constexpr std::size_t most_digits = 2;
    if (!name.starts_with(stem) || name.size() > stem.size() + most_digits) return std::nullopt;
    int number = 0;
    const auto [end, problem] = std::from_chars(name.data() + stem.size(), name.data() + name.size(), number);
    return problem == std::errc() && end == name.data() + name.size() ? std::optional(number) : std::nullopt;
}

shader::TexelFilter filter_of(PresetSampling sampling) {
    using enum shader::TexelFilter;
    if (sampling.has_levels) return sampling.is_linear ? mipmap : point_mipmap;
    return sampling.is_linear ? linear : point;
}

class PresetChain {
public:
    PresetChain(const std::string& title, const shader::Preset& preset, const shader::OnFile& on_file)
        : preset_(preset), writer_(title + ", for RetroArch") {
        std::vector<shader::Request> requests;
        requests.reserve(preset.passes.size());
        for (const PresetPass& pass : preset.passes) requests.push_back({pass.path});
        shaders_ = load_shaders(requests, on_file);
        for (const auto& loaded : shaders_) pragmas_.push_back(loaded->stages().pragmas);
    }

    Imported write() {
        for (const std::string& notice : preset_.notices) writer_.notice(notice);
        for (const shader::SlangPragmas& pragmas : pragmas_) {
            for (const shader::SlangParameter& parameter : pragmas.parameters) add_parameter(parameter);
        }
        add_original();
        for (int index = 0; index < count(); ++index) add_result(index);
        const int last = count() - 1;
        for (int index = 0; index <= last; ++index) {
            // A screen has no alpha, and shaders leave all sorts of things there.
            add_pass(index, results_[index], index == last ? " -alphaFrom input" : "");
            tell_of_idle_uniforms(index);
        }
        // So the feedback of what is shown, which does have the shader's alpha, is drawn apart.
        if (feedback_.contains(last)) add_pass(last, feedback_[last], "");
        if (results_.back() != "dest") {
            writer_.pass(fmt::format("copy {} dest -filter point", results_.back()));
        }
        for (auto frame = std::ssize(history_) - 1; frame > 0; --frame)
            writer_.pass(fmt::format("copy {} {}", history_[frame - 1], history_[frame]));
        for (const auto& [index, name] : feedback_) {
            if (index != last) writer_.pass(fmt::format("copy {} {}", results_[index], name));
        }
        return writer_.finish();
    }

private:
    struct Bound {
        std::string texture;
        PresetSampling sampling;
    };

    [[nodiscard]] int count() const { return static_cast<int>(preset_.passes.size()); }

    [[nodiscard]] std::string alias(int index) const {
        return preset_.passes[index].alias.empty() ? pragmas_[index].name : preset_.passes[index].alias;
    }

    void add_parameter(const shader::SlangParameter& parameter) {
        if (params_.contains(parameter.name)) return;
        if (preset_.doubts.contains(parameter.name)) writer_.notice(preset_.doubts.at(parameter.name), parameter.name);
        const auto given = preset_.numbers.find(parameter.name);
        constexpr double largest = 1e38;
        const double initial =
            std::clamp(given != preset_.numbers.end() ? given->second : parameter.initial, -largest, largest);
        params_[parameter.name] =
            writer_.number_param({parameter.name, {initial}, parameter.min, parameter.max, parameter.label});
    }

    void add_original() {
        const std::string lines = writer_.number_param({"sourceHeight",
                                                        {0},
                                                        0,
                                                        32768,
                                                        "Scales the picture to so many lines first, such as 240, for a "
                                                        "capture that has more than the game drew; 0 keeps its size"});
        history_ = {writer_.texture(
            "original",
            fmt::format(
                " -of unscaled -size if({0}>0,round($ofWidth*{0}/$ofHeight),$ofWidth),if({0}>0,round({0}),$ofHeight)",
                lines))};
        writer_.pass(fmt::format("copy unscaled {} -filter area", history_[0]));
    }

    void add_result(int index) {
        const PresetPass& pass = preset_.passes[index];
        if (!pass.scale && index + 1 == count()) return results_.push_back("dest");
        std::vector<std::string> bases;
        std::vector<std::string> sides;
        for (const PresetScale& scale : pass.scale.value_or(std::array<PresetScale, 2>{})) {
            using enum PresetScale::Base;
            const char* whole = sides.empty() ? "$ofWidth" : "$ofHeight";
            bases.push_back(scale.base == original ? history_[0] : scale.base == source ? before(index) : "dest");
            sides.push_back(scale.base == absolute ? fmt::format("{}", std::max(std::round(scale.times), 1.0))
                            : scale.times == 1     ? whole
                                                   : fmt::format("max(round({}*{}),1)", whole, scale.times));
        }
        if (bases[0] == bases[1]) bases.pop_back();
        const bool is_same = sides[0] == "$ofWidth" && sides[1] == "$ofHeight";
        results_.push_back(writer_.texture(fmt::format("pass{}", index),
                                           " -of " + join(bases, ",") + (is_same ? "" : " -size " + join(sides, ","))));
    }

    [[nodiscard]] const std::string& before(int index) const { return index == 0 ? history_[0] : results_[index - 1]; }

    Bound history(int frames_ago) {
        while (std::ssize(history_) <= frames_ago)
            history_.push_back(
                writer_.texture(fmt::format("history{}", history_.size()), " -of " + history_[0] + as_feedback));
        PresetSampling sampling = preset_.passes[0].input;
        sampling.has_levels = sampling.has_levels && frames_ago == 0;
        return {history_[frames_ago], sampling};
    }

    /// The pass after it says how it is read.
    [[nodiscard]] std::optional<Bound> output(int index, int reader) const {
        if (index < 0 || index >= reader) return std::nullopt;
        return Bound{results_[index], preset_.passes[index + 1].input};
    }

    std::optional<Bound> feedback(int index) {
        if (index < 0 || index >= count()) return std::nullopt;
        std::string& name = feedback_[index];
        if (name.empty())
            name = writer_.texture(fmt::format("feedback{}", index), " -of " + results_[index] + as_feedback);
        PresetSampling sampling = preset_.passes[index].input;
        sampling.has_levels = false;
        return Bound{name, sampling};
    }

    Bound lookup(const shader::PresetTexture& texture) {
        std::string& name = lookups_[texture.name];
        if (name.empty()) name = writer_.texture(texture.name, " -file " + in_quotes(texture.path));
        return {name, texture.sampling};
    }

    std::optional<Bound> find(const std::string& name, int reader) {
        if (name == "Original" || (name == "Source" && reader == 0)) return history(0);
        if (name == "Source") return output(reader - 1, reader);
        if (const auto number = number_after(name, "OriginalHistory"); number >= 0) return history(*number);
        if (const auto number = number_after(name, "PassOutput")) return output(*number, reader);
        if (const auto number = number_after(name, "PassFeedback")) return feedback(*number);
        for (int index = 0; index < count(); ++index) {
            if (alias(index).empty()) continue;
            if (name == alias(index)) return output(index, reader);
            if (name == alias(index) + "Feedback") return feedback(index);
        }
        const auto& textures = preset_.textures;
        for (int index = 0; index < std::ssize(textures); ++index) {
            if (name == textures[index].name || number_after(name, "User") == index) return lookup(textures[index]);
        }
        return std::nullopt;
    }

    void bind(const shader::Sampler& sampler, int reader) {
        if (sampler.is_only_size) {
            const std::string name = std::string(sampler.name).erase(sampler.name.rfind("Size"), 4);
            const std::optional<Bound> bound = name == "FinalViewport" ? Bound{"source"} : find(name, reader);
            if (!bound) refuse(sampler.name, reader);
            return writer_.options(fmt::format("-{} {}", sampler.name, bound->texture));
        }
        const std::optional<Bound> bound = find(sampler.name, reader);
        if (!bound) refuse(sampler.name, reader);
        writer_.options(sampler_options(sampler.name, bound->texture, name_of(bound->sampling.edge),
                                        name_of(filter_of(bound->sampling))));
    }

    [[noreturn]] void refuse(const std::string& name, int reader) const {
        shaders_[reader]->source().refuse(
            0,
            fmt::format("pass {} reads {}, but no earlier pass and no texture has that name; run the preset that this "
                        "shader belongs to, or add it there",
                        reader, name));
    }

    [[nodiscard]] std::string value_of(const shader::Uniform& uniform, int reader) const {
        const int period = preset_.passes[reader].frame_count_mod;
        if (uniform.name == "FrameCount" && period > 0) return fmt::format("mod($clipFrame,{})", period);
        const auto param = params_.find(uniform.name);
        if (param == params_.end()) return "";
        return uniform.scalar == shader::Scalar::real ? param->second : fmt::format("round({})", param->second);
    }

    void add_pass(int index, const std::string& out, std::string_view options) {
        const PresetPass& pass = preset_.passes[index];
        const shader::SlangPragmas& pragmas = pragmas_[index];
        std::string target =
            results_[index] == "dest" ? "" : fmt::format(" -format {}", name_of(pass.format.value_or(pragmas.format)));
        if (!target.empty() && !pass.format && pragmas.channels < 4)
            target += fmt::format(" -channels {}", pragmas.channels);
        writer_.pass(fmt::format("shader source {} -shader {}{}{}", out, in_quotes(pass.path), target, options));
        const shader::Interface& interface = shaders_[index]->interface();
        for (const shader::Sampler& sampler : interface.samplers) {
            if (sampler.is_used) bind(sampler, index);
        }
        for (const shader::Uniform& uniform : interface.uniforms) {
            const std::string value = uniform.is_used ? value_of(uniform, index) : "";
            if (!value.empty()) writer_.options(fmt::format("-{} {}", shader::option_for(uniform.name), value));
        }
    }

    void tell_of_idle_uniforms(int index) {
        for (const shader::Uniform& uniform : shaders_[index]->interface().uniforms) {
            if (uniform.is_used && value_of(uniform, index).empty() &&
                host_value(shader::Dialect::slang, uniform.name).empty()) {
                writer_.notice(fmt::format("{} reads {}, which no #pragma parameter declares; it is 0",
                                           preset_.passes[index].path, uniform.name));
            }
        }
    }

    const shader::Preset& preset_;
    ChainWriter writer_;
    std::vector<std::shared_ptr<const shader::Shader>> shaders_;
    std::vector<shader::SlangPragmas> pragmas_;
    std::map<std::string, std::string> params_;
    // The chain's textures.
    std::vector<std::string> results_;
    std::vector<std::string> history_;  ///< from this frame's picture back
    std::map<int, std::string> feedback_;
    std::map<std::string, std::string> lookups_;
};

}  // namespace

Imported preset_chain(const std::string& title, const shader::Preset& preset, const shader::OnFile& on_file) {
    return PresetChain(title, preset, on_file).write();
}

}  // namespace daub

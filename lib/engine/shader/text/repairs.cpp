#include "engine/shader/text/repairs.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "engine/shader/text/source.h"
#include "engine/shader/text/tokens.h"

namespace daub::shader {
namespace {

/// glslang lets nobody define `GL_ES`, and the prelude has a `main` of its own.
const std::map<std::string_view, std::string> toy_renames{
    {"GL_ES", "DAUB_ES"}, {"main", "daubOwnMain"}, {"gl_FragColor", "daubOwnColor"}};

/// The prelude chooses the version, daub counts the lines, and the rest are for other hosts.
bool is_dropped(std::string_view line) {
    if (!trimmed(line).starts_with('#')) return false;
    const std::string_view extension = after_directive(line, "extension").value_or("");
    constexpr std::array needless{"GL_OES_", "GL_GOOGLE_", "GL_EXT_shader_texture_lod", "GL_EXT_gpu_shader4",
                                  "GL_ARB_shading_language_include"};
    return after_directive(line, "version") || after_directive(line, "line") ||
           trimmed(line).starts_with("#iChannel") ||
           std::ranges::any_of(needless, [&](const char* start) { return extension.starts_with(start); });
}

class Repairer {
public:
    explicit Repairer(std::string_view text) : text_(text), code_(without_comments(text)), tokens_(tokens_of(code_)) {}

    std::string run(const Repairs& repairs) {
        find_macros();
        for (std::size_t at = 0; at < tokens_.size(); ++at) {
            const std::string_view word = tokens_[at].text;
            if (repairs.is_shadertoy && toy_renames.contains(word)) replace(at, toy_renames.at(word));
            if (word == "uniform" && !tokens_[at].in_directive) rename_supplied(at, repairs);
            if (word == "void" && repairs.is_shadertoy) repair_entry(at + 1);
            if (one_argument_macros_.contains(word)) fill_argument(at);
        }
        for (const std::string_view line : lines_of(code_)) {
            if (!is_dropped(line)) continue;
            const auto offset = static_cast<std::size_t>(line.data() - code_.data());
            edits_[offset] = {line.size(), comments_of(text_.substr(offset, line.size()), line)};
        }
        std::string result;
        std::size_t copied = 0;
        for (const auto& [offset, edit] : edits_) {
            if (offset < copied) continue;
            result.append(text_.substr(copied, offset - copied)).append(edit.text);
            copied = offset + edit.length;
        }
        return result.append(text_.substr(copied));
    }

private:
    struct Edit {
        std::size_t length;
        std::string text;
    };

    [[nodiscard]] std::string_view word(std::size_t at) const { return at < tokens_.size() ? tokens_[at].text : ""; }

    void replace(std::size_t at, std::string text) { edits_[tokens_[at].offset] = {word(at).size(), std::move(text)}; }

    /// Not those that paste, which would paste the filling too.
    void find_macros() {
        for (std::size_t at = 1; at + 4 < tokens_.size(); ++at) {
            if (word(at - 1) != "#" || word(at) != "define" || word(at + 2) != "(" || word(at + 4) != ")") continue;
            const std::size_t start = tokens_[at + 2].offset;
            std::size_t end = code_.find('\n', start);
            while (end != std::string::npos && code_[end - 1] == '\\') end = code_.find('\n', end + 1);
            const bool pastes = std::string_view(code_).substr(start, end - start).find("##") != std::string::npos;
            if (is_name_letter(code_[start - 1]) && !pastes) one_argument_macros_.insert(word(at + 1));
        }
    }

    /// glslang takes `F()` for a call with no argument, also when another macro has handed an empty one on.
    void fill_argument(std::size_t at) {
        if (word(at + 1) != "(" || (at > 0 && word(at - 1) == "define")) return;
        if (word(at + 2) == ")") {
            replace(at + 2, "DAUB_NOTHING)");
        } else if (word(at + 3) == ")" && tokens_[at].in_directive) {
            replace(at + 3, " DAUB_NOTHING)");
        }
    }

    void rename_supplied(std::size_t uniform, const Repairs& repairs) {
        for (std::size_t at = uniform + 2; at < tokens_.size(); ++at) {
            if (word(at) == ";" || word(at) == "=" || word(at) == "{" || word(at) == "uniform") return;
            if (repairs.supplied.contains(word(at))) replace(at, fmt::format("{}{}", spare_prefix, at));
        }
    }

    /// The prelude has declared `mainImage` one way.
    void repair_entry(std::size_t name) {
        if (word(name) != "mainImage" || word(name + 1) != "(") return;
        for (std::size_t at = name + 2; at < tokens_.size() && word(at) != ")" && word(at) != "void"; ++at) {
            if (word(at) == "const") replace(at, "");
            if (word(at) == "inout") replace(at, "out");
        }
    }

    std::string_view text_;
    std::string code_;
    std::vector<Token> tokens_;
    std::set<std::string_view> one_argument_macros_;
    std::map<std::size_t, Edit> edits_;  ///< by offset
};

}  // namespace

std::string repaired(std::string_view text, const Repairs& repairs) { return Repairer(text).run(repairs); }

bool has_macro_for_main(std::string_view text) {
    const std::string code = without_comments(text);
    const std::vector<Token> tokens = tokens_of(code);
    bool is_macro = false;
    for (std::size_t at = 1; at < tokens.size(); ++at) {
        if (tokens[at].text != "mainImage" || tokens[at - 1].text != "define") continue;
        is_macro = true;
        // Such a macro defines the function itself, and gives the shader's own another name.
        for (; at < tokens.size() && tokens[at].in_directive && tokens[at].text != "#"; ++at) {
            if (tokens[at].text == "void") return false;
        }
    }
    return is_macro;
}

}  // namespace daub::shader

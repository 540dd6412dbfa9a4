#include "engine/shader/text/includes.h"

#include <algorithm>

#include "core/limits.h"
#include "core/replaced.h"
#include "engine/shader/text/tokens.h"

namespace daub::shader {
namespace {

constexpr std::size_t most_bytes = 4 * max_source_text_bytes;
constexpr int most_includes = 4096;

struct Include {
    std::string_view name;
    bool is_optional = false;
};

std::string_view pragma_in(std::string_view line) { return after_directive(line, "pragma").value_or(""); }

std::optional<Include> include_in(std::string_view line) {
    std::string_view rest = pragma_in(line);
    if (take_word(rest) == "include_optional") return Include{take_word(rest), true};
    const std::optional<std::string_view> named = after_directive(line, "include");
    if (!named) return std::nullopt;
    rest = *named;
    return Include{rest.starts_with('<') ? rest.substr(1, rest.find('>') - 1) : take_word(rest)};
}

/// Writes out every include, whatever `#if` it stands under, and leaves those to the compiler.
class Includer {
public:
    Includer(Source& source, const OnFile& on_file) : source_(source), on_file_(on_file) {}

    int keep(SourceFile file) {
        // Code that is pasted from a web page has these for spaces.
        constexpr std::string_view no_break_space = "\xc2\xa0";
        file.text = replaced(std::move(file.text), no_break_space, "  ");
        source_.files.push_back(std::make_shared<const SourceFile>(std::move(file)));
        return static_cast<int>(source_.files.size()) - 1;
    }

    void append(int file, const std::string& path) {
        const std::string& text = source_.files[file]->text;
        const std::string code = without_comments(text);
        const std::vector<std::string_view> bare = lines_of(code);
        const bool is_once = std::ranges::count(bare, "once", pragma_in) > 0;
        if (is_once) {
            add(fmt::format("#ifndef DAUB_ONCE_{}", file), {file, 1});
            add(fmt::format("#define DAUB_ONCE_{}", file), {file, 1});
        }
        open_.push_back(path);
        Source::Origin origin{.file = file};
        for (const std::string_view line : lines_of(text)) {
            const std::string_view directive = bare[origin.line++];
            if (const std::optional<Include> include = include_in(directive)) {
                follow(*include, path, origin);
                add(comments_of(line, directive), origin);
            } else {
                add(line, origin);
            }
        }
        open_.pop_back();
        if (is_once) add("#endif", origin);
    }

private:
    void add(std::string_view line, Source::Origin origin) {
        source_.text.append(line) += '\n';
        source_.origins.push_back(origin);
    }

    void follow(const Include& include, const std::string& from, Source::Origin origin) {
        if (source_.text.size() > most_bytes || ++includes_ > most_includes) {
            add("", origin);
            source_.refuse(last_line(), fmt::format("the shader has over {} MB of text or {} includes; include less",
                                                    most_bytes >> 20, most_includes));
        }
        const std::string path = path_beside(from, include.name);
        std::string problem = problem_with(path, on_file_);
        if (!problem.empty() && include.is_optional) return;
        if (include.name.find("://") != std::string_view::npos)
            problem = "only local files can be included; save it beside the shader, and give its name";
        // The second time round, a guard in the file hides this.
        if (std::ranges::count(open_, path) > 1)
            problem = fmt::format("'{}' includes itself; start it with #pragma once", path);
        if (std::ssize(open_) >= max_nesting)
            problem = fmt::format("includes nest more than {} deep; nest them less", max_nesting);
        if (!problem.empty()) {
            // With no word after it, the compiler would blame the next line.
            add("#error include", origin);
            source_.problems[last_line()] = problem;
            return;
        }
        const auto known = std::ranges::find(source_.files, path, [](const auto& file) { return file->name; });
        append(known == source_.files.end() ? keep(read_source_file(path, {}))
                                            : static_cast<int>(known - source_.files.begin()),
               path);
    }

    [[nodiscard]] int last_line() const { return static_cast<int>(source_.origins.size()); }

    Source& source_;
    const OnFile& on_file_;
    std::vector<std::string> open_;
    int includes_ = 0;
};

}  // namespace

void append_with_includes(Source& source, SourceFile file, const std::string& path, const OnFile& on_file) {
    Includer includer(source, on_file);
    includer.append(includer.keep(std::move(file)), path);
}

}  // namespace daub::shader

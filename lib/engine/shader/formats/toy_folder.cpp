#include "engine/shader/formats/toy_folder.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "core/choices.h"
#include "core/error.h"
#include "engine/shader/text/tokens.h"

namespace daub::shader {
namespace {

namespace fs = std::filesystem;
using Kind = ToyInput::Kind;

constexpr std::string_view channel_stem = "iChannel";

/// The tab that a file such as `Buffer A.glsl` or `ripples-bufa.frag` holds.
std::optional<int> tab_in(const fs::path& path) {
    const std::string stem = path.stem().string();
    std::optional<int> tab = tab_named(stem);
    for (std::size_t at = 0; !tab && at < stem.size(); ++at) {
        if (stem[at] == '_' || !is_name_letter(stem[at])) tab = tab_named(stem.substr(at));
    }
    return tab;
}

bool holds_code(const fs::path& path) {
    constexpr std::array extensions{".glsl", ".frag", ".fs", ".fsh", ".txt", ".shader", ".c", ".h", ""};
    return find_choice(path.extension().string(), extensions).has_value();
}

/// What the words after `// iChannel0:` name.
std::optional<ToyInput> wiring_in_comment(std::string_view words, int place) {
    std::string text = lower_case(trimmed(words.substr(std::min(words.find_first_not_of(" \t:=->"), words.size()))));
    if (text.starts_with("is ")) text.erase(0, 3);
    if (text.starts_with("self") || text.starts_with("itself")) return ToyInput{.kind = Kind::buffer, .buffer = place};
    for (const char* word : {"video", "webcam", "source", "input"}) {
        if (text.starts_with(word)) return ToyInput{};
    }
    if (text.starts_with("keyboard")) return ToyInput{.kind = Kind::keyboard};
    constexpr std::size_t longest_name = 9;
    for (std::size_t end = 1; end <= std::min(text.size(), longest_name); ++end) {
        const std::optional<int> tab = tab_named(text.substr(0, end));
        if (tab && *tab != image_tab && (end == text.size() || !is_name_letter(text[end])))
            return ToyInput{.kind = Kind::buffer, .buffer = *tab};
    }
    return std::nullopt;
}

void follow_directive(std::optional<ToyInput>& input, std::string_view rest, const std::string& path, int place) {
    const std::string word(take_word(rest));
    if (word.starts_with("::")) {
        const std::string value = lower_case(take_word(rest));
        if (!input) return;
        if (word == "::WrapMode")
            input->sampling.edge = value == "repeat" ? Edge::repeat : value == "mirror" ? Edge::mirror : Edge::clamp;
        if (word == "::MinFilter" || word == "::MagFilter") {
            if (value == "nearest") input->sampling.filter = TexelFilter::point;
            if (value.find("mipmap") != std::string::npos) input->sampling.filter = TexelFilter::mipmap;
        }
        return;
    }
    constexpr std::string_view scheme = "file://";
    const std::string name = word.starts_with(scheme) ? word.substr(scheme.size()) : word;
    if (name == "self") {
        input = ToyInput{.kind = Kind::buffer, .buffer = place};
    } else if (const std::optional<int> tab = tab_in(name); tab && holds_code(name)) {
        input = ToyInput{.kind = Kind::buffer, .buffer = *tab};
    } else if (name.find("://") != std::string::npos) {
        input = ToyInput{.kind = Kind::picture, .path = name, .sampling = {.edge = Edge::repeat}};
    } else {
        input = ToyInput{.kind = Kind::file, .path = path_beside(path, name), .sampling = {.edge = Edge::repeat}};
    }
}

}  // namespace

ToyTab read_toy_tab(SourceFile file, int place) {
    ToyTab tab{std::move(file)};
    for (const std::string_view whole : lines_of(tab.file.text)) {
        std::string_view line = trimmed(whole);
        const bool is_directive = line.starts_with('#');
        if (!is_directive && !line.starts_with('/') && !line.starts_with('*')) continue;
        line.remove_prefix(std::min(line.find_first_not_of(is_directive ? "#" : "/*- \t"), line.size()));
        if (!line.starts_with(channel_stem) || line.size() == channel_stem.size()) continue;
        const int channel = line[channel_stem.size()] - '0';
        if (channel < 0 || channel >= toy_channels) continue;
        std::optional<ToyInput>& input = tab.inputs.at(channel);
        const std::string_view rest = line.substr(channel_stem.size() + 1);
        if (is_directive) {
            follow_directive(input, rest, tab.file.name, place);
        } else if (!input) {
            input = wiring_in_comment(rest, place);
        }
    }
    return tab;
}

Toy read_toy_folder(const std::string& folder, const OnFile& on_file) {
    std::set<fs::path> paths;
    std::error_code problem;
    for (fs::directory_iterator next(folder, problem); !problem && next != fs::directory_iterator();
         next.increment(problem)) {
        if (holds_code(next->path()) && !next->path().filename().string().starts_with('.')) paths.insert(next->path());
    }
    if (problem) fail(Fault::usage, "{}: cannot read it: {}; check the path", folder, problem.message());
    Toy toy{.title = (fs::absolute(folder) / ".").lexically_normal().parent_path().filename().string()};
    for (const fs::path& path : paths) {
        if (fs::is_directory(path, problem)) continue;
        const std::string stem = lower_case(path.stem().string());
        if (const std::optional<int> place = tab_in(path)) {
            if (toy.tabs.contains(*place))
                fail(Fault::usage, "{}: this and {} are both the tab {}; rename one", path.string(),
                     toy.tabs[*place].file.name, toy_tabs.at(*place));
            toy.tabs[*place] = read_toy_tab(read_source_file(path.string(), on_file), *place);
        } else if (stem.ends_with("common")) {
            toy.common = read_source_file(path.string(), on_file);
        } else if (stem == "sound" || stem.starts_with("cube")) {
            toy.left_out.push_back(stem);
        }
    }
    if (!toy.tabs.contains(image_tab))
        fail(Fault::usage, "{}: this folder has no Image.glsl, so it holds no Shadertoy tabs; name a file in it",
             folder);
    return toy;
}

}  // namespace daub::shader

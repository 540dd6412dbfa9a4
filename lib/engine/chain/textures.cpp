#include "engine/chain/textures.h"

#include "core/choices.h"
#include "core/limits.h"
#include "core/numbers.h"
#include "core/suggest.h"

namespace daub {

namespace {

constexpr std::size_t most_versions = 4096;

Bounded fixed_amount(const Params& params, const Word& word, std::string_view what, int length, Range range) {
    Bounded amount = params.number(word, what, length, range, length == 2);
    if (amount.expression.varies == Varies::with_time)
        fail_at(word, "a texture's size cannot change from frame to frame");
    return amount;
}

int add_clip_version(Program& program, const std::string& name, const Text& path) {
    program.clips.push_back((path.folder / path.word.text).string());
    return add_version(
        program, {.origin = Version::Origin::clip, .name = name, .file = static_cast<int>(program.clips.size()) - 1});
}

bool names_a_clip(const std::string& path) {
    constexpr std::array videos{".mp4", ".mov", ".mkv", ".webm", ".avi", ".m4v", ".y4m", ".mxf", ".ts"};
    return find_choice(std::filesystem::path(path).extension().string(), videos).has_value();
}

}  // namespace

std::string matte_named(const std::string& texture) {
    constexpr std::string_view prefix = "matte.";
    return texture.starts_with(prefix) && is_name(texture.substr(prefix.size())) ? texture.substr(prefix.size()) : "";
}

int add_version(Program& program, Version version) {
    program.versions.push_back(std::move(version));
    return static_cast<int>(program.versions.size()) - 1;
}

int add_file_version(Program& program, const std::string& name, const std::string& path, const std::string& place) {
    const int file = static_cast<int>(program.texture_files.size());
    program.texture_files.push_back(path);
    program.shapes.push_back({.kind = Shape::Kind::file, .parent = file, .place = place});
    const int shape = static_cast<int>(program.shapes.size()) - 1;
    return add_version(program,
                       {.origin = Version::Origin::file, .name = name, .shape = shape, .file = file, .tiles = true});
}

Step make_step(const Filter& filter, const Word& where, int in) {
    Step step{.filter = &filter, .place = fmt::format("{}:{}", *where.origin, where.line), .in = in, .fades_from = in};
    step.label = fmt::format("{} ({})", filter.name, step.place);
    for (const Option& option : filter.options)
        step.arguments.push_back({.option = &option, .value = {Expression::of(option.fallback)}});
    return step;
}

Textures::Textures(Program& program, int source, int dest_shape, int matte)
    : program_(program), source_(source), given_matte_(matte) {
    const int source_shape = program.versions[source].shape;
    entries_["source"] = {.shape = source_shape, .version = source};
    entries_["linear"] = {.shape = source_shape};
    entries_["dest"] = {.shape = dest_shape};
    for (const std::string_view pass : pass_names) entries_[std::string(pass)] = {.is_pass = true};
    entries_["matte"].version = matte;
    entries_["unscaled"] = entries_["source"];
    if (program.versions[source].origin == Version::Origin::source) {
        program.shapes.push_back({.kind = Shape::Kind::unscaled, .place = "the input"});
        entries_["unscaled"] = {.shape = static_cast<int>(program.shapes.size()) - 1};
    }
    for (const char* name : {"roughness", "gloss", "unscaled"}) entries_[name].gives_way = true;
}

/// Those that the width and the height follow from.
std::array<int, 2> Textures::parent_shapes(const Statement& statement, const Params& params) const {
    const Word* of = statement.find("of");
    if (of == nullptr) return {entries_.at("dest").shape, entries_.at("dest").shape};
    Word name = params.text(*of).word;
    const std::vector<std::string> names = split_list(name.text);
    if (names.empty() || names.size() > 2)
        fail_at(name, "-of takes a texture, or one for the width and one for the height");
    const auto shape_of = [&](const std::string& texture) {
        name.text = texture;
        return shape(name);
    };
    return {shape_of(names.front()), shape_of(names.back())};
}

int Textures::add_shape(const Statement& statement, const Params& params) {
    const Word* ratio = statement.find("ratio");
    const Word* size = statement.find("size");
    const Word* file = statement.find("file");
    const std::array given{ratio, size, file};
    if (std::ranges::count(given, nullptr) < 2)
        fail_at(statement.command, "-ratio, -size and -file each set the size; keep one");
    const auto [parent, height_parent] = parent_shapes(statement, params);
    Shape shape{.kind = Shape::Kind::ratio,
                .parent = parent,
                .height_parent = height_parent,
                .amount = {Expression::of({1})},
                .place = statement.command.place()};
    if (ratio != nullptr) {
        shape.amount = fixed_amount(params, *ratio, "-ratio", 1, {0.25, max_side});
    } else if (size != nullptr) {
        shape.kind = Shape::Kind::pixels;
        shape.amount = fixed_amount(params, *size, "-size", 2, {1, max_side});
    } else if (parent == height_parent) {
        return parent;
    }
    program_.shapes.push_back(std::move(shape));
    return static_cast<int>(program_.shapes.size()) - 1;
}

void Textures::declare_clip(const Statement& statement, const Params& params) {
    if (statement.settings.size() > 1)
        fail_at(statement.command, "a -clip texture takes no other option; copy it into one that does");
    const std::string& name = statement.operands[0].text;
    const Text path = params.text(*statement.find("clip"));
    Entry& made = entries_[name] = {.absent = path.word.text.empty()};
    if (!made.absent) made.version = add_clip_version(program_, name, path);
}

void Textures::declare_history(Entry& made, const Statement& statement, const Params& params) {
    const auto is_second = [&](const char* option, const std::vector<std::string>& choices) {
        const Word* word = statement.find(option);
        return word != nullptr && choose(params.text(*word).word, option, choices) == 1;
    };
    Version history{.origin = Version::Origin::history,
                    .name = statement.operands[0].text,
                    .shape = made.shape,
                    .starts_clear = is_second("start", {"black", "clear"}),
                    .outlasts_cuts = is_second("cuts", {"reset", "keep"})};
    if (const Word* half_life = statement.find("halfLife"))
        history.half_life = params.number(*half_life, "-halfLife", 1, {1e-3, 1e6});
    made.version = made.history = add_version(program_, std::move(history));
}

void Textures::declare(const Statement& statement, const Params& params) {
    if (statement.operands.size() != 1)
        fail_at(statement.command, "write texture NAME [-ratio N | -size W,H | -file PATH | -clip PATH] [-persistent]");
    check_settings(statement, "texture",
                   {"ratio", "size", "of", "file", "clip", "persistent", "halfLife", "start", "cuts"});
    const Word& name = statement.operands[0];
    check_name(name);
    if (entries_.contains(name.text) && entries_.at(name.text).gives_way) entries_.erase(name.text);
    if (entries_.contains(name.text)) fail_at(name, "the texture '{}' already exists; choose another name", name.text);
    if (entries_.size() > most_versions) fail_at(name, "there are more than {} textures", most_versions);
    if (const Word* file = statement.find("file"); file != nullptr && params.text(*file).word.text.empty()) {
        entries_[name.text] = {.absent = true};
        return;
    }
    if (statement.find("clip") != nullptr) return declare_clip(statement, params);
    for (const char* option : {"halfLife", "start", "cuts"}) {
        if (const Word* word = statement.find(option); word != nullptr && statement.find("persistent") == nullptr)
            fail_at(*word, "only a -persistent texture has a -{}; add -persistent", option);
    }
    Entry made{.shape = add_shape(statement, params)};
    if (statement.find("file") != nullptr) {
        if (const Word* persistent = statement.find("persistent"))
            fail_at(*persistent, "a -file texture cannot be -persistent; copy it into one that is");
        made.version = add_file_version(program_, name.text, params.existing_file(*statement.find("file")),
                                        statement.command.place());
        made.shape = program_.versions[made.version].shape;
    } else if (statement.find("persistent") != nullptr) {
        declare_history(made, statement, params);
    }
    entries_[name.text] = made;
}

const Textures::Entry& Textures::entry(const Word& name) const {
    const auto found = entries_.find(name.text);
    if (found != entries_.end()) return found->second;
    // Whoever sets a param has no chain to add to.
    if (name.line == 0) fail_at(name, "the style has no texture '{}'; {}", name.text, suggest(name.text, names()));
    fail_at(name, "no texture '{0}' is declared above; add 'texture {0}', or {1}", name.text,
            suggest(name.text, names()));
}

int Textures::shape(const Word& name) const { return entry(name).shape; }

int Textures::derive_linear(const Word& name) {
    // The input has its own linear light, which has not been through the curve and back.
    if (program_.versions[source_].origin == Version::Origin::source) {
        return entries_["linear"].version =
                   add_version(program_, {.origin = Version::Origin::linear, .name = "linear"});
    }
    Step step = make_step(*find_filter("toLinear"), name, source_);
    step.out = write(name);
    program_.steps.push_back(std::move(step));
    return program_.steps.back().out;
}

int Textures::read(const Word& name, bool may_lack) {
    const bool optional = name.text.ends_with("?");
    const std::string plain = name.text.substr(0, name.text.size() - (optional ? 1 : 0));
    if (const std::string matte = matte_named(plain); !matte.empty() && (may_lack || !optional)) {
        return add_version(program_, {.origin = Version::Origin::pass,
                                      .name = plain,
                                      .pass = PassName::matte,
                                      .matte = matte,
                                      .optional = optional});
    }
    const std::optional<PassName> pass =
        find_pass(plain) && entries_.at(plain).is_pass ? find_pass(plain) : std::nullopt;
    if (optional && !(pass && may_lack))
        fail_at(name, "only a G-buffer pass that is the value of an option may end in ?; remove it");
    if (const int version = (pass ? entries_.at(plain) : entry(name)).version; version >= 0) return version;
    if (pass)
        return add_version(program_,
                           {.origin = Version::Origin::pass, .name = plain, .pass = *pass, .optional = optional});
    if (name.text == "linear") return derive_linear(name);
    if (Entry& own = entries_.at(name.text); own.gives_way)
        return own.version =
                   add_version(program_, {.origin = Version::Origin::unscaled, .name = name.text, .shape = own.shape});
    if (is_absent(name.text))
        fail_at(name, "the path of '{}' is empty, but a picture is needed here; name one", name.text);
    fail_at(name, "'{}' is read before it is written; write it first{}", name.text,
            name.text == "dest" ? ", or read source" : ", or declare it -persistent to read the last frame's");
}

int Textures::read_or_open(const Text& name) {
    const std::string& text = name.word.text;
    if (text.find_first_of("./") == std::string::npos || text.starts_with("matte.")) return read(name.word, true);
    if (names_a_clip(text)) return add_clip_version(program_, text, name);
    const std::string path = (name.folder / text).string();
    require_file(program_, path, name.word.place());
    return add_file_version(program_, text, path, name.word.place());
}

int Textures::write(const Word& name) {
    if (program_.versions.size() > most_versions) fail_at(name, "the chain has more than {} passes", most_versions);
    const int version =
        add_version(program_, {.name = name.text, .shape = shape(name), .persists = entry(name).history >= 0});
    return entries_[name.text].version = version;
}

int Textures::finish(const Word& end) {
    for (const auto& [name, texture] : entries_) {
        if (texture.history >= 0) program_.versions[texture.history].next_frame = texture.version;
    }
    const int dest = entries_.at("dest").version;
    if (dest < 0) fail_at(end, "'dest' is never written; make it the OUT of the last filter");
    return dest;
}

bool Textures::is_absent(const std::string& name) const {
    const auto found = entries_.find(name);
    return found != entries_.end() && found->second.absent && found->second.version < 0;
}

bool Textures::holds(const std::string& name) const {
    const auto found = entries_.find(name);
    return found != entries_.end() && (found->second.version >= 0 || name == "linear" || found->second.is_pass);
}

std::vector<std::string> Textures::names() const {
    std::vector<std::string> known;
    known.reserve(entries_.size());
    for (const auto& [name, texture] : entries_) known.push_back(name);
    return known;
}

}  // namespace daub

#include "engine/chain/given_params.h"

#include "core/numbers.h"
#include "core/suggest.h"

namespace daub {

GivenParams::GivenParams(Program& program) : program_(program) {
    for (const std::string& path : program.options.params_files) read_file(path);
    contexts_.emplace_back(program, "");
    for (const auto& [name, value] : program.options.sets) add(name, value, fmt::format("--set {}={}", name, value));
    for (const auto& [name, track] : program.options.tracks) add(name, "", name, track);
}

void GivenParams::add(const std::string& name, const std::string& value, const std::string& place,
                      std::shared_ptr<const Keyframes> track) {
    overrides_.push_back({command_line_word(name, place), command_line_word(value, place), &contexts_.back(),
                          &uses_.emplace_back().taken, std::move(track)});
}

void GivenParams::read_file(const std::string& path) {
    if (program_.options.on_file) program_.options.on_file(path);
    const JsonNode root = JsonNode::read_strict_file(path);
    program_.data_files.push_back(path);
    contexts_.emplace_back(program_, std::filesystem::path(path).parent_path());
    const auto log = root.find("frames");
    const bool has_log = log && log->is_array() && is_keyframed(*log);
    const auto first = std::ssize(overrides_);
    if (has_log) read_log(*log);
    const auto columns = std::ssize(overrides_) - first;
    for (const auto& [name, node] : root.members()) {
        if (has_log && name == "frames") continue;
        const auto logged = overrides_.begin() + first;
        if (std::any_of(logged, logged + columns,
                        [&key = name](const Params::Override& other) { return other.name.text == key; }))
            node.refuse("is also in \"frames\"; keep one");
        if (is_keyframed(node)) {
            add(name, "", node.place(), std::make_shared<const Keyframes>(read_keyframes(node)));
        } else {
            add(name, node.is_text() ? node.text() : to_string(read_value(node)), node.place());
        }
    }
}

void GivenParams::read_log(const JsonNode& frames) {
    std::map<std::string, Keyframes> columns;
    for (const JsonNode& row : frames.items()) {
        const bool by_frame = row.find("frame") || !row.find("time");
        const double at = row.at(by_frame ? "frame" : "time").number();
        for (const auto& [name, node] : row.members()) {
            if (node.is_text() && parse_numbers(node.text())) node.refuse("is a number in quotes; remove them");
            if (name == "frame" || name == "time" || node.is_text() || node.is_object()) continue;
            Keyframes& column = columns.try_emplace(name, Keyframes{.by_frame = by_frame}).first->second;
            if (column.by_frame != by_frame) row.refuse("mixes frames and times; give every row a \"frame\"");
            column.append(node, {at, read_value(node), Interpolation::step});
        }
    }
    for (auto& [name, column] : columns) {
        add(name, "", frames.place() + "[]." + name, std::make_shared<const Keyframes>(std::move(column)));
        uses_.back().logged = true;
    }
}

void GivenParams::check_taken(const std::vector<std::string>& declared) const {
    const std::string styles = join(program_.options.styles, " + ");
    std::vector<std::string> passed_over;
    for (std::size_t index = 0; index < uses_.size(); ++index) {
        const Word& name = overrides_[index].name;
        if (uses_[index].taken) continue;
        if (!uses_[index].logged)
            fail_at(name, "{} has no param '{}'; {}", styles, name.text, suggest(name.text, declared));
        passed_over.push_back(name.text);
    }
    if (!passed_over.empty())
        program_.notices.push_back(
            fmt::format("logged values that {} has no param for are not used: {}", styles, join(passed_over)));
}

}  // namespace daub

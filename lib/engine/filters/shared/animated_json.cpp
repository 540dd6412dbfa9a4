#include "engine/filters/shared/animated_json.h"

#include "core/choices.h"
#include "core/suggest.h"
#include "kernels/lighting/light.h"

namespace daub {

Animated::Animated(const JsonNode& owner, const std::string& key, const Value& fallback, Range range) {
    const std::optional<JsonNode> node = owner.find(key);
    keys_ = node ? read_keyframes(*node) : Keyframes::constant(fallback);
    if (!node) return;
    if (keys_.length() != 1 && keys_.length() != fallback.length)
        node->refuse(fallback.length == 1 ? "write one number here"
                                          : fmt::format("write {} numbers here", fallback.length));
    for (const Keyframes::Key& one : keys_.keys) {
        for (int part = 0; part < one.value.length; ++part) {
            if (one.value[part] < range.min || one.value[part] > range.max)
                node->refuse(
                    fmt::format("is {}, and must be from {} to {}", to_string(one.value), range.min, range.max));
        }
    }
}

kernels::Float3 Animated::triple(const Moment& moment) const {
    const Value value = keys_.at(static_cast<double>(moment.frame), moment.time);
    return {static_cast<float>(value[0]), static_cast<float>(value[1]), static_cast<float>(value[2])};
}

Animated read_direction(const JsonNode& owner, const std::string& key, const Value& fallback) {
    Animated direction(owner, key, fallback, {-1e9, 1e9});
    const auto node = owner.find(key);
    if (!node) return direction;
    for (const Keyframes::Key& one : read_keyframes(*node).keys) {
        if (one.value.length != 3 || one.value == Value{0, 0, 0})
            node->refuse("write three numbers that are not all 0");
    }
    return direction;
}

bool read_flag(const JsonNode& owner, const std::string& key, bool fallback) {
    const auto node = owner.find(key);
    if (node && !node->is_boolean()) node->refuse("write true or false here");
    return node ? node->as_typed() == "true" : fallback;
}

int read_choice(const JsonNode& owner, const std::string& key, const std::vector<std::string>& choices) {
    const auto node = owner.find(key);
    if (!node) return 0;
    const auto found = find_choice(node->text(), choices);
    if (!found) node->refuse(fmt::format("cannot be '{}'; choose from {}", node->text(), join(choices)));
    return *found;
}

std::vector<JsonNode> read_list(const std::string& path, const std::string& key, std::size_t most) {
    const JsonNode root = JsonNode::read_strict_file(path);
    if (root.is_object()) root.allow_only({"lights", "decals"});
    const JsonNode list = root.is_array() ? root : root.at(key);
    std::vector<JsonNode> items = list.items();
    if (items.size() > most) list.refuse(fmt::format("holds {} {}; keep at most {}", items.size(), key, most));
    return items;
}

int NamedImages::add(const JsonNode& owner, const std::string& key) {
    const auto node = owner.find(key);
    if (!node) return -1;
    const std::string path = (folder_ / node->text()).string();
    const auto index =
        static_cast<std::size_t>(std::ranges::find(options, path, &Option::default_file) - options.begin());
    if (index == kernels::most_images)
        node->refuse(fmt::format("one file may name {} images at most; split it", kernels::most_images));
    if (index == options.size()) options.emplace_back(optional_texture_option(path, node->place())).default_file = path;
    return static_cast<int>(index);
}

}  // namespace daub

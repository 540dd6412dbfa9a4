#pragma once

#include <filesystem>

#include "core/keyframes.h"
#include "engine/filters/pass.h"

namespace daub {

/// A number or a vector in a JSON file, which may be keyframed.
class Animated {
public:
    Animated() = default;
    /// `fallback` gives the length, and stands in if `owner` lacks the key.
    Animated(const JsonNode& owner, const std::string& key, const Value& fallback, Range range);

    [[nodiscard]] float number(const Moment& moment) const { return triple(moment).x; }
    [[nodiscard]] kernels::Float3 triple(const Moment& moment) const;

private:
    Keyframes keys_ = Keyframes::constant({});
};

/// A direction, which is refused if it is 0.
Animated read_direction(const JsonNode& owner, const std::string& key, const Value& fallback);
bool read_flag(const JsonNode& owner, const std::string& key, bool fallback);
/// The position of its text among the choices; 0 if it is not there.
int read_choice(const JsonNode& owner, const std::string& key, const std::vector<std::string>& choices);
/// The list under `key`, or the whole file if that is a list.
std::vector<JsonNode> read_list(const std::string& path, const std::string& key, std::size_t most);

/// The images that a JSON file names, as options that the chain binds.
class NamedImages {
public:
    explicit NamedImages(const std::string& json_path) : folder_(std::filesystem::path(json_path).parent_path()) {}

    /// Its position among the options, or -1 if `owner` lacks the key.
    int add(const JsonNode& owner, const std::string& key);

    std::vector<Option> options;

private:
    std::filesystem::path folder_;
};

/// An option for a JSON file that is parsed into a `File`, whose `images` become further options of its line.
template <class File>
Option file_with_images_option(std::string_view name, ParseData parse, std::string_view help) {
    Option option = file_option(name, parse, help);
    option.own_options = [](const void* parsed) -> const std::vector<Option>& {
        return static_cast<const File*>(parsed)->images.options;
    };
    return option;
}

}  // namespace daub

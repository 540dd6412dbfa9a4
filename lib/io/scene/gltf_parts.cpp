#include "io/scene/gltf_parts.h"

#include <charconv>
#include <filesystem>

#include "core/json_reader.h"
#include "io/file_types.h"

namespace daub {
namespace {

std::string without_escapes(const std::string& uri) {
    constexpr std::size_t digits = 2;
    std::string name;
    for (std::size_t at = 0; at < uri.size(); ++at) {
        unsigned char code = 0;
        const char* start = uri.data() + at + 1;
        const bool is_escape = uri[at] == '%' && at + digits < uri.size() &&
                               std::from_chars(start, start + digits, code, 16).ptr == start + digits;
        name += is_escape ? static_cast<char>(code) : uri[at];
        if (is_escape) at += digits;
    }
    return name;
}

}  // namespace

std::vector<std::string> gltf_parts(const std::string& path) {
    if (extension_of(path) != "gltf") return {};
    const std::optional<JsonNode> buffers = JsonNode::read_file(path).find("buffers");
    std::vector<std::string> parts;
    for (const JsonNode& buffer : buffers ? buffers->items() : std::vector<JsonNode>{}) {
        const std::optional<JsonNode> uri = buffer.find("uri");
        if (uri && !uri->text().starts_with("data:"))
            parts.push_back((std::filesystem::path(path).parent_path() / without_escapes(uri->text())).string());
    }
    return parts;
}

}  // namespace daub

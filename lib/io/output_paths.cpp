#include "io/output_paths.h"

#include <filesystem>

#include "io/file_types.h"

namespace daub {

bool keeps_own_name(const std::string& file, const std::string& output) {
    return std::filesystem::path(file).stem() == std::filesystem::path(output).stem();
}

std::optional<PathPattern> output_pattern(const std::string& output, const SourceInfo& source) {
    const bool is_literal = source.kind == MediaKind::image && keeps_own_name(source.path, output);
    return has_image_extension(output) && !is_literal ? PathPattern::parse(output) : std::nullopt;
}

std::vector<std::string> output_files(const std::string& output, const SourceInfo& source) {
    if (output == "-" || output == "null") return {};
    const auto pattern = output_pattern(output, source);
    if (!pattern) return {output};
    std::vector<std::string> files;
    files.reserve(source.numbers.size());
    for (const std::int64_t number : source.numbers) files.push_back(pattern->path(number));
    if (source.kind != MediaKind::video) return files;
    for (const auto& [number, path] : pattern->find_files()) {
        if (number >= 0 && source.frames.contains(number) && path == pattern->path(number)) files.push_back(path);
    }
    return files;
}

}  // namespace daub

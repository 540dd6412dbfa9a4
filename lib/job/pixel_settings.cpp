#include "job/pixel_settings.h"

#include <algorithm>

#include "core/hash.h"
#include "engine/chain/program_data.h"
#include "io/file_bytes.h"
#include "job/options/records.h"
#include "job/options/released_records.h"
#include "job/program_traits.h"

namespace daub {

namespace {

std::string content_hash(const std::vector<std::string>& files) {
    std::string content;
    for (const std::string& file : files) content += read_file_bytes(file);
    return files.empty() ? "" : fmt::format("{:016x}", hash_bytes(content));
}

auto find_setting(auto& settings, std::string_view name) {
    return std::ranges::find(settings, name, &PixelSettings::value_type::first);
}

/// Such a line is absent only when its option is at its default.
bool is_later_option(const std::string& name) {
    return name.starts_with("--") && std::ranges::count(released::records, name) == 0;
}

}  // namespace

PixelSettings pixel_settings(const Job& job, const Program& program, Size size) {
    RunRequest request{.job = job, .program = program.options};
    // The size that results counts, however it was asked for.
    request.job.size = size;
    PixelSettings settings = recorded_options(request, Effect::pixels);
    find_setting(settings, released::style_files_record)->second = content_hash(style_files(program));
    return settings;
}

std::uint64_t piece_settings_hash(const Job& job, const Program& program, Size size) {
    const auto lines = [](const PixelSettings& settings) {
        std::string text;
        for (const auto& [name, value] : settings) text += fmt::format("\n{}={}", name, value);
        return text;
    };
    return hash_bytes(released::piece_text(job, lines(pixel_settings(job, program, size)), program.remembers()) +
                      lines(recorded_options({.job = job, .program = program.options}, Effect::encoding)));
}

std::optional<std::string> first_difference(const PixelSettings& found, const PixelSettings& wanted) {
    const auto shown = [](const std::string& value) { return value.empty() ? "(none)" : value; };
    for (const auto& [name, value] : wanted) {
        const auto other = find_setting(found, name);
        if (other != found.end() && other->second != value)
            return fmt::format("{} {}, not {}", name, shown(other->second), shown(value));
        if (other == found.end() && is_later_option(name))
            return fmt::format("{} (default), not {}", name, shown(value));
    }
    for (const auto& [name, value] : found) {
        if (is_later_option(name) && find_setting(wanted, name) == wanted.end())
            return fmt::format("{} {}, not (default)", name, shown(value));
    }
    return std::nullopt;
}

}  // namespace daub

#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace daub {

/// Empty if the file cannot be read.
std::string read_file_bytes(const std::filesystem::path& path);

/// Through an `OutputFile`, so the file appears whole or not at all.
void write_file_bytes(const std::filesystem::path& path, std::string_view bytes, bool overwrite);

}  // namespace daub

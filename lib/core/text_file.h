#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "core/error.h"

namespace daub {

/// Reads a file that a person may have edited, as UTF-8 with LF line ends. Errors carry `fault`.
std::string read_text_file(const std::string& path, std::size_t most_bytes, Fault fault);

/// Undoes what editors do: byte-order marks, UTF-16 and UTF-32, Windows-1252, CRLF and CR. `name` is for errors.
std::string decode_text(std::string_view bytes, std::string_view name, Fault fault);

}  // namespace daub

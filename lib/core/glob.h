#pragma once

#include <string>
#include <string_view>

namespace daub {

/// `*`, `?` and `[a-z]` stay within one part of a path, `**` spans any number of parts, and a backslash makes the next
/// character plain. A glob with a wildcard and no slash is tried on the last part too, so `*.png` fits at any depth.
bool matches_glob(std::string_view glob, std::string_view name);

/// The glob that fits `name` alone.
std::string literal_glob(std::string_view name);

}  // namespace daub

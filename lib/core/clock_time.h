#pragma once

#include <string>

namespace daub {

/// Seconds from `1.5`, `1.5s` or `[H:]M:S.s`. Throws a usage error that says how to write it.
double parse_clock_time(const std::string& text);

}  // namespace daub

#pragma once

#include <cstdint>
#include <string_view>

namespace daub {

/// XXH3-64.
std::uint64_t hash_bytes(std::string_view bytes);

}  // namespace daub

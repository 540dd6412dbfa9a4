#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "core/error.h"

namespace daub {

inline constexpr int max_side = 32768;
inline constexpr std::int64_t max_pixels = std::int64_t{1} << 28;
inline constexpr int max_channels = 1024;
inline constexpr std::size_t max_source_text_bytes = std::size_t{4} << 20;
inline constexpr std::size_t max_data_text_bytes = std::size_t{256} << 20;
inline constexpr int max_nesting = 64;

/// Refuses a picture size that is empty or over the limits. `what` names the file or option it came from.
void check_size(std::int64_t width, std::int64_t height, std::string_view what, Fault fault = Fault::input);

}  // namespace daub

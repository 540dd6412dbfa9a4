#pragma once

#include <string>
#include <vector>

#include "tools/compare/comparison.h"

namespace daub {

/// One test case a clip.
std::string junit_report(const std::vector<ClipVerdict>& clips);

/// Safe as the text or an attribute of XML and HTML. What neither can hold becomes U+FFFD.
std::string escape_markup(std::string_view text);

/// For a `data:` address.
std::string base64(std::string_view bytes);

/// The built-in page `name`, with `content` in place of `mark`.
std::string filled_page(std::string_view name, std::string_view mark, std::string_view content);

}  // namespace daub

#pragma once

#include <string>
#include <vector>

namespace daub {

/// Throws a usage error when something to be written is also read, or is written twice, under whatever name.
void refuse_path_clashes(const std::vector<std::string>& read, const std::vector<std::string>& written);

}  // namespace daub

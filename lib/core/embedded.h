#pragma once

#include <string_view>
#include <vector>

namespace daub {

struct EmbeddedFile {
    std::string_view name;
    std::string_view bytes;
};

/// The files of configs/, named by their path below it.
const std::vector<EmbeddedFile>& embedded_configs();

/// The bytes of one that is known to be there.
std::string_view embedded_config(std::string_view name);

}  // namespace daub

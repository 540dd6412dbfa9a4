#include "core/embedded.h"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace daub {

std::string_view embedded_config(std::string_view name) {
    const auto file = std::ranges::find(embedded_configs(), name, &EmbeddedFile::name);
    if (file == embedded_configs().end()) throw std::logic_error(std::string(name) + " is not built in");
    return file->bytes;
}

}  // namespace daub

#include "io/user_cache.h"

#include <cstdlib>

namespace daub {

std::string environment(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

std::filesystem::path user_cache() {
    if (std::string folder = environment("XDG_CACHE_HOME"); !folder.empty()) return folder;
    const std::filesystem::path home = environment("HOME");
    return home.empty() ? home : home / ".cache";
}

std::filesystem::path daub_cache() {
    if (std::string folder = environment("DAUB_CACHE"); !folder.empty()) return folder;
    const std::filesystem::path shared = user_cache();
    return shared.empty() ? shared : shared / "daub";
}

}  // namespace daub

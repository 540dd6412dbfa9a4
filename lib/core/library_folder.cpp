#include "core/library_folder.h"

#include <dlfcn.h>

#include <filesystem>

namespace daub {

std::string beside_library(const std::string& name) {
    static const char inside_this_library = 0;
    Dl_info library{};
    dladdr(&inside_this_library, &library);
    return (std::filesystem::path(library.dli_fname != nullptr ? library.dli_fname : "").parent_path() / name).string();
}

}  // namespace daub

#pragma once

#include <string>
#include <utility>
#include <vector>

#include "core/passes.h"

namespace daub {

struct GBufferOptions {
    PassNeeds needs;
    std::string preset;  ///< a name or a JSON file; found from the header when empty
    std::vector<std::pair<std::string, std::string>> passes;  ///< `depth` and a spec, or `depth.kind` and a value
    std::string camera;                                       ///< a JSON file
    std::vector<std::string> mattes;
};

/// The paths and patterns that the options may read.
std::vector<std::string> named_files(const GBufferOptions& options);

}  // namespace daub

#pragma once

#include <string>
#include <vector>

namespace daub {

/// The files beside a .gltf file that hold its geometry and animation. None for any other path.
std::vector<std::string> gltf_parts(const std::string& path);

}  // namespace daub

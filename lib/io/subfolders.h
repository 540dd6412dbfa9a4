#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/error.h"

namespace daub {

/// The paths within `root` of itself, which is empty, and of every folder below it, sorted. Hidden folders and the
/// `avoided` ones are left out. Links are followed, but no folder is listed twice.
std::vector<std::filesystem::path> list_subfolders(const std::filesystem::path& root,
                                                   const std::vector<std::string>& avoided, const Notify& notify);

}  // namespace daub

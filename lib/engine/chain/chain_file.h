#pragma once

#include <filesystem>
#include <string>

#include "engine/chain/import/import.h"
#include "engine/chain/syntax.h"

namespace daub {

/// A style's text and its statements.
struct ChainFile {
    std::string name;
    std::string text;
    Chain chain;
    std::filesystem::path path;    ///< empty for a built-in style
    std::filesystem::path folder;  ///< what the paths in it are relative to
    bool is_imported = false;      ///< it was made from a shader
    std::vector<ImportNotice> notices;
};

/// Whether a style is given as the lines of its chain, and not by a name.
bool is_chain_text(std::string_view style);

/// A chain's text, a built-in name, or else a path relative to `folder`. A shader, or a folder of one, is made into a
/// chain, and `on_file` is told of the files that it leads to.
ChainFile load_chain(const Word& style, const std::filesystem::path& folder, const shader::OnFile& on_file = {});

}  // namespace daub

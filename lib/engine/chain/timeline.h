#pragma once

#include "engine/chain/program_data.h"

// What the command line adds round each style: where, when and how strongly it is seen.
namespace daub {

/// The version of the matte that `--only` names, or -1. The style takes it for its own matte.
int add_only_matte(Program& program, const StyleUse& use);

/// Where a style's versions and steps begin in the program.
struct StyleStart {
    int picture = 0;  ///< the version that it was given
    int only = -1;
    std::size_t versions = 0;
    std::size_t steps = 0;
};

/// Follows the style that has just been added, and returns the version that is seen.
int finish_style(Program& program, const StyleUse& use, const StyleStart& start, int result);

/// Returns the version that shows `source` on one side of `--wipe` and `result` on the other.
int add_wipe(Program& program, int source, int result);

/// Call once the live versions are marked.
void describe_stints(Program& program);

}  // namespace daub

#pragma once

#include "engine/chain/curves.h"
#include "engine/chain/textures.h"

namespace daub {

/// One chain file as it is being compiled.
struct Scope {
    Params params;
    Textures textures;
    Presets presets;
};

/// Gives a step's arguments the values on its line, and refuses what is unknown or missing there.
void bind_arguments(Step& step, const Statement& statement, Scope& scope, Program& program);

}  // namespace daub

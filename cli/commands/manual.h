#pragma once

#include "cli/command.h"

namespace daub::cli {

/// Describes `commands`, which may come to include it and must outlive it.
Command manual_command(const std::vector<Command>& commands);

}  // namespace daub::cli

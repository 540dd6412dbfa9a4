#pragma once

#include "cli/command.h"

// The forms in which `daub manual` prints the commands' declarations.
namespace daub::cli {

void print_man_page(const std::vector<Command>& commands);
void print_bash_completion(const std::vector<Command>& commands);
void print_fish_completion(const std::vector<Command>& commands);

}  // namespace daub::cli

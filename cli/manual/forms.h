#pragma once

#include "cli/command.h"

// The forms in which `daub manual` prints the commands' declarations.
namespace daub::cli {

void print_man_page(const std::vector<Command>& commands);
void print_bash_completion(const std::vector<Command>& commands);
void print_fish_completion(const std::vector<Command>& commands);

inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
        text.replace(at, from.size(), to);
    return text;
}

}  // namespace daub::cli

#include "core/glob.h"

#include <fnmatch.h>

#include <algorithm>
#include <vector>

namespace daub {
namespace {

constexpr std::string_view wildcards = "*?[";
constexpr std::string_view any_parts = "**";

std::vector<std::string> parts_of(std::string_view path) {
    std::vector<std::string> parts;
    while (!path.empty()) {
        const std::string_view part = path.substr(0, path.find('/'));
        if (!part.empty() && part != ".") parts.emplace_back(part);
        path.remove_prefix(std::min(part.size() + 1, path.size()));
    }
    return parts;
}

bool has_wildcard(std::string_view glob) {
    for (std::size_t at = 0; at < glob.size(); at += glob[at] == '\\' ? 2 : 1) {
        if (wildcards.find(glob[at]) != std::string_view::npos) return true;
    }
    return false;
}

/// With each `**` as a part of its own: `**.png` is `**` and then `*.png`.
std::vector<std::string> steps_of(std::string_view glob) {
    std::vector<std::string> steps;
    if (glob.find('/') == std::string_view::npos && has_wildcard(glob)) steps.emplace_back(any_parts);
    for (const std::string& part : parts_of(glob)) {
        if (part != any_parts && part.starts_with(any_parts)) steps.emplace_back(any_parts);
        steps.push_back(part);
        if (part != any_parts && part.ends_with(any_parts) && !part.ends_with("\\**")) steps.emplace_back(any_parts);
    }
    return steps;
}

}  // namespace

bool matches_glob(std::string_view glob, std::string_view name) {
    const std::vector<std::string> parts = parts_of(name);
    // Whether the steps so far can stand for the first N parts. Backtracking would take exponential time.
    std::vector<bool> reached(parts.size() + 1);
    reached[0] = true;
    for (const std::string& step : steps_of(glob)) {
        std::vector<bool> next(reached.size());
        next[0] = step == any_parts && reached[0];
        for (std::size_t i = 0; i < parts.size(); ++i) {
            next[i + 1] = step == any_parts ? next[i] || reached[i + 1]
                                            : reached[i] && fnmatch(step.c_str(), parts[i].c_str(), 0) == 0;
        }
        reached = std::move(next);
    }
    return reached.back();
}

std::string literal_glob(std::string_view name) {
    std::string glob;
    for (const char letter : name) {
        if (letter == '\\' || wildcards.find(letter) != std::string_view::npos) glob += '\\';
        glob += letter;
    }
    return glob;
}

}  // namespace daub

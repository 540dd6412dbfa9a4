#include "core/suggest.h"

#include <algorithm>
#include <numeric>

namespace daub {
namespace {

/// Insertions, deletions, changes and swaps of neighbours needed to turn one word into the other.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> older(b.size() + 1);
    std::vector<std::size_t> old(b.size() + 1);
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(old.begin(), old.end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            if (swapped) row[j] = std::min(row[j], older[j - 2] + 1);
        }
        older.swap(old);
        old.swap(row);
    }
    return old[b.size()];
}

}  // namespace

std::string suggest(std::string_view word, const std::vector<std::string>& known, std::string_view otherwise) {
    if (known.empty()) return "there are none";
    constexpr std::size_t longest_compared = 64;
    const std::string typed = lower_case(word.substr(0, longest_compared));
    const std::string* closest = nullptr;
    std::size_t best = 2 + typed.size() / 4;
    for (const std::string& name : known) {
        const std::size_t distance = edit_distance(typed, lower_case(name.substr(0, longest_compared)));
        if (distance >= best) continue;
        best = distance;
        closest = &name;
    }
    if (closest != nullptr) return "did you mean '" + *closest + "'?";
    return otherwise.empty() ? "choose from " + join(known) : std::string(otherwise);
}

std::string join(const std::vector<std::string>& words, std::string_view separator) {
    std::string text;
    for (const std::string& word : words) {
        if (&word != words.data()) text += separator;
        text += word;
    }
    return text;
}

std::string lower_case(std::string_view text) {
    std::string lowered(text);
    for (char& letter : lowered) {
        if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    }
    return lowered;
}

}  // namespace daub

#include "core/numbers.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace daub {

std::vector<std::string> split_list(std::string_view text) {
    std::vector<std::string> items;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find(',', start), text.size());
        start = std::min(text.find_first_not_of(' ', start), end);
        items.emplace_back(text.substr(start, end - start));
        start = end + 1;
    }
    return items;
}

std::optional<std::vector<double>> parse_numbers(std::string_view text) {
    std::vector<double> numbers;
    for (const std::string& item : split_list(text)) {
        double number = 0;
        const auto [end, error] = std::from_chars(item.data(), item.data() + item.size(), number);
        if (error != std::errc{} || end != item.data() + item.size() || !(std::abs(number) <= 1e30))
            return std::nullopt;
        numbers.push_back(number);
    }
    return numbers;
}

std::optional<std::vector<double>> parse_interval(std::string text) {
    // The dash between the two, not a sign or one in an exponent.
    for (std::size_t at = 1; at < text.size(); ++at) {
        if (text[at] == '-' && text[at - 1] != 'e' && text[at - 1] != ',') text[at] = ',';
    }
    auto ends = parse_numbers(text);
    if (ends && ends->size() != 2) ends.reset();
    return ends;
}

}  // namespace daub

#include "core/clock_time.h"

#include <algorithm>
#include <charconv>

#include "core/error.h"

namespace daub {

double parse_clock_time(const std::string& text) {
    constexpr double base = 60;
    constexpr double longest = 1e9;
    std::string_view rest = text;
    const auto colons = std::ranges::count(text, ':');
    if (colons == 0 && rest.ends_with('s')) rest.remove_suffix(1);
    bool is_valid = colons <= 2 && rest.find_first_not_of("0123456789:.") == std::string_view::npos;
    double seconds = 0;
    for (int field = 0; is_valid && field <= colons; ++field) {
        const std::string_view digits = rest.substr(0, rest.find(':'));
        rest.remove_prefix(std::min(digits.size() + 1, rest.size()));
        double value = 0;
        const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
        is_valid = error == std::errc{} && end == digits.end() && (field == 0 || value < base) &&
                   (field == colons || digits.find('.') == std::string_view::npos);
        seconds = seconds * base + value;
    }
    if (!is_valid || seconds > longest)
        fail(Fault::usage, "'{}' is not a time; write seconds such as 1.5 or 1.5s, or [H:]M:S such as 12:04.5", text);
    return seconds;
}

}  // namespace daub

#pragma once

#include <algorithm>
#include <array>
#include <initializer_list>
#include <string>

namespace daub {

/// A number, or a vector of up to four.
struct Value {
    static constexpr int max_length = 4;
    std::array<double, max_length> parts{};
    int length = 1;

    Value() = default;
    Value(std::initializer_list<double> numbers) : length(static_cast<int>(numbers.size())) {
        std::copy(numbers.begin(), numbers.end(), parts.begin());
    }
    bool operator==(const Value&) const = default;

    /// A single number stands for every part of a vector.
    double operator[](int index) const { return parts[length == 1 ? 0 : index]; }
};

/// As a chain would write it: `0.8,0.5,0.3`.
std::string to_string(const Value& value);

}  // namespace daub

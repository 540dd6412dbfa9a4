#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/json_reader.h"
#include "core/value.h"

namespace daub {

enum class Interpolation { step, linear, smooth };
inline const std::vector<std::string> interpolation_names{"step", "linear", "smooth"};

/// A value that changes from key to key, and holds before the first and after the last.
struct Keyframes {
    struct Key {
        double at = 0;
        Value value;
        Interpolation to_next = Interpolation::linear;
    };
    struct Between {
        std::size_t from = 0;
        std::size_t to = 0;
        double share = 0;
    };

    std::vector<Key> keys;  ///< at least one, in rising order
    bool by_frame = true;   ///< or by seconds

    static Keyframes constant(const Value& value) { return {{{.value = value}}}; }

    [[nodiscard]] Between locate(double at) const;
    [[nodiscard]] Value at(double frame, double time) const;
    [[nodiscard]] int length() const;
    /// Refuses a key that is not after the last, or a vector of another length than the others.
    void append(const JsonNode& node, const Key& key);
};

/// Exactly `a` at 0 and `b` at 1.
Value blend(const Value& a, const Value& b, double share);

/// A number, a boolean, or a list of up to four numbers.
Value read_value(const JsonNode& node);

/// Whether it is `{"keys": [...]}`, `{"values": [...]}` or a bare list of keys.
bool is_keyframed(const JsonNode& node);

/// Any of those, or a constant.
Keyframes read_keyframes(const JsonNode& node);

}  // namespace daub

#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

#include "core/error.h"

namespace daub {

static_assert(std::endian::native == std::endian::little, "checkpoints and analyses are little-endian");

/// Lays out the numbers and texts of a binary file. A text is a 32-bit length and its bytes.
class FieldWriter {
public:
    template <class Plain>
    void put(const Plain& value) {
        bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    }
    void put_count(std::size_t count) { put(static_cast<std::uint32_t>(count)); }
    void put_text(std::string_view text) {
        put_count(text.size());
        bytes += text;
    }

    std::string bytes;
};

/// Reads them back, and throws an input error at the first that is not there.
class FieldReader {
public:
    /// The error is `subject`, "is damaged", the cause and `advice`.
    FieldReader(std::string_view bytes, std::string subject, std::string_view advice)
        : rest_(bytes), subject_(std::move(subject)), advice_(advice) {}

    [[noreturn]] void refuse(std::string_view cause) const {
        fail(Fault::input, "{} is damaged: {}; {}", subject_, cause, advice_);
    }
    std::string_view take(std::size_t count) {
        if (count > rest_.size()) refuse("it is cut short");
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(count);
        return taken;
    }
    template <class Plain>
    Plain get() {
        Plain value;
        take(sizeof value).copy(reinterpret_cast<char*>(&value), sizeof value);
        return value;
    }
    std::uint32_t get_count() { return get<std::uint32_t>(); }
    std::string get_text() { return std::string(take(get_count())); }

private:
    std::string_view rest_;
    std::string subject_;
    std::string_view advice_;
};

}  // namespace daub

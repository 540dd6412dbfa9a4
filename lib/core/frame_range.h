#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace daub {

/// A set of frame numbers, written like `10-20`, `1-100x5`, `1-100:5`, `1,5,9-12` or `-5--1`. By default, all.
class FrameRange {
public:
    struct Span {
        std::int64_t first;
        std::int64_t last;
        std::int64_t step;
    };

    FrameRange() = default;
    /// Throws a usage error that quotes the text.
    static FrameRange parse(std::string_view text);

    /// Every frame from `first` on. It has no `last`.
    static FrameRange from(std::int64_t first);
    static FrameRange of(std::vector<Span> spans);

    /// Adds up to `count` frames before each member, but none before `earliest`.
    [[nodiscard]] FrameRange with_lead_in(std::int64_t count, std::int64_t earliest) const;

    /// The members from `first` to `last`, or with no end. There must be one.
    [[nodiscard]] FrameRange clipped(std::int64_t first, std::optional<std::int64_t> last) const;

    [[nodiscard]] bool is_all() const { return spans_.empty(); }
    [[nodiscard]] const std::vector<Span>& spans() const { return spans_; }
    [[nodiscard]] bool contains(std::int64_t number) const;
    /// The smallest member that is not below `number`.
    [[nodiscard]] std::optional<std::int64_t> next_from(std::int64_t number) const;
    /// The smallest and largest members; nothing when the range is all frames.
    [[nodiscard]] std::optional<std::int64_t> first() const;
    [[nodiscard]] std::optional<std::int64_t> last() const;

private:
    std::vector<Span> spans_;
};

/// As `parse` reads it; empty for all frames.
std::string to_string(const FrameRange& range);

}  // namespace daub

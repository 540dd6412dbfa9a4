#include "core/frame_range.h"

#include <algorithm>
#include <charconv>

#include "core/error.h"

namespace daub {
namespace {

constexpr std::int64_t largest_number = 1'000'000'000'000;

class RangeReader {
public:
    explicit RangeReader(std::string_view text) : text_(text), rest_(text) {}

    FrameRange::Span span() {
        FrameRange::Span span{.first = number(), .last = 0, .step = 1};
        span.last = span.first;
        if (!take('-')) return span;
        span.last = number();
        if (take('x') || take(':')) span.step = number();
        if (span.last < span.first) refuse("a span ends before it starts");
        if (span.step < 1) refuse("a step must be 1 or more");
        span.last -= (span.last - span.first) % span.step;
        return span;
    }

    bool take(char symbol) {
        skip_spaces();
        if (!rest_.starts_with(symbol)) return false;
        rest_.remove_prefix(1);
        return true;
    }

    void expect_end() const {
        if (!rest_.empty()) refuse(fmt::format("unexpected '{}'", rest_));
    }

private:
    void skip_spaces() { rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t"), rest_.size())); }

    std::int64_t number() {
        skip_spaces();
        std::int64_t value = 0;
        const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
        if (error == std::errc::invalid_argument) refuse("a number is missing");
        if (error != std::errc{} || value > largest_number || value < -largest_number) refuse("a number is too large");
        rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
        return value;
    }

    [[noreturn]] void refuse(std::string_view cause) const {
        fail(Fault::usage, "frame range '{}': {}; write it like 10-20, 1-100x5 or 1,5,9-12", text_, cause);
    }

    std::string_view text_;
    std::string_view rest_;
};

}  // namespace

FrameRange FrameRange::parse(std::string_view text) {
    RangeReader reader(text);
    FrameRange range;
    range.spans_.push_back(reader.span());
    while (reader.take(',')) range.spans_.push_back(reader.span());
    reader.expect_end();
    return range;
}

bool FrameRange::contains(std::int64_t number) const { return next_from(number) == number; }

std::optional<std::int64_t> FrameRange::next_from(std::int64_t number) const {
    if (is_all()) return number;
    std::optional<std::int64_t> best;
    for (const Span& span : spans_) {
        if (number > span.last) continue;
        const std::int64_t steps = (std::max(number, span.first) - span.first + span.step - 1) / span.step;
        const std::int64_t member = span.first + steps * span.step;
        best = std::min(best.value_or(member), member);
    }
    return best;
}

std::optional<std::int64_t> FrameRange::first() const {
    if (is_all()) return std::nullopt;
    return std::ranges::min(spans_, {}, &Span::first).first;
}

std::optional<std::int64_t> FrameRange::last() const {
    if (is_all()) return std::nullopt;
    return std::ranges::max(spans_, {}, &Span::last).last;
}

}  // namespace daub

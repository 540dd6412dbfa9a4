#include "io/timecode.h"

#include <algorithm>
#include <cmath>

#include "core/error.h"
#include "io/frame_rates.h"
#include "io/input.h"

namespace daub {
namespace {

constexpr int minutes_a_day = 24 * 60;

int labels_a_second(Rational rate) { return std::max(static_cast<int>(std::lround(to_double(rate))), 1); }

/// Drop-frame leaves out this many labels at the start of nine minutes in ten. 0 for a rate that has no such form.
int dropped_a_minute(Rational rate) { return labels_a_second(rate) % 30 == 0 ? labels_a_second(rate) / 15 : 0; }

}  // namespace

std::optional<Timecode> Timecode::parse(std::string_view text) {
    constexpr std::size_t frames_start = 9;
    constexpr std::string_view form = "00:00:00:000";
    if (text.size() != form.size() && text.size() + 1 != form.size()) return std::nullopt;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const std::string_view allowed = form[i] == '0' ? "0123456789" : ":;.";
        if (allowed.find(text[i]) == std::string_view::npos) return std::nullopt;
    }
    const auto number = [&](std::size_t at) { return std::stoi(std::string(text.substr(at))); };
    const Timecode code{number(0), number(3), number(6), number(frames_start), text[frames_start - 1] != ':'};
    return code.hours < 24 && code.minutes < 60 && code.seconds < 60 ? std::optional(code) : std::nullopt;
}

std::string Timecode::text() const {
    return fmt::format("{:02}:{:02}:{:02}{}{:02}", hours, minutes, seconds, drops_frames ? ';' : ':', frames);
}

bool Timecode::exists_at(Rational rate) const { return after(0, rate).text() == text(); }

Timecode Timecode::after(std::int64_t count, Rational rate) const {
    const std::int64_t second = labels_a_second(rate);
    const std::int64_t dropped = drops_frames ? dropped_a_minute(rate) : 0;
    const auto start_of = [&](std::int64_t minute) { return minute * 60 * second - dropped * (minute - minute / 10); };
    const std::int64_t day = start_of(minutes_a_day);
    std::int64_t index = (start_of(hours * 60 + minutes) + seconds * second + frames + count % day + day) % day;

    const std::int64_t in_ten_minutes = index % start_of(10);
    const std::int64_t short_minutes =
        index / start_of(10) * 9 + std::max<std::int64_t>(in_ten_minutes - dropped, 0) / start_of(1);
    index += dropped * short_minutes;
    const int whole_seconds = static_cast<int>(index / second);
    return {whole_seconds / 3600, whole_seconds / 60 % 60, whole_seconds % 60, static_cast<int>(index % second),
            dropped > 0};
}

Timecode Timecode::converted(Rational from, Rational to) const {
    Timecode other = *this;
    other.frames = static_cast<int>(std::int64_t{frames} * labels_a_second(to) / labels_a_second(from));
    other.drops_frames = drops_frames && to.den != 1;
    return other.after(0, to);
}

Timecodes::Timecodes(const SourceInfo& source, const std::string& given) : rate_(source.frame_rate) {
    const auto sequence = source.kind == MediaKind::sequence ? input_of(source) : nullptr;
    const std::int64_t first_file = sequence ? sequence->first_number() : 0;
    if (!given.empty()) {
        const std::optional<Timecode> first = Timecode::parse(given);
        if (!first || !first->exists_at(rate_)) {
            fail(Fault::usage,
                 "{}: no frame has the timecode {} at {:.5g} frames a second; count frames from 00 to {:02}, and keep "
                 "';' for drop-frame labels at 29.97 or 59.94, which skip the first 2 or 4 of each minute but every "
                 "tenth",
                 source.path, given, to_double(rate_), labels_a_second(rate_) - 1);
        }
        anchor_ = *first;
        known_ = true;
        anchor_frame_ = first_file;
        return;
    }
    const auto tag = std::ranges::find(source.tags, Timecode::tag, &std::pair<std::string, std::string>::first);
    if (const auto own = tag != source.tags.end() ? Timecode::parse(tag->second) : std::nullopt) {
        anchor_ = *own;
        known_ = true;
        // A sequence is described by the first file that is read, but some programs write zeros into every file.
        if (sequence) anchor_frame_ = own->text() == Timecode{}.text() ? first_file : first_number(source);
    }
}

Timecode Timecodes::of(const Frame& frame) const {
    // By time and not by number, so that it keeps up with a clip that has dropped frames.
    return anchor_.after(std::llround(frame.time * to_double(rate_)) - anchor_frame_, rate_);
}

}  // namespace daub

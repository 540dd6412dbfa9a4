#include "io/av/piece_times.h"

#include <sstream>

namespace daub::av {
namespace {

constexpr std::string_view version = "daub-times-1";

/// Frames of one duration, each of which starts `step` after the one before.
struct Run {
    std::size_t count = 0;
    std::int64_t step = 0;
    std::int64_t duration = 0;
};

bool is_sane(std::int64_t time) { return time > -LeadIn::all && time < LeadIn::all; }

}  // namespace

std::string PieceTimes::text() const {
    std::vector<Run> runs;
    std::int64_t before = 0;
    for (const auto [start, duration] : frames) {
        const std::int64_t step = start - std::exchange(before, start);
        if (runs.empty() || runs.back().step != step || runs.back().duration != duration)
            runs.push_back({.step = step, .duration = duration});
        ++runs.back().count;
    }
    std::string lines = fmt::format("{} {} {}\n", version, frame_rate.num, frame_rate.den);
    for (const Run& run : runs) lines += fmt::format("{} {} {}\n", run.count, run.step, run.duration);
    return lines;
}

std::optional<PieceTimes> PieceTimes::parse(const std::string& text, std::size_t count) {
    std::istringstream words(text);
    std::string first;
    PieceTimes times;
    words >> first >> times.frame_rate.num >> times.frame_rate.den;
    if (!words || first != version || times.frame_rate.num <= 0 || times.frame_rate.den <= 0) return std::nullopt;
    std::int64_t start = 0;
    for (Run run; words >> run.count >> run.step >> run.duration;) {
        if (run.count > count - times.frames.size() || !is_sane(run.step) || !is_sane(run.duration))
            return std::nullopt;
        for (std::size_t done = 0; done < run.count; ++done) {
            start += run.step;
            if (!is_sane(start)) return std::nullopt;
            times.frames.push_back({.start = start, .duration = run.duration});
        }
    }
    if (times.frames.size() != count) return std::nullopt;
    return times;
}

}  // namespace daub::av

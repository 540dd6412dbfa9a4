#include "io/edit/time_range.h"

#include <algorithm>
#include <ranges>

#include "io/av/stored_times.h"
#include "io/frame_rates.h"

namespace daub {
namespace {

/// Timestamps are rounded, often to milliseconds.
constexpr double time_slack = 6e-4;

/// When each stored frame is shown, in seconds from the first.
struct Clock {
    std::int64_t first_number = 0;
    std::vector<double> starts;
    double end = 0;
};

Clock clock_of_video(const Input& input) {
    const StoredTimes stored = read_stored_times(input.path);
    const auto seconds = [&](std::int64_t ticks) { return to_seconds(ticks - stored.starts.front(), stored.unit); };
    Clock clock{.starts = std::vector<double>(stored.starts.size()), .end = seconds(stored.end)};
    std::ranges::transform(stored.starts, clock.starts.begin(), seconds);
    return clock;
}

Clock clock_of_sequence(const std::shared_ptr<const Input>& input, const SourceOptions& options) {
    constexpr std::int64_t most_frames = 10'000'000;
    const std::int64_t first = input->frames.begin()->first;
    const std::int64_t count = std::min(input->frames.rbegin()->first - first + 1, most_frames);
    const SourceOptions header{.frames = FrameRange::of({{first, first, 1}}),
                               .fps = options.fps,
                               .missing = MissingFrames::hold,
                               .layer = options.layer};
    const Rational rate = open_input(input, header)->info().frame_rate;
    const auto seconds = [&](std::int64_t frames) { return static_cast<double>(frames) * rate.den / rate.num; };
    Clock clock{.first_number = first, .end = seconds(count)};
    for (std::int64_t index = 0; index < count; ++index) clock.starts.push_back(seconds(index));
    return clock;
}

Clock clock_of_pictures(const std::shared_ptr<const Input>& input) {
    const std::unique_ptr<Source> source = open_input(input, {});
    const Rational unit = source->info().time_base;
    Clock clock;
    while (const std::optional<Frame> frame = source->read()) {
        clock.starts.push_back(frame->time);
        clock.end = frame->time + to_seconds(frame->duration, unit);
    }
    return clock;
}

Clock clock_of(const std::shared_ptr<const Input>& input, const SourceOptions& options) {
    input->check();
    switch (input->kind) {
        case InputKind::stream:
            fail(Fault::usage, "{}: a time cannot be looked up in a pipe; name a file, or give --frames", input->name);
        case InputKind::sequence:
            return clock_of_sequence(input, options);
        case InputKind::video:
        case InputKind::animated_png:
            return clock_of_video(*input);
        default:
            return clock_of_pictures(input);
    }
}

}  // namespace

SourceOptions with_times_as_frames(const std::shared_ptr<const Input>& input, SourceOptions options) {
    const TimeRange times = std::exchange(options.times, {});
    if (!times.is_set()) return options;
    if (!options.frames.is_all())
        fail(Fault::usage, "--frames and --start, --end or --duration each choose the frames; keep one");
    if (times.start && times.end && times.duration)
        fail(Fault::usage, "--start, --end and --duration are one too many; give two of them");
    const double start =
        times.start.value_or(times.end && times.duration ? std::max(*times.end - *times.duration, 0.0) : 0);
    const std::optional<double> end = times.end || !times.duration ? times.end : start + *times.duration;
    if (end && *end <= start)
        fail(Fault::usage, "the range from {} s to {} s is empty; give a later --end or a longer --duration", start,
             *end);

    const Clock clock = clock_of(input, options);
    const auto first_from = [&](double time) {
        return std::ranges::lower_bound(clock.starts, time - time_slack) - clock.starts.begin();
    };
    const std::int64_t first = first_from(start);
    const std::int64_t last = (end ? first_from(*end) : std::ssize(clock.starts)) - 1;
    if (first > last) {
        fail(Fault::input, "{}: no frame starts from {} s {}; it is {:.3f} s long, so check --start", input->name,
             start, end ? fmt::format("up to {} s", *end) : "on", clock.end);
    }
    if (end && *end > clock.end + time_slack && options.notify)
        options.notify(fmt::format("{}: ends at {:.3f} s, before {} s", input->name, clock.end, *end));
    options.frames = FrameRange::of({{clock.first_number + first, clock.first_number + last, 1}});
    return options;
}

double first_time(const SourceInfo& source) {
    if (source.kind != MediaKind::sequence) return 0;
    const std::shared_ptr<const Input> input = input_of(source);
    if (input->frames.empty()) return 0;
    return to_seconds(input->first_number(), source.time_base);
}

}  // namespace daub

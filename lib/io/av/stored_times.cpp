#include "io/av/stored_times.h"

#include <algorithm>
#include <map>

#include "io/av/demuxer.h"
#include "io/av/video_source.h"

namespace daub {

std::int64_t StoredTimes::slots_of(std::int64_t frame, Rational fps) const {
    const auto slot = [&](std::int64_t number) {
        return av_rescale_q(number < std::ssize(starts) ? starts[number] : end, av::to_av(unit), {fps.den, fps.num});
    };
    return slot(frame + 1) - slot(frame);
}

StoredTimes read_stored_times(const std::string& path) {
    const CancelCheck never = [] { return false; };
    const auto source = open_video(path, {.salvage = true, .notify = [](const std::string&) {}, .cancelled = never});
    const Frame first = source->read().value_or(Frame{});
    StoredTimes times{.unit = source->info().time_base, .frame_rate = source->info().frame_rate};

    av::Demuxer demuxer(path, never);
    demuxer.ignore_companions();
    std::map<std::int64_t, std::int64_t> durations;
    std::int64_t packets = 0;
    bool are_stamped = demuxer.has_timestamps();
    while (const auto packet = demuxer.read()) {
        if (packet->size == 0 || (packet->flags & AV_PKT_FLAG_DISCARD) != 0) continue;
        are_stamped = are_stamped && packet->pts > -LeadIn::all && packet->pts < LeadIn::all;
        // A clip that was cut at an open group starts with frames that lack what they refer to.
        if (are_stamped && packet->pts < first.pts) continue;
        ++packets;
        are_stamped = are_stamped && durations.emplace(packet->pts, packet->duration).second;
    }
    if (are_stamped && packets > 0) {
        for (const auto& [start, duration] : durations) times.starts.push_back(start);
        const std::int64_t last = durations.rbegin()->second;
        times.end = times.starts.back() + (last > 1 && last < INT32_MAX ? last : first.duration);
        return times;
    }
    for (std::int64_t number = 0; number < std::max<std::int64_t>(packets, 1); ++number)
        times.starts.push_back(first.pts + number * first.duration);
    times.end = times.starts.back() + first.duration;
    return times;
}

}  // namespace daub

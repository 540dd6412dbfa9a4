#include <algorithm>

#include "core/suggest.h"
#include "tools/compare/comparison.h"

namespace daub {
namespace {

std::string describe_frame(const FrameVerdict& frame) {
    std::string text =
        fmt::format("frame {}: {}", frame.frame, frame.failure.empty() ? "within the thresholds" : frame.failure);
    if (const auto& measures = frame.measures; measures && measures->ssim && measures->flip)
        text += fmt::format(" (PSNR {:.2f} dB, SSIM {:.5f}, mean {}FLIP {:.5f})", measures->psnr, *measures->ssim,
                            measures->is_hdr ? "HDR-" : "", *measures->flip);
    return text;
}

std::string describe_ignored(const ClipVerdict& clip) {
    std::int64_t in_areas = 0;
    std::int64_t on_edges = 0;
    for (const FrameVerdict& frame : clip.frames) {
        in_areas += frame.measures ? frame.measures->ignored_differences : 0;
        on_edges += frame.measures ? frame.measures->antialiased_pixels : 0;
    }
    std::vector<std::string> counts;
    if (in_areas > 0) counts.push_back(fmt::format("{} in areas", in_areas));
    if (on_edges > 0) counts.push_back(fmt::format("{} on edges", on_edges));
    return fmt::format("ignored: {} (pixels that differ there: {})", join(clip.ignored, " and "),
                       counts.empty() ? "none" : join(counts));
}

}  // namespace

const FrameVerdict* ClipVerdict::first_failed() const {
    const auto found = std::ranges::find_if(frames, [](const FrameVerdict& frame) { return !frame.failure.empty(); });
    return found == frames.end() ? nullptr : &*found;
}

std::vector<std::string> ClipVerdict::describe() const {
    const auto failed = std::ranges::count_if(frames, [](const FrameVerdict& frame) { return !frame.failure.empty(); });
    const char* plural = frames.size() == 1 ? "" : "s";
    std::vector<std::string> lines;
    const bool differs = worst && !frames[*worst].is_equal();
    if (!accepted.empty()) {
        lines.emplace_back("accepted");
    } else if (passes()) {
        const char* equal = worst ? "equal but for what is ignored" : "equal";
        lines.push_back(fmt::format("{} frame{} {}", frames.size(), plural, differs ? "within the thresholds" : equal));
    }
    if (!failure.empty()) lines.push_back(failure);
    if (failed > 0) lines.push_back(fmt::format("{} of {} frame{} failed", failed, frames.size(), plural));
    if (const FrameVerdict* frame = first_failed(); frame != nullptr && frames.size() > 1)
        lines.push_back("first: " + describe_frame(*frame));
    if (worst && differs) lines.push_back("worst: " + describe_frame(frames[*worst]));
    if (!ignored.empty()) lines.push_back(describe_ignored(*this));
    lines.insert(lines.end(), notes.begin(), notes.end());
    lines.insert(lines.end(), accepted.begin(), accepted.end());
    return lines;
}

std::vector<std::string> ClipVerdict::names() const {
    std::vector<std::string> all = aliases;
    all.push_back(name);
    return all;
}

}  // namespace daub

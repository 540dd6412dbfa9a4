#include "cli/progress_lines.h"

#include <algorithm>
#include <cstdio>

namespace daub::cli {

void ProgressLines::update(std::size_t input, const Progress& progress) {
    const double share = static_cast<double>(progress.frames_done) /
                         static_cast<double>(std::max<std::int64_t>(progress.frames_expected.value_or(INT64_MAX), 1));
    under_way_[input].latest = progress;
    // 100 is kept for when the files are whole.
    under_way_[input].share = std::min(share, 0.999);
    emit(input);
}

void ProgressLines::finish(std::size_t input, bool is_whole) {
    if (is_whole) {
        under_way_[input].share = 1;
        emit(input);
        ++inputs_done_;
    }
    under_way_.erase(input);
}

void ProgressLines::emit(std::size_t input) {
    if (style_ < ProgressStyle::json) return;
    auto done = static_cast<double>(inputs_done_);
    for (const auto& [number, other] : under_way_) done += other.share;
    const int percent = static_cast<int>(100 * done / static_cast<double>(inputs_));
    auto& [latest, share, printed_at] = under_way_[input];
    if (percent == printed_percent_ && (style_ != ProgressStyle::json || latest.seconds < printed_at + 1)) return;
    printed_percent_ = percent;
    printed_at = latest.seconds;
    std::string line = style_ == ProgressStyle::openjd ? fmt::format("openjd_progress: {}\n", percent)
                                                       : fmt::format("ALF_PROGRESS {}%\n", percent);
    if (style_ == ProgressStyle::json) {
        line = fmt::format(R"({{"percent": {}, "input": {}, "frames": {}, "expected_frames": {}, "seconds": {:.3f}}})"
                           "\n",
                           percent, input, latest.frames_done,
                           latest.frames_expected ? std::to_string(*latest.frames_expected) : "null", latest.seconds);
    }
    // A log that nobody reads any more is no reason to lose a render.
    std::FILE* stream = output_is_free_ ? stdout : stderr;
    std::fwrite(line.data(), 1, line.size(), stream);
    std::fflush(stream);
}

}  // namespace daub::cli

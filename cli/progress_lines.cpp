#include "cli/progress_lines.h"

#include <algorithm>
#include <cstdio>

namespace daub::cli {

void ProgressLines::update(const Progress& progress) {
    latest_ = progress;
    const double share = static_cast<double>(progress.frames_done) /
                         static_cast<double>(std::max<std::int64_t>(progress.frames_expected.value_or(INT64_MAX), 1));
    // 100 is kept for when the files are whole.
    emit(std::min(share, 0.999));
}

void ProgressLines::finish_input() {
    emit(1);
    ++inputs_done_;
    latest_ = {};
    printed_at_ = 0;
}

void ProgressLines::emit(double share_of_input) {
    if (style_ < ProgressStyle::json) return;
    const int percent =
        static_cast<int>(100 * (static_cast<double>(inputs_done_) + share_of_input) / static_cast<double>(inputs_));
    if (percent == printed_percent_ && (style_ != ProgressStyle::json || latest_.seconds < printed_at_ + 1)) return;
    printed_percent_ = percent;
    printed_at_ = latest_.seconds;
    std::string line = style_ == ProgressStyle::openjd ? fmt::format("openjd_progress: {}\n", percent)
                                                       : fmt::format("ALF_PROGRESS {}%\n", percent);
    if (style_ == ProgressStyle::json) {
        line =
            fmt::format(R"({{"percent": {}, "input": {}, "frames": {}, "expected_frames": {}, "seconds": {:.3f}}})"
                        "\n",
                        percent, inputs_done_, latest_.frames_done,
                        latest_.frames_expected ? std::to_string(*latest_.frames_expected) : "null", latest_.seconds);
    }
    // A log that nobody reads any more is no reason to lose a render.
    std::FILE* stream = output_is_free_ ? stdout : stderr;
    std::fwrite(line.data(), 1, line.size(), stream);
    std::fflush(stream);
}

}  // namespace daub::cli

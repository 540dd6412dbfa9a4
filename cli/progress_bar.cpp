#include "cli/progress_bar.h"

#include <algorithm>
#include <cmath>

#include "cli/console.h"

namespace daub::cli {
namespace {

constexpr double seconds_between_draws = 0.1;
constexpr std::int64_t bar_width = 24;

std::string clock_text(double seconds) {
    const long whole = std::lround(std::min(seconds, 1e9));
    if (whole < 3600) return fmt::format("{}:{:02}", whole / 60, whole % 60);
    return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

std::string describe(const Progress& progress) {
    const std::int64_t done = progress.frames_done;
    const std::int64_t total = progress.frames_expected.value_or(0);
    const double rate = static_cast<double>(done) / std::max(progress.seconds, 1e-6);
    // A video's length is a guess, and once it is passed there is no end to measure against.
    if (total < done) return fmt::format("frame {}  {:.1f} fps  {} so far", done, rate, clock_text(progress.seconds));
    const std::string filled(done * bar_width / total, '#');
    return fmt::format("[{:-<{}}] {:3}%  {}/{}  {:.1f} fps  {} left", filled, bar_width, done * 100 / total, done,
                       total, rate, clock_text(static_cast<double>(total - done) / rate));
}

}  // namespace

ProgressBar::~ProgressBar() { show_status(""); }

void ProgressBar::update(const Progress& progress) {
    if (progress.seconds < next_draw_ && progress.frames_done != progress.frames_expected) return;
    next_draw_ = progress.seconds + seconds_between_draws;
    // A line that wraps cannot be redrawn.
    const int columns = terminal_columns();
    show_status(describe(progress).substr(0, columns > 0 ? columns - 1 : std::string::npos));
}

}  // namespace daub::cli

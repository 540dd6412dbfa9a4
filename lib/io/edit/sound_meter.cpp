#include "io/edit/sound_meter.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "io/av/sound_reader.h"
#include "io/input.h"
#include "kernels/dialect/math.h"

namespace daub {
namespace {

constexpr double hops_a_second = 100;
/// A level is that of the hop at the frame's time, and of so many to each side.
constexpr int level_reach = 2;
constexpr double bass_hertz = 150;
constexpr double quietest_decibels = -60;
constexpr int beat_hops = 25;
/// Timestamps can be damaged, and memory must not follow them.
constexpr std::int64_t most_hops = 100LL * 3600 * 48;

/// 1 for a sine at full scale. The steps hide what rounding a decoder has of its own.
double level_of(double power) {
    constexpr double steps = 1000;
    constexpr double decibels_a_doubling = 3.010299956639812;
    const double decibels = decibels_a_doubling * kernels::log2(static_cast<float>(std::max(2 * power, 1e-12)));
    return std::round(std::clamp(1 - decibels / quietest_decibels, 0.0, 1.0) * steps) / steps;
}

}  // namespace

SoundMeter::SoundMeter(const SourceInfo& source, const SourceOptions& options) {
    const std::shared_ptr<const Input> input = input_of(source);
    if (input->kind == InputKind::stream)
        fail(Fault::usage,
             "{}: $loudness, $bass and $beat read the input a second time, which a pipe does not allow; name a file",
             input->name);
    if (input->kind == InputKind::video) reader_ = std::make_unique<av::SoundReader>(input->path, options.cancelled);
    if (!reader_ || !reader_->has_sound())
        options.notify(source.path + ": has no sound that can be decoded, so $loudness, $bass and $beat stay 0");
}

SoundMeter::~SoundMeter() = default;

void SoundMeter::listen_to(std::int64_t hop) {
    while (reader_ && std::ssize(hops_) <= hop + 1) {
        const std::optional<av::SoundReader::Block> block = reader_->read();
        if (!block) return reader_.reset();
        const double share = 1 / (1 + block->rate / (2 * std::numbers::pi * bass_hertz));
        // Sound whose timestamps step back must not change what has been measured.
        const double earliest = std::max(static_cast<double>(std::ssize(hops_)) - 1, 0.0);
        for (std::size_t index = 0; index < block->samples.size(); ++index) {
            const double sample = block->samples[index];
            low_ += share * (sample - low_);
            lower_ += share * (low_ - lower_);
            const double place = (block->start + static_cast<double>(index) / block->rate) * hops_a_second;
            if (place < earliest || place >= most_hops) continue;
            hops_.resize(std::max(hops_.size(), static_cast<std::size_t>(place) + 1));
            Hop& own = hops_[static_cast<std::size_t>(place)];
            own = {own.whole + sample * sample, own.bass + lower_ * lower_, own.samples + 1};
        }
    }
}

double SoundMeter::power(std::int64_t first, std::int64_t last, double Hop::* part) const {
    double sum = 0;
    for (std::int64_t hop = std::max<std::int64_t>(first, 0); hop <= std::min(last, std::ssize(hops_) - 1); ++hop)
        sum += hops_[hop].*part / std::max(hops_[hop].samples, 1);
    return sum / static_cast<double>(last - first + 1);
}

bool SoundMeter::is_onset(std::int64_t hop) const {
    constexpr int past_hops = 30;
    constexpr double least_rise = 2.5;
    constexpr double quietest_power = 1e-5;
    const auto rises = [&](std::int64_t at) {
        return std::ranges::any_of(std::array{&Hop::whole, &Hop::bass}, [&](double Hop::* part) {
            return power(at, at + 1, part) > std::max(least_rise * power(at - past_hops, at - 1, part), quietest_power);
        });
    };
    constexpr int fewest_hops_between = 8;
    for (int back = 1; back <= fewest_hops_between; ++back) {
        if (rises(hop - back)) return false;
    }
    return rises(hop);
}

void SoundMeter::measure(double seconds, Cues& cues) {
    const auto hop =
        static_cast<std::int64_t>(std::clamp(std::floor(seconds * hops_a_second + 0.5), 0.0, 1.0 * most_hops));
    listen_to(hop + level_reach);
    cues.loudness = level_of(power(hop - level_reach, hop + level_reach, &Hop::whole));
    cues.bass = level_of(power(hop - level_reach, hop + level_reach, &Hop::bass));
    // An onset is heard in the hop before it too, so the count starts one later.
    for (int age = 0; age <= beat_hops && cues.beat == 0; ++age) {
        const double left = 1 - std::max(age - 1, 0) / (1.0 * beat_hops);
        if (is_onset(hop - age)) cues.beat = left * left;
    }
}

}  // namespace daub

#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

namespace daub::frei0r {

/// frei0r gives a plug-in only a time. This works out the frame's number, and whether the host has sought.
class HostClock {
public:
    enum class Move { on, again, jump };
    struct Moment {
        std::int64_t number = 0;
        double time = 0;
        Move move = Move::jump;
    };

    /// frei0r's times are seconds, but many releases of FFmpeg give milliseconds.
    explicit HostClock(bool may_be_milliseconds) : unit_(may_be_milliseconds ? 1000 : 1) {}

    /// FFmpeg 7 loses a frame's time when it has to take the padding off its rows.
    static bool is_time(double given) { return std::abs(given) < latest; }

    Moment advance(double given) {
        if (!is_time(given)) given = last_ ? last_given_ + unit_ / guessed_rate : 0;
        if (last_ && !knows_unit_ && given > last_given_) {
            knows_unit_ = true;
            if (given - last_given_ <= shortest_milliseconds) unit_ = 1;
            last_->time = seconds(last_given_);
        }
        last_given_ = given;
        Moment now{.time = seconds(given)};
        std::erase_if(rates_, [&](double rate) {
            return std::abs(now.time - std::round(now.time * rate) / rate) > rounding_of_timestamps;
        });
        const double step = last_ ? now.time - last_->time : -1;
        // With no steady rate, frames are only counted.
        now.number = !rates_.empty() ? std::llround(now.time * rates_.front())
                     : last_         ? last_->number + (step == 0 ? 0 : 1)
                                     : 0;
        const bool is_near = step <= longest_step || (!rates_.empty() && now.number - last_->number == 1);
        now.move = step == 0 ? Move::again : step > 0 && is_near ? Move::on : Move::jump;
        last_ = now;
        return now;
    }

private:
    static constexpr double guessed_rate = 24;
    static constexpr double latest = 1e10;
    static constexpr double shortest_milliseconds = 2;
    static constexpr double rounding_of_timestamps = 6e-4;
    /// Hosts drop frames, and share them among instances.
    static constexpr double longest_step = 0.5;

    /// Takes away the host's rounding, since every usual rate has a whole number of these ticks in a frame.
    [[nodiscard]] double seconds(double given) const {
        constexpr double ticks_a_second = 705'600'000;
        return std::round(given / unit_ * ticks_a_second) / ticks_a_second;
    }

    double unit_;
    bool knows_unit_ = false;
    double last_given_ = 0;
    std::optional<Moment> last_;
    /// Those on whose grid all times so far have lain. The first is taken.
    std::vector<double> rates_{1,  2,  4,           5,  6,  8,  10,          12, 15,  20,  24,  24e3 / 1001,
                               25, 30, 30e3 / 1001, 48, 50, 60, 60e3 / 1001, 90, 100, 120, 144, 240};
};

}  // namespace daub::frei0r

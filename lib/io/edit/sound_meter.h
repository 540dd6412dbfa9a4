#pragma once

#include <memory>
#include <vector>

#include "io/source.h"

namespace daub {

namespace av {
class SoundReader;
}

/// Measures an input's sound for `$loudness`, `$bass` and `$beat`. It always listens from the start, so that a frame
/// has the same values whichever others are rendered. docs/editing.md gives the formulas.
class SoundMeter {
public:
    /// Says so if the input has no sound.
    SoundMeter(const SourceInfo& source, const SourceOptions& options);
    ~SoundMeter();
    SoundMeter(const SoundMeter&) = delete;
    SoundMeter& operator=(const SoundMeter&) = delete;

    /// `seconds` are on the clock of the input's timestamps.
    void measure(double seconds, Cues& cues);

private:
    /// The sums of squares over a hundredth of a second.
    struct Hop {
        double whole = 0;
        double bass = 0;
        int samples = 0;
    };

    void listen_to(std::int64_t hop);
    /// The mean square over some hops, of which those outside the sound are silent.
    [[nodiscard]] double power(std::int64_t first, std::int64_t last, double Hop::* part) const;
    [[nodiscard]] bool is_onset(std::int64_t hop) const;

    std::unique_ptr<av::SoundReader> reader_;  ///< null once it has ended
    std::vector<Hop> hops_;
    double low_ = 0;  ///< the two stages of the filter for the bass
    double lower_ = 0;
};

}  // namespace daub

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tools/compare/feed.h"
#include "tools/compare/perception.h"

namespace daub {

/// With none given, frames must be equal. Otherwise every one that is given must hold, in every frame.
struct Thresholds {
    std::optional<double> max_difference;  ///< of a sample, on a scale from 0 to 1
    std::optional<double> max_share;       ///< of the pixels that differ by more than that
    std::optional<double> min_psnr;
    std::optional<double> min_ssim;
    std::optional<double> max_flip;
    /// Of a sample, as a share of the first side's value. One within this or within `max_difference` passes.
    std::optional<double> max_relative;

    [[nodiscard]] bool are_perceptual() const { return min_ssim || max_flip; }
    [[nodiscard]] bool limit_samples() const { return max_difference || max_relative || max_share; }
    [[nodiscard]] bool any() const { return limit_samples() || min_psnr || are_perceptual(); }
};

struct Measures {
    double max_difference = 0;
    double share = 0;
    double psnr = 0;  ///< infinite for equal frames
    std::optional<double> ssim;
    std::optional<double> flip;
    std::optional<double> max_relative;    ///< if it has a threshold; of the samples beyond `max_difference`
    std::int64_t ignored_pixels = 0;       ///< in ignored areas
    std::int64_t ignored_differences = 0;  ///< those of them that differ
    std::int64_t antialiased_pixels = 0;
    bool is_hdr = false;  ///< the frames are floats, so `flip` is HDR-FLIP
};

struct FrameVerdict {
    std::int64_t frame = 0;
    std::string failure;               ///< empty if it passes
    std::optional<Measures> measures;  ///< unless the frames cannot be measured against each other
    bool is_fault_of_ignore = false;   ///< the ignored areas do not fit, whatever the frames hold

    [[nodiscard]] bool is_equal() const { return failure.empty() && (!measures || measures->max_difference == 0); }
    [[nodiscard]] bool has_ignored_differences() const {
        return measures && measures->ignored_differences + measures->antialiased_pixels > 0;
    }
};

/// Compares pairs of frames. For one thread at a time.
class Differ {
public:
    /// `measures_all` adds SSIM and FLIP even where no threshold needs them.
    Differ(const Thresholds& thresholds, bool measures_all, int threads, Ignored ignored = {})
        : thresholds_(thresholds), measures_all_(measures_all), ignored_(std::move(ignored)), perception_(threads) {}

    FrameVerdict compare(std::int64_t frame, const Specimen& a, const Specimen& b);

    // For the pair that was compared last, if it was measured and differs.
    void add_perception(const Specimen& a, const Specimen& b, Measures& measures);
    /// 8-bit RGB: FLIP's error from black through purple to yellow, in which any difference at all shows.
    Picture heat_map(const Specimen& a, const Specimen& b);
    Picture show(const Specimen& specimen) { return perception_.show(specimen.frame, {}, shown_stops()); }
    /// The exposure of `show`.
    [[nodiscard]] int shown_stops() const { return judgement_ ? judgement_->telling_stops : 0; }
    [[nodiscard]] Picture ignored_map() const { return draw_ignored(uses_, size_); }
    /// The ignored areas that cover none of it.
    [[nodiscard]] const std::vector<std::string>& idle_areas() const { return areas_.outside; }

private:
    Measures measure(const Specimen& a, const Specimen& b);
    Measures tally(const Specimen& a, const Specimen& b);
    /// Upright RGB floats: light if both sides are, and otherwise what a display shows.
    Picture as_floats(const Specimen& specimen, bool is_light);
    [[nodiscard]] std::string breach(const Measures& measures) const;

    Thresholds thresholds_;
    bool measures_all_;
    Ignored ignored_;
    Perception perception_;
    PlacedAreas areas_;
    PixelUses uses_;
    Size size_;
    std::vector<float> differences_;  ///< the largest in each pixel
    std::optional<Perception::Judgement> judgement_;
};

}  // namespace daub

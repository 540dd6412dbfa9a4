#pragma once

#include <optional>
#include <vector>

#include "tools/compare/difference.h"

namespace daub {

/// Adds up the differences between the planes of two frames.
class Tally {
public:
    /// `uses` must outlive it. `slack` is what converting the frames may have changed.
    Tally(Size size, const Thresholds& thresholds, const PixelUses& uses, double slack);

    /// The pictures have one format and size. They are stretched over the frame, unless `corner` says where they lie.
    void add(const Picture& a, const Picture& b, std::optional<Corner> corner = std::nullopt);

    [[nodiscard]] bool has_difference() const { return squares_ > 0; }
    [[nodiscard]] Measures measures() const;
    /// The largest in each pixel, whether it is counted or not.
    [[nodiscard]] const std::vector<float>& differences() const { return differences_; }

private:
    template <class Sample>
    void add_plane(const Picture& a, const Picture& b, int plane, std::optional<Corner> corner);
    void add_sample(const Rectangle& pixels, double reference, double difference);

    Size size_;
    const Thresholds& thresholds_;
    const PixelUses& uses_;
    double slack_;
    std::vector<float> differences_;
    std::vector<bool> is_over_;
    double squares_ = 0;
    double samples_ = 0;
    float largest_ = 0;
    double largest_relative_ = 0;
};

}  // namespace daub

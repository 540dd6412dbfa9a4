#pragma once

#include "tools/compare/comparison.h"

namespace daub {

/// Keeps a report's pictures few enough for a browser to open. Tests that pass cannot use up the failures' share.
class PictureBudget {
public:
    /// For the next test.
    [[nodiscard]] CompareOptions limit(CompareOptions options) const {
        options.keeps_pictures = options.keeps_pictures && failed_bytes_ < most_failed_bytes;
        options.illustrates_passes = passes_ < most_passes && passed_bytes_ < most_passed_bytes;
        return options;
    }

    void count(const ClipVerdict& verdict) {
        if (!verdict.evidence) return;
        const Evidence& shown = *verdict.evidence;
        const bool passed = verdict.passes() && verdict.accepted.empty();
        (passed ? passed_bytes_ : failed_bytes_) +=
            shown.first.size() + shown.second.size() + shown.heat_map.size() + shown.ignored.size();
        if (passed) ++passes_;
    }

private:
    static constexpr std::size_t most_failed_bytes = std::size_t{96} << 20;
    static constexpr std::size_t most_passed_bytes = std::size_t{32} << 20;
    static constexpr int most_passes = 16;

    std::size_t failed_bytes_ = 0;
    std::size_t passed_bytes_ = 0;
    int passes_ = 0;
};

}  // namespace daub

#pragma once

#include <map>

#include "job/options/request.h"

namespace daub::cli {

/// Whole lines for a scheduler to read, each flushed as it is printed. Several inputs may be under way.
class ProgressLines {
public:
    /// They go to standard error if standard output carries something else.
    ProgressLines(ProgressStyle style, std::size_t inputs, bool output_is_free)
        : style_(style), inputs_(inputs), output_is_free_(output_is_free) {}

    void update(std::size_t input, const Progress& progress);
    /// One that has failed does not count as done.
    void finish(std::size_t input, bool is_whole);

private:
    struct UnderWay {
        Progress latest;
        double share = 0;
        double printed_at = 0;
    };

    void emit(std::size_t input);

    ProgressStyle style_;
    std::size_t inputs_;
    bool output_is_free_;
    std::size_t inputs_done_ = 0;
    std::map<std::size_t, UnderWay> under_way_;
    int printed_percent_ = -1;
};

}  // namespace daub::cli

#pragma once

#include "io/input.h"

namespace daub {

/// A second reader of the whole input, whatever range or rate is rendered. It counts positions from 0: a video's
/// stored frames, or a sequence's files.
class ClipReader {
public:
    /// `purpose` is for the error about a pipe.
    ClipReader(const SourceInfo& main, const SourceOptions& options, std::string_view purpose = "tracking");

    /// Says that only every so many positions will be asked for, so that the others need not be read.
    void set_stride(int stride);

    /// Nothing past the end. Reading on is cheap; anything else seeks.
    std::optional<Frame> read(std::int64_t position);

    /// Of a frame of the main source. A gap in a sequence counts as the file before it.
    [[nodiscard]] std::int64_t position_of(std::int64_t number) const;
    [[nodiscard]] std::int64_t number_at(std::int64_t position) const;

    // Nothing if the input has no such frame.
    std::optional<std::int64_t> find_frame(std::int64_t number);
    std::optional<std::int64_t> find_time(double seconds);

    /// Such as "frames 0 to 239".
    [[nodiscard]] std::string extent() const;
    /// Upright, of the input's first frame.
    [[nodiscard]] Size size() const { return size_; }
    [[nodiscard]] double frame_rate() const { return 1.0 * rate_.num / rate_.den; }
    /// Names the input's content and all that decides how it is read.
    [[nodiscard]] std::string identity() const;

private:
    bool open_at(std::int64_t position);

    std::shared_ptr<const Input> input_;
    SourceOptions options_;
    std::vector<std::int64_t> numbers_;  ///< of a sequence
    int stride_ = 1;
    Size size_;
    Rational rate_;
    std::unique_ptr<Source> source_;
    std::optional<Frame> last_;
};

}  // namespace daub

#pragma once

#include <map>

#include "job/job.h"

namespace daub {

/// Where the mattes are over time, smoothed as a camera operator would follow them. It looks at them eight times a
/// second through a second reader, so a place does not depend on which frames are rendered.
class MattePath {
public:
    /// `source` is the input as it is before any crop.
    MattePath(const SourceInfo& source, const SourceOptions& options);

    /// As shares of the width and the height. `number` is that of a stored frame.
    std::array<double, 2> place_at(std::int64_t number);

private:
    struct Sighting {
        std::array<double, 2> place{};
        double weight = 0;  ///< 0 if the mattes are empty
    };

    Sighting sighting(std::int64_t index);
    Sighting look_at_next();
    void open_at(std::int64_t index);
    /// The weighted mean within so many seconds. Its weight is 1 if the mattes were in sight all that time.
    Sighting mean_near(std::int64_t number, double seconds);

    std::shared_ptr<const Input> input_;
    SourceOptions options_;
    std::shared_ptr<const Program> program_;
    Size size_;
    double rate_ = 0;
    std::int64_t first_ = 0;  ///< the input's first and last frames
    std::int64_t last_ = 0;
    std::int64_t stride_ = 1;
    std::unique_ptr<Source> source_;
    std::unique_ptr<Renderer> renderer_;
    std::int64_t next_ = -1;
    std::map<std::int64_t, Sighting> sightings_;
};

}  // namespace daub

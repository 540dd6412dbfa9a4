#pragma once

#include "io/input.h"

namespace daub {

/// The same options, with their `times` turned into the `frames` that are shown during those.
SourceOptions with_times_as_frames(const std::shared_ptr<const Input>& input, SourceOptions options);

/// The `Frame::time` of the input's first frame, which is above 0 for a sequence that starts at a later number.
double first_time(const SourceInfo& source);

}  // namespace daub

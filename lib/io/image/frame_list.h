#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/image/image_reader.h"
#include "io/input.h"

namespace daub {

/// The frames that a sequence will give, once its files have been checked.
struct FrameList {
    std::map<std::int64_t, std::string> files;  ///< all that are not known to be bad, in the range or not
    std::vector<std::int64_t> numbers;          ///< one without a file holds an earlier frame
    Size size;
};

/// Reads the header of each file in the range, so that a gap, a stub or a frame of another size is found before any
/// work is done. They are an input error, or a notice, as `options.missing` says. `files` is not empty.
FrameList check_frames(const std::string& name, std::map<std::int64_t, std::string> files, const SourceOptions& options,
                       ImageReader& reader);

/// The same for a sequence that is not about to be read, so with no notices.
FrameList check_quietly(const Input& input, SourceOptions options);

/// Throws what a run of all of `options.frames` would, if these frames differ in size. Shards that each saw only one
/// size would not notice.
void check_same_size(const Input& input, const SourceOptions& options, const std::vector<std::int64_t>& numbers);

}  // namespace daub

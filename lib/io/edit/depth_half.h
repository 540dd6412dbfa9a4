#pragma once

#include "io/source.h"

namespace daub {

/// Splits each picture of a source that has `options.depth_half`. Its frames are the colour half, and hold the other as
/// their depth pass, in no coding yet.
std::unique_ptr<Source> with_depth_half(std::unique_ptr<Source> source, const SourceOptions& options);

/// What the depth half of an input means, and a sentence that says so. The kind is guessed unless `--pass` gives it.
std::pair<PassCoding, std::string> depth_half_coding(const SourceInfo& source, const SourceOptions& options);

}  // namespace daub

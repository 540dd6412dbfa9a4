#pragma once

#include <string>

#include "core/frame_range.h"

namespace daub {

/// Removes the temporary files that killed runs have left of this output, or of these frames of a sequence.
void remove_stale_parts(const std::string& output, const FrameRange& frames);

}  // namespace daub

#pragma once

#include <string>
#include <vector>

#include "tools/compare/comparison.h"

namespace daub {

/// Makes the images of the pattern `goldens` equal to those of `results`, within `frames`. Files that hold the same
/// picture are left alone. Returns a line for each file added, changed or removed.
std::vector<std::string> replace_frames(const std::string& goldens, const std::string& results,
                                        const FrameRange& frames, int threads);

/// Removes the files of a pattern within `frames`, and returns a line for each.
std::vector<std::string> remove_frames(const std::string& pattern, const FrameRange& frames);

/// Replaces a failed comparison's first side with its second, or notes why it cannot.
void accept_second(ClipVerdict& verdict, const CompareOptions& options);

/// Whether the test fails because --ignore leaves nothing to compare, which no new golden can cure.
bool is_fault_of_ignore(const ClipVerdict& verdict);

}  // namespace daub

#pragma once

#include "io/source.h"

namespace daub {

/// How many of a job's frames its device overlaps: the `wanted` number, as far as the clip's length and a share of
/// memory for their pictures allow. `size` is the working size.
int frames_at_once(int wanted, const SourceInfo& source, Size size);

}  // namespace daub

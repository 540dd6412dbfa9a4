#pragma once

#include "core/size.h"

namespace daub {

/// What `--size` makes of an input: a side that is 0 follows its shape.
Size output_size(Size wanted, Size input);

}  // namespace daub

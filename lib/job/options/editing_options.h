#pragma once

#include "job/options/option.h"

namespace daub {

/// Which part of the picture is rendered.
OptionGroup framing_options();

/// Where, when and how strongly each style is seen.
OptionGroup timeline_options();

}  // namespace daub

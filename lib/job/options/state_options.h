#pragma once

#include "job/options/option.h"

namespace daub {

OptionGroup state_options();

}  // namespace daub

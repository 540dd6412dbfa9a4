#pragma once

#include "engine/device/gpu/estimates.h"

namespace daub {

/// Runs that grow one launch at a time end up with small shares and wide rims. Where neighbouring groups work on large
/// pictures, this tries every place for the cuts between them. Groups are in the order in which they run.
std::vector<Group> recut(const Estimator& estimator, std::vector<Group> groups);

}  // namespace daub

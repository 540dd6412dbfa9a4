#pragma once

#include <functional>
#include <memory>
#include <string>

#include "job/job.h"

namespace daub {

/// The serial part of a farm's work: turns a folder's analyses into checkpoints, each from the one before, and removes
/// them. Any number of processes on any machines may do so in one folder at once.
///
/// An analysis that cannot be used gets a notice and no error, since a piece can still replay from an earlier frame.
struct Carry {
    std::string folder;
    std::function<std::shared_ptr<Device>()> open_device;   ///< called only if there is work to do
    std::function<void(std::int64_t frame)> on_checkpoint;  ///< told of each as soon as it can be loaded
    JobControl control;
};

/// Goes on from the analysis that ends with `frame`, or else the next, for as long as analyses follow each other and
/// no other process is at work on them. Never waits.
void carry_from(const Carry& carry, std::int64_t frame);

/// Makes the checkpoint of `frame` if it is missing, and waits for any other process that is on its way there.
/// Returns whether it now exists.
bool carry_to(const Carry& carry, std::int64_t frame);

}  // namespace daub

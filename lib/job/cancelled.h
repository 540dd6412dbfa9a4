#pragma once

#include <stdexcept>

namespace daub {

/// Thrown by work that was asked to stop before its end.
class Cancelled : public std::runtime_error {
public:
    Cancelled() : std::runtime_error("the job was cancelled") {}
};

}  // namespace daub

#pragma once

#include "engine/device/cpu/kernel_table.h"
#include "engine/device/device.h"
#include "engine/frame/state.h"
#include "engine/frame/tape.h"

namespace daub {

/// Takes the carried items of a state through the tapes of later frames.
class TapePlayer {
public:
    explicit TapePlayer(std::shared_ptr<Device> device);

    void load(const Snapshot& snapshot);
    /// Throws an input error if the tape does not fit the state, or names a kernel that this build lacks.
    void play(const Tape& tape);
    /// The items that the last tape kept.
    [[nodiscard]] Snapshot save();

private:
    int add(const Tape::Resource& resource);
    void submit();

    std::shared_ptr<Device> device_;
    std::unique_ptr<Queue> queue_;
    KernelTable kernels_ = kernel_table("scalar");  ///< for names that outlive a tape
    Graph graph_;
    TemporalState state_;
};

}  // namespace daub

#pragma once

#include <memory>

#include "core/frame.h"
#include "engine/device/devices.h"
#include "tools/compare/ignored.h"

namespace daub {

class Queue;

/// Whether both hold linear floats, whose light may be far above white.
bool are_light(const Frame& a, const Frame& b);

/// Turns frames of any format into what a display shows, and judges them as a viewer would. For one thread at a time.
class Perception {
public:
    explicit Perception(int threads);
    ~Perception();
    Perception(const Perception&) = delete;
    Perception& operator=(const Perception&) = delete;

    /// Upright and display-encoded, after the light is changed by so many stops.
    Picture show(const Frame& frame, const PixelFormat& format, int stops = 0);
    /// Upright, as linear BT.709 floats, and with alpha if the frame has it.
    Picture light(const Frame& frame);

    struct Judgement {
        double ssim = 1;
        double flip = 0;
        Picture flip_map;  ///< grey floats
        /// The exposure at which SSIM is lowest. Below 0 when what differs is brighter than white.
        int telling_stops = 0;
    };
    /// The frames have one upright size. Alpha plays no part, nor do the pixels that `uses` does not count. Two float
    /// frames are judged at several exposures, by HDR-FLIP.
    Judgement judge(const Frame& a, const Frame& b, const PixelUses& uses = {});

private:
    Judgement judge_light(const Picture& a, const Picture& b, const PixelUses& uses);

    std::shared_ptr<Device> device_;
    std::unique_ptr<Queue> queue_;
};

}  // namespace daub

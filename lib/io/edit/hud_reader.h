#pragma once

#include "engine/hud/finder.h"
#include "io/track/clip_reader.h"

namespace daub {

/// Finds the HUD of each frame that it is shown, through a second reader of the input that runs a few seconds ahead.
class HudReader {
public:
    HudReader(const SourceInfo& info, const SourceOptions& options);
    HudReader(const HudReader&) = delete;
    HudReader& operator=(const HudReader&) = delete;

    void add_to(SideInputs& side, const Frame& frame);

private:
    std::string path_;
    Notify notify_;
    ClipReader clip_;
    hud::Finder finder_;
    bool could_tell_ = true;  ///< in the last frame that was rendered
    int notices_ = 0;
};

}  // namespace daub

#pragma once

#include <set>

#include "engine/frame/state.h"
#include "engine/frame/tape.h"

namespace daub {

/// Follows a renderer that was started in mid-clip, and knows which items of its state are not those of a whole run.
/// An item that depends only on the last frame or two, such as the flow's pyramid, soon is. The others are carried.
class TapeCutter {
public:
    using Items = std::map<std::string, Kept>;

    /// Call once a frame is recorded. With a `tape`, the graph is made to fill it in by the time it is complete.
    void follow(Graph& graph, const Items& before, const Items& after, Tape* tape);

    [[nodiscard]] const std::set<std::string>& carried() const { return carried_; }

private:
    std::set<std::string> carried_;
    bool has_begun_ = false;
    PicturePool pool_;
};

}  // namespace daub

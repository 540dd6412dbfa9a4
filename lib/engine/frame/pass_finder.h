#pragma once

#include "engine/frame/cuts.h"
#include "engine/frame/flow.h"
#include "engine/frame/mattes.h"
#include "engine/frame/scene_frame.h"
#include "engine/picture/unpack.h"

namespace daub {

struct FoundPasses {
    PerPass<Texture> passes;
    Flow flow;
    Mattes mattes;
};

/// Decides where a frame's passes come from: when flow is estimated, when cuts are looked for, and what the matte is.
class PassFinder {
public:
    /// Only a program that `remembers` has state for a cut to clear.
    PassFinder(const PassNeeds& needs, Cuts cuts, bool remembers)
        : needs_(needs), cuts_(std::move(cuts)), remembers_(remembers) {}

    /// Whether the user has said that a new scene starts here.
    [[nodiscard]] bool is_listed_cut(std::int64_t frame) const { return cuts_.listed && cuts_.listed->contains(frame); }

    /// `scene` may be null, and `hud` nothing.
    FoundPasses find(Graph& graph, const Unpacked& input, const SideInputs& side, SceneFrame* scene,
                     const TemporalState& before, TemporalState& after, double elapsed, Texture hud) const;

private:
    PassNeeds needs_;
    Cuts cuts_;
    bool remembers_;
};

}  // namespace daub

#include "engine/frame/pass_finder.h"

#include <algorithm>

#include "engine/frame/movement.h"
#include "engine/frame/surfaces.h"
#include "engine/ops/fill_holes.h"

namespace daub {

FoundPasses PassFinder::find(Graph& graph, const Unpacked& input, const SideInputs& side, SceneFrame* scene,
                             const TemporalState& before, TemporalState& after, double elapsed, Texture hud) const {
    using enum PassName;
    const Image& source = input.display;
    FoundPasses found{.passes = unpack_passes(graph, side, source.color.size)};
    PerPass<Texture>& passes = found.passes;
    scene != nullptr ? scene->supply(passes) : derive_passes(graph, side, passes);

    const bool reads_matte = needs_.passes[matte] != Need::none;
    const bool guesses = reads_matte && needs_.guesses_matte && side.mattes.empty();
    const bool mattes_motion =
        guesses || (reads_matte && std::ranges::count(side.mattes, Matte::Kind::motion, &Matte::kind) > 0);
    const bool estimates = !passes[motion] && (mattes_motion || needs_.passes[motion] != Need::none);
    if (estimates || (cuts_.detect && remembers_)) {
        graph.set_label("flow");
        Memory memory(graph, before, after, "flow", {});
        found.flow =
            estimate_flow(graph, source.color, input.halves, memory, {.motion = estimates, .cut = cuts_.detect});
        if (estimates) passes[motion] = found.flow.motion;
        graph.set_label("unpack");
    }

    Mattes& mattes = found.mattes =
        make_mattes(graph, side, source, passes, scene != nullptr ? scene->ids() : Texture{}, hud);
    if (guesses) {
        mattes.all = motion_matte(graph, side, passes);
        mattes.is_guessed = true;
        mattes.is_estimated = estimates && !passes[depth];
    }
    if (guesses && mattes.is_estimated) {
        Memory memory(graph, before, after, "guess", found.flow.cut);
        mattes.all = likely_characters(graph, mattes.all, passes[motion], remembers_ ? &memory : nullptr, elapsed);
    }
    passes[matte] = mattes.all && side.inverts_matte ? ramp(graph, mattes.all, -1, 1) : mattes.all;
    if (scene != nullptr) scene->matte = passes[matte];
    return found;
}

}  // namespace daub

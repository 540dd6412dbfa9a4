#include "job/options/state_options.h"

#include "job/options/fields.h"

namespace daub {
namespace {

using namespace fields;

Json show_cuts(const Cuts& cuts) {
    if (cuts.listed) return to_string(*cuts.listed);
    return cuts.detect ? "auto" : "none";
}

}  // namespace

OptionGroup state_options() {
    return {
        Topic::state,
        "Styles that remember earlier frames",
        {{.names = "--save-state",
          .value = "FILE",
          .help = "Write a checkpoint after the last frame; a pattern writes one after each frame",
          .effect = Effect::none,
          .access = text(DAUB_FIELD(job.state.save)),
          .farm = InFarm::refused},
         {.names = "--load-state",
          .value = "FILE",
          .help = "Go on from a checkpoint, not by replay; a pattern takes the latest that fits",
          .effect = Effect::none,
          .access = text(DAUB_FIELD(job.state.load)),
          .farm = InFarm::refused},
         {.names = "--analyse",
          .value = "FOLDER",
          .help = "Render nothing, and leave in this folder what 'daub carry' needs to take the state through --frames",
          .effect = Effect::none,
          .access = text(DAUB_FIELD(job.state.analysis)),
          .key = unreported,
          .farm = InFarm::refused},
         {.names = "--expect-file",
          .value = "DIGEST=PATH",
          .help = "Stop if this file has been edited; a farm's plan gives it to its tasks",
          .effect = Effect::none,
          .access = assignments(DAUB_FIELD(job.expected_files), "DIGEST=PATH"),
          .key = unreported},
         {.names = "--warmup",
          .value = "N",
          .help = "Replay only N frames before --frames; faster, but approximate",
          .effect = Effect::pixels,
          .access = integer(DAUB_FIELD(job.state.warmup), 0, 10000)},
         {.names = "--cuts",
          .value = "auto|none|FRAMES",
          .help = "Where new scenes start and state is reset (default: auto)",
          .effect = Effect::pixels,
          .access = parsed(DAUB_FIELD(job.state.cuts), parse_cuts, show_cuts),
          .key = unreported}}};
}

}  // namespace daub

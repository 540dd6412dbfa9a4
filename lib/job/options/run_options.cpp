#include <algorithm>
#include <limits>

#include "job/options/checking_options.h"
#include "job/options/delivery_options.h"
#include "job/options/device_options.h"
#include "job/options/editing_options.h"
#include "job/options/fields.h"
#include "job/options/output_options.h"
#include "job/options/released_records.h"
#include "job/options/review_options.h"
#include "job/options/state_options.h"

namespace daub {
namespace {

using namespace fields;

Json show_shard(const std::optional<Shard>& shard) {
    return shard ? Json(fmt::format("{}/{}", shard->index, shard->count)) : Json();
}

/// The timeline's options belong to the style before them.
Access styles_access() {
    Access access = texts(DAUB_FIELD(program.styles));
    // A folder of tabs is recorded by its name, which must not depend on how it was typed.
    access.take = [take = access.take](RunRequest& request, const std::string& given) {
        take(request, given);
        std::string& style = request.program.styles.back();
        if (const auto last = style.find_last_not_of('/'); last != std::string::npos && style.ends_with('/'))
            style = (style.find('/') > last ? "./" : "") + style.substr(0, last + 1);
    };
    access.is_in_order = true;
    return access;
}

/// How a run goes about its work, none of which changes a pixel.
std::vector<RunOption> conduct_options() {
    return {{.names = "--overwrite",
             .help = "Replace outputs that exist",
             .effect = Effect::none,
             .access = flag(DAUB_FIELD(job.sink.overwrite)),
             .farm = InFarm::planned},
            {.names = "--skip-existing",
             .help = "Keep outputs and frames that exist, and make the rest",
             .effect = Effect::none,
             .access = flag(DAUB_FIELD(job.sink.skip_existing)),
             .farm = InFarm::planned},
            {.names = "--watch",
             .help = "Render again whenever a chain, shader, texture or parameter file is saved",
             .effect = Effect::none,
             .access = flag(DAUB_FIELD(watch)),
             .key = unreported,
             .farm = InFarm::refused},
            {.names = "--track-only",
             .help = "Track the mattes into the cache for later runs, and render nothing",
             .effect = Effect::none,
             .access = flag(DAUB_FIELD(job.tracks_only)),
             .key = unreported,
             .farm = InFarm::refused},
            {.names = "--shard",
             .value = "I/N",
             .help = "Render only the Ith of N runs of frames, from 1",
             .effect = Effect::none,
             .access = parsed(DAUB_FIELD(job.shard), parse_shard, show_shard),
             .farm = InFarm::refused},
            {.names = "--progress",
             .help = "auto shows a bar on a terminal only; the last three print lines",
             .effect = Effect::none,
             .access = choice(DAUB_FIELD(progress), {{"auto", ProgressStyle::automatic},
                                                     {"bar", ProgressStyle::bar},
                                                     {"none", ProgressStyle::none},
                                                     {"json", ProgressStyle::json},
                                                     {"openjd", ProgressStyle::openjd},
                                                     {"alfred", ProgressStyle::alfred}}),
             .key = unreported,
             .farm = InFarm::planned}};
}

OptionGroup general_options() {
    OptionGroup group{
        Topic::general,
        "Options",
        {{.names = "INPUT",
          .help = "Videos, images, sequences (shot.%04d.exr, ####, @@@@, $F4), folders, or - for standard input",
          .effect = Effect::pixels,
          .access = texts(DAUB_FIELD(inputs)),
          .required = true,
          .key = unreported,
          .farm = InFarm::planned},
         {.names = "-s,--style",
          .value = "STYLE",
          .help = "A name from 'daub styles', a .chain file, or a Shadertoy, ISF or RetroArch shader; repeat it to "
                  "stack styles",
          .effect = Effect::pixels,
          .access = styles_access(),
          .required = true,
          .names_files = true,
          .key = "styles",
          .record = {.name = "style"}},
         {.names = "-o,--output",
          .value = "OUTPUT",
          .help = "A video, an image, a sequence, a folder, - (Y4M on standard output) or null",
          .effect = Effect::none,
          .access = text(DAUB_FIELD(job.output)),
          .key = unreported,
          .farm = InFarm::planned},
         {.names = "--format",
          .value = "EXT",
          .help = "The type of the files in an output folder (default: as each input)",
          .effect = Effect::none,
          .access = text(DAUB_FIELD(format)),
          .farm = InFarm::refused},
         {.names = "--recursive",
          .help = "Take a folder's subfolders too, and mirror them in the output folder and among the goldens",
          .effect = Effect::none,
          .access = flag(DAUB_FIELD(recursive)),
          .key = unreported,
          .farm = InFarm::refused},
         {.names = "--jobs",
          .value = "FILE.json",
          .help = "Run the jobs in this file, in place of INPUT; other options given here apply to each",
          .effect = Effect::none,
          .access = text(DAUB_FIELD(job_file)),
          .key = unreported,
          .farm = InFarm::refused},
         {.names = "--select",
          .value = "GLOB",
          .help = "Run only the jobs of --jobs whose names match, such as 'boss-*'; may repeat",
          .effect = Effect::none,
          .access = texts(DAUB_FIELD(selected_jobs)),
          .key = unreported,
          .farm = InFarm::refused},
         {.names = "--set",
          .value = "NAME=VALUE",
          .help = "Set a style's param ('daub styles NAME' lists them); may repeat",
          .effect = Effect::pixels,
          .access = assignments(DAUB_FIELD(program.sets), "NAME=VALUE"),
          .record = {.text = released::sets_text}},
         {.names = "--params",
          .value = "FILE.json",
          .help = "Values and keyframed tracks for params; may repeat",
          .effect = Effect::pixels,
          .access = texts(DAUB_FIELD(program.params_files)),
          .key = unreported},
         {.names = "--quality",
          .help = "Lower levels leave out passes and take fewer samples (default: high)",
          .effect = Effect::pixels,
          .access = choice(DAUB_FIELD(program.quality),
                           {{"low", Quality::low}, {"mid", Quality::mid}, {"high", Quality::high}})},
         {.names = "--seed",
          .value = "N",
          .help = "Seed of the grain, strokes and scratches (default: 0)",
          .effect = Effect::pixels,
          .access = integer(DAUB_FIELD(job.seed), 0, std::numeric_limits<std::uint32_t>::max())}}};
    std::ranges::move(conduct_options(), std::back_inserter(group.options));
    return group;
}

}  // namespace

const OptionTable& run_options() {
    static const OptionTable table = [] {
        OptionTable groups = input_options();
        groups.insert(groups.end(), {general_options(), output_options(), delivery_options(), state_options(),
                                     device_options(), inspection_options(), golden_options(), review_options(),
                                     framing_options(), timeline_options()});
        std::ranges::sort(groups, {}, &OptionGroup::topic);
        return groups;
    }();
    return table;
}

const RunOption* find_run_option(std::string_view flag) {
    for (const OptionGroup& group : run_options()) {
        for (const RunOption& option : group.options) {
            if (option.flag() == flag) return &option;
        }
    }
    return nullptr;
}

}  // namespace daub

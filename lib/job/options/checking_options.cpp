#include "job/options/checking_options.h"

#include "job/options/fields.h"

namespace daub {
namespace {

using namespace fields;

Access dumps_access() {
    Access access = texts(DAUB_FIELD(job.dump_paths));
    access.take = [](RunRequest& request, const std::string& given) {
        auto [texture, path] = parse_assignment(given, "TEXTURE=PATH");
        request.program.dumps.push_back(std::move(texture));
        request.job.dump_paths.push_back(std::move(path));
    };
    return access;
}

}  // namespace

OptionGroup inspection_options() {
    return {Topic::inspection,
            "Inspection",
            {{.names = "--hashes",
              .value = "FILE",
              .help = "Write 'FRAME HASH' for each frame before compression; - prints them",
              .effect = Effect::none,
              .access = text(DAUB_FIELD(job.hashes_path)),
              .key = unreported,
              .farm = InFarm::planned},
             {.names = "--report",
              .value = "FILE.json",
              .help = "Write the settings, warnings and time per pass; - prints them",
              .effect = Effect::none,
              .access = text(DAUB_FIELD(report_path)),
              .key = unreported,
              .farm = InFarm::refused},
             {.names = "--dump",
              .value = "TEXTURE=PATH",
              .help = "Also write a texture's raw values; may repeat",
              .effect = Effect::none,
              .access = dumps_access(),
              .key = unreported}}};
}

/// The thresholds and reports that go with these are options of `daub compare`, and are declared there.
OptionGroup golden_options() {
    return {
        Topic::golden,
        "Golden images",
        {{.names = "--golden",
          .value = "FOLDER",
          .help = "Check the frames against those kept in this folder; -o may then be left out",
          .effect = Effect::none,
          .access = text(DAUB_FIELD(golden_folder)),
          .key = unreported,
          .farm = InFarm::refused},
         {.names = "--update-golden",
          .help = "Store the frames in the folder of --golden instead of checking them, and list what changed",
          .effect = Effect::none,
          .access = flag(DAUB_FIELD(update_golden)),
          .key = unreported,
          .farm = InFarm::refused},
         {.names = "--golden-format",
          .help = "How goldens are stored (default: as those that exist, or else exr for float pictures and png)",
          .effect = Effect::none,
          .access = choice(DAUB_FIELD(golden_format),
                           {{"auto", GoldenFormat::automatic}, {"png", GoldenFormat::png}, {"exr", GoldenFormat::exr}}),
          .key = unreported,
          .farm = InFarm::refused}}};
}

}  // namespace daub

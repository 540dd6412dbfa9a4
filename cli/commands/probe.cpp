#include <memory>

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/source_info.h"

namespace daub::cli {
namespace {

struct Settings {
    std::string input;
    SourceOptions source;
    bool json = false;
};

void probe(const Settings& settings) {
    SourceOptions options = settings.source;
    options.notify = tell;
    options.threads = available_threads();
    const auto source = open_source(settings.input, options);
    settings.json ? print_json(source_json(source->info())) : print_source(source->info());
}

}  // namespace

Command probe_command() {
    const auto settings = std::make_shared<Settings>();
    return {.name = "probe",
            .summary = "Say what is in an input, and how it will be read",
            .groups = {{"Options",
                        {{.names = "INPUT",
                          .help = "A video, an image, a sequence, a folder that holds one, or - for standard input",
                          .take = into(settings->input),
                          .required = true},
                         json_argument(settings->json)}},
                       input_arguments(settings->source),
                       tag_arguments(settings->source.tags)},
            .examples = {"daub probe gameplay.mp4", "daub probe shot.%04d.exr --missing skip --json"},
            .run = [settings] { probe(*settings); }};
}

}  // namespace daub::cli

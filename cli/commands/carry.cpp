#include "job/farm/carry.h"

#include <memory>

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/signals.h"
#include "job/options/values.h"

namespace daub::cli {
namespace {

struct Settings : RunRequest {
    std::string folder;
    std::optional<std::int64_t> from;
    std::optional<std::int64_t> to;
};

void carry(const Settings& settings) {
    if (settings.from.has_value() == settings.to.has_value())
        fail(Fault::usage, "give either --from FRAME or --to FRAME; see 'daub carry --help'");
    Carry work{.folder = settings.folder,
               .open_device = [&] { return open_device(settings.device); },
               .on_checkpoint = [](std::int64_t frame) { print("{}\n", frame); },
               .control = {.notify = tell}};
    stop_on_signals(work.control);
    if (settings.from) carry_from(work, *settings.from);
    if (settings.to && !carry_to(work, *settings.to)) {
        fail(Fault::input, "{}: the analyses there do not lead to a checkpoint of frame {}; run those that are missing",
             settings.folder, *settings.to);
    }
}

std::function<void(const std::string&)> into_frame(std::optional<std::int64_t>& frame) {
    return [&frame](const std::string& text) { frame = parse_integer(text, -LeadIn::all, LeadIn::all); };
}

}  // namespace

Command carry_command() {
    const auto settings = std::make_shared<Settings>();
    return {
        .name = "carry",
        .summary = "Turn the analyses of a clip's parts into checkpoints, and print the frame of each",
        .groups = {{"Options",
                    {{.names = "FOLDER",
                      .help = "The folder that 'daub run --analyse' wrote to",
                      .take = into(settings->folder),
                      .required = true},
                     {"--from", "FRAME",
                      "Start with the analysis that ends at this frame, and go as far as is possible without waiting",
                      into_frame(settings->from)},
                     {"--to", "FRAME", "Make the checkpoint of this frame, or wait for whoever is making it",
                      into_frame(settings->to)}}},
                   option_arguments(Topic::device, *settings)},
        .examples = {"daub carry job/state --to 499"},
        .run = [settings] { carry(*settings); }};
}

}  // namespace daub::cli

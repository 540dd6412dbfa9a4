#include "cli/run_plan.h"

#include <algorithm>

#include "cli/console.h"
#include "cli/gpu_notices.h"
#include "job/matte_use.h"

namespace daub::cli {
namespace {

void check_outputs(RunSettings& settings) {
    Job& job = settings.job;
    if (job.tracks_only) {
        if ((!job.output.empty() && job.output != "null") || !job.hashes_path.empty() || !job.dump_paths.empty() ||
            !job.state.save.empty())
            fail(Fault::usage, "--track-only renders nothing; leave out -o, --hashes, --dump and --save-state");
        job.output = "null";
    }
    const bool has_goldens = !settings.golden_folder.empty();
    if (users_of_standard_output(settings) > (has_goldens ? 0 : 1))
        fail(Fault::usage,
             "standard output can take only one of -o, --hashes, --dump, --report and --golden; name a file");
    if (!has_goldens) {
        if (job.output.empty()) fail(Fault::usage, "--output is required; see 'daub run --help'");
        if (settings.update_golden || settings.golden_format != GoldenFormat::automatic || settings.verdicts.any())
            fail(Fault::usage,
                 "the options for golden images, such as --each-file and the limits, need a folder of them; add "
                 "--golden FOLDER");
        return;
    }
    if (job.output.empty()) job.output = "null";
    if (job.shard || job.sink.skip_existing)
        fail(Fault::usage, "--golden checks whole runs; use --frames in place of --shard or --skip-existing");
    if (job.output != "null" && (std::ranges::count(settings.inputs, "-") > 0 || !job.hashes_path.empty() ||
                                 !job.dump_paths.empty() || !job.state.save.empty()))
        fail(Fault::usage,
             "--golden with -o renders twice, which standard input, --hashes, --dump and --save-state do not allow; "
             "leave out -o");
    if (settings.update_golden && !settings.verdicts.options.accept.empty())
        fail(Fault::usage, "--update-golden replaces every golden, and --accept only some; keep one");
    prepare_verdicts(settings.verdicts, job.source.threads, job.sink.overwrite);
}

}  // namespace

std::ptrdiff_t users_of_standard_output(const RunSettings& settings) {
    std::vector<std::string> paths = settings.job.dump_paths;
    paths.insert(paths.end(), {settings.job.output, settings.job.hashes_path, settings.report_path});
    return std::ranges::count(paths, "-");
}

std::shared_ptr<Device> take_device(DeviceOptions options, const Notify& notify) {
    options.notify = notify;
    auto device = open_device(options);
    const DeviceInfo info = describe(*device);
    if (options.name == "auto") tell(fmt::format("using {} ({})", info.name, info.description));
    warn_if_failed(*device, notify);
    return device;
}

void complete_settings(RunSettings& settings) {
    Job& model = settings.job;
    model.source.threads = model.sink.threads = threads_or_all(settings.device.threads);
    model.time_passes = !settings.report_path.empty();
    if (!settings.selected_jobs.empty()) fail(Fault::usage, "--select picks from a job file; add --jobs FILE.json");
    if (settings.watch && settings.recursive) fail(Fault::usage, "--watch takes one input; leave out --recursive");
    check_outputs(settings);
    note_scene(settings);
}

void plan_run(PlannedRun& run, const Notify& warn) {
    const RunSettings& settings = run.settings;
    const Job& model = settings.job;
    run.program = compile_telling(settings.program, warn);
    if (const auto notice = unread_matte_notice(model, *run.program)) warn(*notice);
    if (model.tracks_only && !is_tracked(model, *run.program))
        fail(Fault::usage,
             "--track-only: nothing would be tracked; give --matte box:X,Y,W,H and a style that reads it");
    const FolderSearch search{.recursive = settings.recursive,
                              .each_file = settings.verdicts.options.each_file,
                              .avoided = {settings.golden_folder, settings.verdicts.options.heat_maps}};
    run.batch = plan_batch(settings.inputs, model, settings.format, warn, search);
}

}  // namespace daub::cli

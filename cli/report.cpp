#include "cli/report.h"

#include <set>

#include "cli/console.h"
#include "cli/source_info.h"
#include "io/file_bytes.h"
#include "io/output_file.h"
#include "job/holding_files.h"
#include "job/options/records.h"

namespace daub::cli {
namespace {

/// A resumed run is the same command again, so it must get past its own earlier report.
bool may_replace(const RunSettings& settings) { return settings.job.sink.overwrite || settings.job.sink.skip_existing; }

Json pass_json(const PassTime& pass) { return Json::Object{{"name", pass.name}, {"seconds", pass.seconds}}; }

Json outcome_json(const PlannedRun& run, const JobOutcome& outcome) {
    Json::Object object{{"input", outcome.input},
                        {"output", outcome.output},
                        {"device", outcome.device},
                        {"warnings", outcome.warnings}};
    if (!run.name.empty())
        object.insert(object.end(), {{"job", run.name}, {"settings", reported_options(run.settings)}});
    if (outcome.error) {
        object.insert(object.end(), {{"status", "failed"},
                                     {"exit_code", static_cast<int>(outcome.error->fault())},
                                     {"error", outcome.error->what()}});
    } else if (outcome.result && outcome.result->frames > 0) {
        const JobResult& result = *outcome.result;
        object.insert(object.end(), {{"status", "done"},
                                     {"width", result.size.width},
                                     {"height", result.size.height},
                                     {"frames", result.frames},
                                     {"kept_frames", result.kept_frames},
                                     {"replayed_frames", result.replayed_frames},
                                     {"cuts", result.cuts},
                                     {"seconds", result.seconds},
                                     {"replaced_samples", result.replaced_samples},
                                     {"passes", json_array(result.pass_times, pass_json)},
                                     {"source", source_json(result.source)}});
    } else {
        object.emplace_back("status", "skipped");
    }
    return object;
}

void write_report(const RunSettings& settings, const JobControl& control, const DeviceInfo& device,
                  const std::vector<std::string>& warnings, const Json::Array& inputs) {
    const std::string text =
        json_text(Json::Object{{"version", DAUB_VERSION},
                               {"device", Json::Object{{"name", device.name}, {"description", device.description}}},
                               {"settings", reported_options(settings)},
                               {"warnings", warnings},
                               {"inputs", inputs}});
    if (settings.report_path == "-") {
        write_out(text);
        return;
    }
    const HoldingFiles holding(control);
    write_file_bytes(settings.report_path, text, may_replace(settings));
}

}  // namespace

void check_report_path(const RunSettings& settings, const JobControl& control) {
    // Opening and closing a named pipe would tell its reader that the report has ended.
    if (settings.report_path == "-" || is_stream(settings.report_path)) return;
    const HoldingFiles holding(control);
    const OutputFile trial(settings.report_path, may_replace(settings));
}

void write_reports(const std::vector<PlannedRun>& runs, const JobControl& control,
                   const std::vector<std::string>& warnings, const std::vector<RunOutcome>& outcomes) {
    std::set<std::filesystem::path> written;
    for (const PlannedRun& first : runs) {
        const std::filesystem::path key = report_key(first.settings.report_path);
        if (key.empty() || !written.insert(key).second) continue;
        Json::Array inputs;
        for (const auto& [run, outcome] : outcomes) {
            if (report_key(run->settings.report_path) == key) inputs.push_back(outcome_json(*run, outcome));
        }
        write_report(first.settings, control, describe(*first.device), warnings, inputs);
    }
}

}  // namespace daub::cli

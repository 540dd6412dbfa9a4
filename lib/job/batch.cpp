#include "job/batch.h"

#include <algorithm>
#include <filesystem>
#include <mutex>
#include <new>

#include "core/memory.h"
#include "engine/device/device.h"
#include "engine/device/gpus.h"
#include "io/input.h"
#include "io/output_file.h"
#include "job/path_clash.h"
#include "job/program_traits.h"
#include "job/shards.h"

namespace daub {
namespace {

/// An input that is open, and gives up at its first frame.
class UnreadSource final : public Source {
public:
    explicit UnreadSource(std::unique_ptr<Source> source) : source_(std::move(source)) {}

    [[nodiscard]] const SourceInfo& info() const override { return source_->info(); }
    std::optional<Frame> read() override { throw Cancelled(); }
    std::shared_ptr<Companions> claim_companions() override { return source_->claim_companions(); }

private:
    std::unique_ptr<Source> source_;
};

/// Opening a named pipe would wait for its reader, and closing it would tell the reader that all has come.
bool is_pipe(const std::string& path) { return path == "-" || is_stream(path); }

}  // namespace

void prepare_batch(const Batch& batch, const Program& program, const std::vector<std::string>& also_written) {
    refuse_path_clashes(batch.jobs, style_files(program), also_written);
    if (batch.folder.empty()) return;
    for (const std::string& subfolder : batch.subfolders) {
        const std::string folder =
            subfolder.empty() ? batch.folder : (std::filesystem::path(batch.folder) / subfolder).string();
        std::error_code problem;
        std::filesystem::create_directories(folder, problem);
        if (problem)
            fail(Fault::output, "{}: the folder cannot be made: {}; choose another output path", folder,
                 problem.message());
    }
}

void rehearse_job(Job job, const std::shared_ptr<const Program>& program, const std::shared_ptr<Device>& device,
                  JobControl control) {
    const auto input = input_of(job);
    if (input->kind == InputKind::stream) return;
    if (is_pipe(job.output)) job.output = "null";
    if (is_pipe(job.hashes_path)) job.hashes_path.clear();
    std::ranges::replace_if(job.dump_paths, is_pipe, "null");
    // A range that lies past a video's end would show only when that end is read.
    if (input->kind == InputKind::video && !input->problem && !job.source.frames.is_all() && !job.source.salvage)
        split_frames(input, job.source, 1);
    // The real run says the same again.
    control.notify = nullptr;
    control.open = [&](const std::string& /*input*/, const SourceOptions& options) {
        return std::make_unique<UnreadSource>(open_input(input, options));
    };
    try {
        if (const JobOutcome outcome = attempt_job(job, program, device, control); outcome.error)
            throw Error(*outcome.error);
    } catch (const Cancelled&) {
        if (control.stop.stop_requested()) throw;
    }
}

JobOutcome attempt_job(const Job& job, const std::shared_ptr<const Program>& program,
                       const std::shared_ptr<Device>& device, JobControl control) {
    if (control.stop.stop_requested()) throw Cancelled();
    JobOutcome outcome{.input = job.input, .output = job.output, .device = device->info().name};
    std::mutex warnings_mutex;
    control.notify = [&, pass_on = control.notify](const std::string& message) {
        const std::scoped_lock lock(warnings_mutex);
        outcome.warnings.push_back(message);
        if (pass_on) pass_on(message);
    };
    const std::shared_ptr<Device> gpu = device->reporting_to([&](const std::string& message) {
        outcome.device = "cpu";
        control.notify(job.input + ": " + message);
    });
    try {
        outcome.result = run_job(job, program, gpu ? gpu : device, control);
    } catch (const OutOfGpuMemory& error) {
        outcome.error = Error(Fault::device, job.input + ": " + error.what());
    } catch (const Error& error) {
        outcome.error = error;
    } catch (const std::bad_alloc&) {
        outcome.error = Error(Fault::device, job.input + ": " + out_of_memory_advice);
    } catch (const std::runtime_error& error) {
        // This is how a thread that has no room for its stack is reported.
        if (!is_out_of_memory(error.what())) throw;
        outcome.error = Error(Fault::device, job.input + ": " + out_of_memory_advice);
    }
    return outcome;
}

}  // namespace daub

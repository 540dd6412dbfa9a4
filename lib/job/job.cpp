#include "job/job.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <utility>

#include "core/hash.h"
#include "engine/chain/program_data.h"
#include "engine/device/device.h"
#include "io/input.h"
#include "io/stale_parts.h"
#include "job/continuity.h"
#include "job/delivery_plan.h"
#include "job/edit/cut_finder.h"
#include "job/edit/shown_styles.h"
#include "job/farm/analysis.h"
#include "job/frames_at_once.h"
#include "job/holding_files.h"
#include "job/job_source.h"
#include "job/output_size.h"
#include "job/outputs.h"
#include "job/path_clash.h"
#include "job/piece_record.h"
#include "job/pipeline.h"
#include "job/program_traits.h"
#include "job/render_options.h"
#include "job/resume.h"
#include "job/segments.h"
#include "job/shards.h"
#include "job/side_files.h"

namespace daub {
namespace {

JobControl with_defaults(JobControl control) {
    if (!control.notify) control.notify = [](const std::string&) {};
    if (!control.progress) control.progress = [](const Progress&) {};
    if (!control.holding_files) control.holding_files = [](bool) {};
    return control;
}

SourceOptions options_for(const Job& job, const Program& program, const Continuity& continuity,
                          const JobControl& control, CancelCheck cancelled) {
    SourceOptions options = source_options_for(job, program);
    options.frames = continuity.frames();
    if (continuity.keeps_released_guess()) options.gbuffer.mattes = {"motion"};
    options.notify = control.notify;
    options.cancelled = std::move(cancelled);
    return options;
}

class JobRun {
public:
    JobRun(const Job& job, const std::shared_ptr<const Program>& program, const std::shared_ptr<Device>& device,
           const JobControl& control, Segments* segments = nullptr)
        : job_(job),
          program_(*program),
          control_(with_defaults(control)),
          continuity_(job, *program),
          segments_(segments),
          reading_(options_for(job, *program, continuity_, control_,
                               [this] { return over_ || control_.stop.stop_requested(); })),
          source_(edited(control.open ? control.open(job.input, reading_) : open_input(job.resolved, reading_), job,
                         *program, reading_)),
          info_(source_->info()),
          size_(output_size(job.size, info_.size)),
          // A caller's own source may reuse its pictures.
          frames_at_once_(control.open ? 1 : frames_at_once(device->frames_to_overlap(), info_, size_)),
          renderer_(program, device, info_.format, render_options(job, info_, size_, control_.notify, frames_at_once_)),
          kept_(job, info_),
          pipeline_(frames_at_once_) {
        info_.side_files.insert(info_.side_files.end(), program->clips.begin(), program->clips.end());
        refuse_path_clashes(job, info_, style_files(*program));
    }

    ~JobRun() { over_ = true; }

    JobResult run() {
        if (job_.tracks_only) return track();
        if (kept_.is_everything()) return {.source = info_, .size = size_, .kept_frames = kept_.count()};
        const std::stop_callback on_stop(control_.stop,
                                         [this] { renderer_.abandon(std::make_exception_ptr(Cancelled())); });
        const HoldingFiles holding(control_);
        Job writing = job_;
        writing.sink.piece = piece_record(job_, program_, info_, size_);
        if (writing.sink.piece && continuity_.has_new_guess(info_)) writing.sink.piece->settings ^= hash_bytes("guess");
        // What is not kept is missing or cut short.
        if (std::exchange(writing.sink.skip_existing, false)) writing.sink.overwrite = true;
        Outputs outputs(writing, control_, *source_, size_, renderer_.dump_shapes(), program_.options.styles,
                        segments_ == nullptr ? Outputs::OpenSink() : std::bind_front(&Segments::open_sink, segments_));
        Continuity::FromLastCut from_last_cut;
        // A caller's own source cannot be read a second time.
        if (!control_.open && !program_.outlasts_cuts())
            from_last_cut = [&] { return lead_in_from_last_cut(job_, reading_, size_, outputs.primaries()); };
        continuity_.prepare(*source_, renderer_, size_, outputs.primaries(), control_.notify, from_last_cut);
        if (!job_.state.analysis.empty()) return analyse(outputs.primaries());
        pipeline_.run([this] { return next_frame(); }, [&](Frame frame) { return filter(std::move(frame), outputs); },
                      control_.stop);
        if (frames_ == 0 && kept_frames_ == 0)
            fail(Fault::input, "{}: holds none of the frames asked for; check --frames", job_.input);
        outputs.finish();
        continuity_.finish(renderer_);
        const std::int64_t replaced = renderer_.replaced_samples();
        if (replaced > 0)
            control_.notify(fmt::format("{}: NaN, infinite or negative samples replaced: {}", job_.input, replaced));
        for (const std::string& selection : renderer_.empty_selections())
            control_.notify(fmt::format("{}: {} selects nothing in any of these frames", job_.input, selection));
        // A part of a job may well miss what the rest of it shows.
        if (!job_.shard && segments_ == nullptr && kept_frames_ == 0) {
            for (const std::string& style : shown_.never_shown())
                control_.notify(
                    fmt::format("{}: {} shows in none of these frames; --during counts from the start of the input",
                                job_.input, style));
        }
        return {info_,    outputs.size(),         frames_,   kept_frames_,    seconds(),
                replaced, renderer_.pass_times(), replayed_, renderer_.cuts()};
    }

private:
    JobResult track() {
        const HoldingFiles holding(control_);
        source_->add_lead_in(lead_in_for(job_, program_, info_));
        while (const std::optional<Frame> frame = source_->read()) {
            frames_ += frame->lead_in ? 0 : 1;
            report_progress();
        }
        return {.source = info_, .size = size_, .frames = frames_, .seconds = seconds()};
    }

    JobResult analyse(Primaries primaries) {
        Analysis analysis(job_, program_, continuity_, renderer_, primaries);
        const auto filter = [&](const Frame& frame) -> Pipeline::Encode {
            return [this, finish = analysis.filter(frame), is_own = !frame.lead_in] {
                finish();
                ++(is_own ? frames_ : replayed_);
                report_progress();
            };
        };
        pipeline_.run([this] { return source_->read(); }, filter, control_.stop);
        analysis.finish();
        return {info_, size_, frames_, 0, seconds(), 0, renderer_.pass_times(), replayed_, renderer_.cuts()};
    }

    std::optional<Frame> next_frame() {
        while (auto frame = source_->read()) {
            if (frame->lead_in || !kept_.contains(frame->number)) return frame;
            if (over_) throw Cancelled();
            ++kept_frames_;
            frame->lead_in = true;
            if (continuity_.needs_earlier_frames()) return frame;
        }
        return std::nullopt;
    }

    void report_progress() const {
        const auto expected = info_.expected_frames;
        control_.progress({frames_, expected ? std::optional(*expected - kept_.count()) : std::nullopt, seconds()});
    }

    void save_at_segment_end(const Frame& next) {
        const std::optional<std::int64_t> end = segment_clock_.ended_before(next);
        if (end && last_written_)
            write_checkpoint(segments_->checkpoint_path(*end), continuity_.checkpoint(*last_written_, renderer_), true);
        last_written_ = next;
    }

    Pipeline::Encode filter(Frame frame, Outputs& outputs) {
        if (!continuity_.admit(frame, renderer_)) return [] {};
        if (frame.lead_in) {
            Renderer::Completion complete = renderer_.replay(frame, outputs.primaries());
            continuity_.after_frame(frame, renderer_);
            ++replayed_;
            return complete;
        }
        if (segments_ != nullptr && program_.remembers()) save_at_segment_end(frame);
        shown_.add(frame);
        std::vector<Picture> pictures = outputs.take_pictures();
        Renderer::Completion complete = renderer_.submit(frame, pictures);
        continuity_.after_frame(frame, renderer_);
        return
            [this, &outputs, frame = std::move(frame), pictures = std::move(pictures), complete = std::move(complete)] {
                complete();
                outputs.write(pictures, frame);
                ++frames_;
                report_progress();
            };
    }

    [[nodiscard]] double seconds() const {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    }

    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    const Job& job_;
    const Program& program_;
    JobControl control_;
    std::atomic<bool> over_ = false;  ///< releases a read that still waits when another stage has failed
    Continuity continuity_;
    Segments* segments_;  ///< null unless the video is written in those
    SegmentClock segment_clock_;
    std::optional<Frame> last_written_;
    SourceOptions reading_;
    std::unique_ptr<Source> source_;
    SourceInfo info_;
    Size size_;
    int frames_at_once_;
    Renderer renderer_;
    KeptFrames kept_;
    ShownStyles shown_{program_.options};
    std::atomic<std::int64_t> kept_frames_ = 0;
    std::int64_t replayed_ = 0;
    std::int64_t frames_ = 0;
    Pipeline pipeline_;  ///< last, as its thread and queued frames use the rest
};

JobResult run_in_segments(const Job& job, const std::shared_ptr<const Program>& program,
                          const std::shared_ptr<Device>& device, const JobControl& control) {
    Segments segments(job, *program, control);
    const std::optional<Job> rest = segments.rest();
    JobResult result = rest ? JobRun(*rest, program, device, control, &segments).run() : JobResult{};
    segments.join();
    // A result without frames says that the output was there already.
    (rest ? result.kept_frames : result.frames) = segments.kept_frames();
    return result;
}

}  // namespace

std::shared_ptr<const Input> input_of(const Job& job) {
    return job.resolved && job.resolved->name == job.input ? job.resolved : resolve_input(job.input);
}

JobResult run_job(const Job& job, const std::shared_ptr<const Program>& program, const std::shared_ptr<Device>& device,
                  const JobControl& control) {
    check_resumable(job);
    check_state_options(job);
    check_analysis(job, *program);
    check_delivery(job, *program);
    check_expected_files(job);
    const JobControl whole_control = with_defaults(control);
    // An output that is whole is passed over without a look at its input, unless that has to say how long it should be.
    if (!job.source.times.is_set() && is_already_written(job)) return {};
    Job complete = completed(job, *program, device, whole_control.notify);
    if (job.source.times.is_set() && is_already_written(complete)) return {};
    if (job.shard) {
        check_joinable(complete);
        const std::vector<FrameRange> ranges = split_frames(complete.resolved, complete.source, job.shard->count);
        if (job.shard->index > std::ssize(ranges)) {
            if (control.notify)
                control.notify(fmt::format("{}: has only {} frames, so shard {} is empty", job.input, ranges.size(),
                                           job.shard->index));
            return {};
        }
        complete.source.frames = ranges[job.shard->index - 1];
        complete.shard = {job.shard->index, static_cast<int>(ranges.size())};
    }
    for (const std::string& path : {job.output, job.hashes_path}) remove_stale_parts(path, complete.source.frames);
    if (!control.open && Segments::apply_to(complete)) return run_in_segments(complete, program, device, whole_control);
    return JobRun(complete, program, device, control).run();
}

}  // namespace daub

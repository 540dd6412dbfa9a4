#include "job/edit/cues.h"

#include "engine/chain/program_data.h"
#include "io/av/stored_times.h"
#include "io/edit/passing_source.h"
#include "io/edit/sound_meter.h"
#include "io/edit/time_range.h"
#include "io/frame_rates.h"
#include "job/edit/cut_finder.h"
#include "job/output_size.h"

namespace daub {
namespace {

class CuedSource final : public PassingSource {
public:
    CuedSource(std::unique_ptr<Source> inner, const Job& job, const Program& program, const SourceOptions& options)
        : PassingSource(std::move(inner)),
          first_time_(first_time(info())),
          first_frame_(info().kind == MediaKind::sequence ? input_of(info())->first_number() : 0),
          shot_start_(first_time_),
          fps_(options.fps) {
        if (program.reads_sound) meter_.emplace(info(), options);
        if (!program.reads_shots) return;
        listed_ = job.state.cuts.listed;
        if (job.state.cuts.detect) finder_.emplace(job, options, output_size(job.size, info().size), Primaries::bt709);
    }

private:
    /// When a frame is shown that need not have been read.
    double time_of(std::int64_t number) {
        const Rational unit = info().time_base;
        const std::shared_ptr<const Input> input = input_of(info());
        if (info().kind != MediaKind::video || fps_ || input->kind != InputKind::video) {
            const Rational rate = info().kind == MediaKind::video ? info().frame_rate : Rational{unit.den, unit.num};
            return static_cast<double>(number) * rate.den / rate.num;
        }
        if (starts_.empty()) starts_ = read_stored_times(input->path).starts;
        return to_seconds(starts_[std::min(number, std::ssize(starts_) - 1)] - starts_.front(), unit);
    }

    /// Frames come in order, so each adds the cuts since the last.
    void pass_cuts(const Frame& frame) {
        const std::int64_t stored = frame.stored_number.value_or(frame.number);
        const auto pass = [&](double time) { ++shot_, shot_start_ = time; };
        for (const Cut& cut :
             finder_ ? finder_->cuts_near(last_stored_.value_or(finder_->clip_start()), stored) : std::vector<Cut>{}) {
            if (cut.frame > last_ && cut.frame <= frame.number) pass(cut.time);
        }
        for (auto cut = listed_ ? listed_->next_from(last_ + 1) : std::nullopt; cut && *cut <= frame.number;
             cut = listed_->next_from(*cut + 1)) {
            if (const double time = time_of(*cut); time > first_time_) pass(time);
        }
        last_ = frame.number;
        last_stored_ = stored;
    }

    void change(Frame& frame, SideInputs& side) override {
        pass_cuts(frame);
        side.cues = {.first_time = first_time_, .shot = shot_, .shot_start = shot_start_, .first_frame = first_frame_};
        if (meter_) meter_->measure(to_seconds(frame.pts, info().time_base), side.cues);
    }

    double first_time_;
    std::int64_t first_frame_;
    double shot_start_;
    std::optional<Rational> fps_;
    int shot_ = 0;
    std::int64_t last_ = -LeadIn::all;
    std::optional<std::int64_t> last_stored_;
    std::optional<FrameRange> listed_;
    std::vector<std::int64_t> starts_;
    std::optional<CutFinder> finder_;
    std::optional<SoundMeter> meter_;
};

}  // namespace

std::unique_ptr<Source> with_cues(std::unique_ptr<Source> source, const Job& job, const Program& program,
                                  const SourceOptions& options) {
    if (!program.reads_clip_time && !program.reads_shots && !program.reads_sound) return source;
    return std::make_unique<CuedSource>(std::move(source), job, program, options);
}

}  // namespace daub

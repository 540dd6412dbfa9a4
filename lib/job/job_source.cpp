#include "job/job_source.h"

#include "engine/chain/program_data.h"
#include "io/edit/time_range.h"
#include "job/delivery_plan.h"
#include "job/edit/cues.h"
#include "job/edit/reframing.h"
#include "job/program_traits.h"

namespace daub {

Job completed(Job job, const Program& program, const std::shared_ptr<Device>& device, const Notify& notify) {
    job.resolved = input_of(job);
    job.source.notify = notify;
    job.source = with_times_as_frames(job.resolved, job.source);
    job.source.notify = nullptr;
    job.source.gbuffer.track.device = device;
    job.source.color = color_management_of(job);
    job.sink.keeps_gray = keeps_gray(program) && !job.sink.effect_only;
    return job;
}

SourceOptions source_options_for(const Job& job, const Program& program) {
    SourceOptions options = job.source;
    options.gbuffer.needs = needs_of(program);
    options.gbuffer.track.quality = program.options.quality;
    options.gbuffer.track.is_wanted = [&program](double clip_time, bool is_lead_in) {
        return program.reads_things_at(clip_time, is_lead_in);
    };
    options.is_share = !job.state.analysis.empty();
    return options;
}

std::unique_ptr<Source> edited(std::unique_ptr<Source> source, const Job& job, const Program& program,
                               const SourceOptions& options) {
    return with_cues(reframed(std::move(source), options), job, program, options);
}

}  // namespace daub

#include "engine/chain/program_data.h"

#include <cmath>

namespace daub {

namespace {

bool depends_on_time(const Step& step) {
    const auto moves = [](const Bounded& value) { return value.expression.varies == Varies::with_time; };
    return step.filter->animated || step.filter->remembers || step.filter->uses_camera || step.filter->needs_scene ||
           (step.strength && moves(*step.strength)) || std::ranges::any_of(step.arguments, moves, &StepArgument::value);
}

bool has_history(const std::vector<Version>& versions, bool outlasts_cuts) {
    return std::ranges::any_of(versions, [&](const Version& version) {
        return version.live && version.next_frame >= 0 && version.outlasts_cuts == outlasts_cuts;
    });
}

void mark_live(Program& program) {
    std::vector<const Step*> writers(program.versions.size());
    for (const Step& step : program.steps) writers[step.out] = &step;
    std::vector<int> pending = program.outputs;
    while (!pending.empty()) {
        const int index = pending.back();
        pending.pop_back();
        Version& version = program.versions[index];
        if (version.live) continue;
        version.live = true;
        if (version.next_frame >= 0) pending.push_back(version.next_frame);
        if (writers[index] == nullptr) continue;
        for (const int read : writers[index]->reads()) pending.push_back(read);
    }
}

}  // namespace

Value Bounded::evaluate(std::span<const Value> slots) const {
    Value value = expression.evaluate(slots);
    for (double& part : value.parts)
        part = std::clamp(std::isnan(part) ? 0 : (whole ? std::round(part) : part), range.min, range.max);
    return value;
}

std::vector<int> Step::reads() const {
    std::vector<int> versions;
    if (!filter->generator) versions.push_back(in);
    const bool may_fade = strength || mask >= 0 || may_lack_a_pass;
    if (may_fade && (filter->generator || fades_from != in)) versions.push_back(fades_from);
    for (const StepArgument& argument : arguments) {
        if (argument.version >= 0) versions.push_back(argument.version);
    }
    if (mask >= 0) versions.push_back(mask);
    return versions;
}

std::vector<Value> Program::slots(Size size, std::int64_t frame, double time, double elapsed, const Cues& cues) const {
    std::vector<Value> values;
    for (const double global : {static_cast<double>(frame), time, elapsed, 1.0 * size.width, 1.0 * size.height,
                                size.height / reference_height, time - cues.first_time,
                                static_cast<double>(frame - cues.first_frame), 1.0 * cues.shot, time - cues.shot_start,
                                cues.loudness, cues.bass, cues.beat, 1.0 * size.width, 1.0 * size.height}) {
        values.push_back({global});
    }
    for (const Bounded& param : params) values.push_back(param.evaluate(values));
    return values;
}

bool Stint::is_on(double clip_time) const {
    return during.empty() || std::ranges::any_of(during, [&](const StyleUse::Range& range) {
               return clip_time >= range.start - StyleUse::time_slack && clip_time < range.end - StyleUse::time_slack;
           });
}

bool Program::is_off(int version, double clip_time) const {
    return std::ranges::any_of(stints,
                               [&](const Stint& stint) { return stint.holds(version) && !stint.is_on(clip_time); });
}

bool Program::reads_things_at(double clip_time, bool is_lead_in) const {
    // A dump may be of the matte itself.
    return (outputs.size() > 1 && !is_lead_in) || std::ranges::any_of(stints, [&](const Stint& stint) {
               return stint.reads_things && stint.is_on(clip_time) && (stint.feeds_state || !is_lead_in);
           });
}

bool Program::any_filter(bool Filter::* flag) const {
    return std::ranges::any_of(steps, [&](const Step& step) { return versions[step.out].live && step.filter->*flag; });
}

bool Program::remembers() const { return heeds_cuts() || outlasts_cuts(); }

bool Program::heeds_cuts() const { return any_filter(&Filter::remembers) || has_history(versions, false); }

bool Program::outlasts_cuts() const { return has_history(versions, true); }

const Step* Program::repainting_step() const {
    const Step* toning = nullptr;
    bool adds = false;
    int version = outputs.front();
    for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
        if (step->out != version) continue;
        const Filter& filter = *step->filter;
        const bool is_copy = filter.name == "copy" && versions[step->in].shape == versions[step->out].shape;
        if (step->mask >= 0 || filter.adds) {
            adds = true;
        } else if (filter.only_tones) {
            toning = &*step;
        } else if (!is_copy) {
            return &*step;
        }
        version = step->mask >= 0 ? step->fades_from : step->in;
        const Version::Origin origin = versions[version].origin;
        if (origin != Version::Origin::step && origin != Version::Origin::source) return &*step;
    }
    return adds ? nullptr : toning;
}

PassNeeds needs_of(const Program& program) {
    PassNeeds needs;
    for (const Version& version : program.versions) {
        if (!version.live || version.origin != Version::Origin::pass) continue;
        needs.passes[version.pass] =
            std::max(needs.passes[version.pass], version.optional ? Need::optional : Need::required);
        if (!version.matte.empty() && !version.optional) needs.named_mattes.push_back(version.matte);
    }
    for (const Step& step : program.steps) {
        const auto lists_ids = [](const StepArgument& argument) {
            return argument.option->name == "ids" && argument.parsed;
        };
        needs.selects_ids |= program.versions[step.out].live && std::ranges::any_of(step.arguments, lists_ids);
    }
    needs.camera = program.any_filter(&Filter::uses_camera);
    needs.previous_camera = program.any_filter(&Filter::uses_previous_camera);
    needs.guesses_matte = program.any_filter(&Filter::guesses_matte);
    needs.scene = program.any_filter(&Filter::needs_scene);
    return needs;
}

const std::vector<std::string>& notices_of(const Program& program) { return program.notices; }

void mark_versions(Program& program) {
    mark_live(program);
    std::vector<Version>& versions = program.versions;
    const auto need_every_frame = [&](int index) { versions[index].kept = versions[index].constant; };
    for (Version& version : versions) version.constant = version.origin == Version::Origin::file;
    for (const Step& step : program.steps) {
        const std::vector<int> reads = step.reads();
        Version& out = versions[step.out];
        out.constant =
            !depends_on_time(step) && std::ranges::all_of(reads, [&](int read) { return versions[read].constant; });
        if (out.live && !out.constant) std::ranges::for_each(reads, need_every_frame);
    }
    std::ranges::for_each(program.outputs, need_every_frame);
    for (const Version& version : versions) {
        if (version.live && version.next_frame >= 0) need_every_frame(version.next_frame);
    }
}

}  // namespace daub

#include "job/farm/task_script.h"

#include <algorithm>
#include <filesystem>

#include "core/suggest.h"
#include "io/file_types.h"

namespace daub {
namespace {

using Target = FarmPlan::Target;

/// A name that starts with a dash must not be taken for an option.
std::string path_word(const std::string& path) { return shell_word(path.starts_with('-') ? "./" + path : path); }

std::string frames_option(const Job& job) {
    return job.source.frames.is_all() ? "" : " --frames=" + to_string(job.source.frames);
}

std::string track_step(const Job& job) {
    return fmt::format("\ntrack() {{ run --track-only{}; }}\n", frames_option(job));
}

std::string analysis_steps(const Job& job, const FarmPlan& plan) {
    std::string ends = std::to_string(plan.analyses.front().first - 1);
    for (const FrameRange::Span& span : plan.analyses) ends += fmt::format(" {}", span.last);
    // The state depends on the output's primaries, which differ between images and video.
    const std::string output = plan.target == Target::sequence
                                   ? fmt::format(R"("$plan/state/frame.####.{}")", extension_of(job.output))
                                   : "null";
    return fmt::format(R"sh(
# Analysis N holds the frames after ends[N - 1] up to ends[N], and piece N starts from the checkpoint of N + offset.
ends=({ends})
offset={offset}
in_state() {{ "$daub" carry "$plan/state" "${{device[@]}}" "$@"; }}

analyse() {{
    local file
    printf -v file '%s/state/at.%04d.state' "$plan" "${{ends[$1]}}"
    if [[ -e $file ]] && in_state --to="${{ends[$1]}}" >/dev/null; then return 0; fi
    run --frames="$((ends[$1 - 1] + 1))-${{ends[$1]}}" --output={output} --analyse="$plan/state" --overwrite
}}

carry() {{
    local frame index=$1
    in_state --from="${{ends[$1]}}" | while read -r frame; do
        while ((ends[index] < frame)); do index=$((index + 1)); done
        ((index <= offset)) || echo "ready $((index - offset))"
    done
}}

# A piece whose checkpoint cannot be made replays from an earlier one.
await() {{ (($1 + offset == 0)) || in_state --to="${{ends[$1 + offset]}}" >/dev/null || (($? == 3)); }}
)sh",
                       fmt::arg("ends", ends), fmt::arg("offset", plan.starts_from.front() - 1),
                       fmt::arg("output", output));
}

/// All that comes before the pieces, on one node.
std::string state_step(const FarmPlan& plan) {
    if (!plan.tracks && plan.analyses.empty()) return {};
    const std::string loop = fmt::format(
        "    for ((n = 1; n <= {}; ++n)); do\n        analyse \"$n\"\n        carry \"$n\" >/dev/null\n    done\n",
        plan.analyses.size());
    return fmt::format("\nstate() {{\n{}{}}}\n", plan.tracks ? "    track\n" : "", plan.analyses.empty() ? "" : loop);
}

std::string piece_step(const Job& job, const FarmPlan& plan) {
    std::string options = fmt::format(R"(--shard="$1/{}")", plan.pieces) + frames_option(job);
    if (plan.target == Target::video) {
        options += fmt::format(R"( --output="$plan/pieces/piece-$1.{}" --no-audio)", extension_of(job.output));
    } else {
        options += " --output=" + path_word(job.output);
    }
    if (!plan.analyses.empty()) options += R"( --load-state="$plan/state/at.####.state")";
    // A finished piece is only looked over, and mended if a file has been cut short since.
    const std::string mending = plan.target == Target::nothing ? "" : fmt::format("run {} --skip-existing; ", options);
    if (!job.hashes_path.empty()) options += R"( --hashes="$plan/pieces/$1.hashes")";
    const bool resumes =
        plan.target == Target::sequence && !job.sink.overwrite && job.hashes_path.empty() && job.dump_paths.empty();
    return fmt::format(
        R"(
piece() {{
{}{}    run {} {} "${{dumps[@]}}"
    touch "$plan/pieces/$1.done"
}}
)",
        plan.analyses.empty() ? "" : "    await \"$1\"\n",
        resumes ? "" : fmt::format("    if [[ -e $plan/pieces/$1.done ]]; then {}return 0; fi\n", mending), options,
        resumes ? "--skip-existing" : "--overwrite");
}

/// A join may be run again, but a file that the plan did not write is replaced only with --overwrite.
std::string guard_of_output(const Job& job) {
    const char* const replacing = "    local replacing=(--overwrite)\n";
    if (job.sink.overwrite) return replacing;
    const std::string output = path_word(job.output);
    const std::string otherwise =
        job.sink.skip_existing
            ? fmt::format("{{ echo {} >&2; return 0; }}", shell_word(job.output + " exists already, and is kept"))
            : "replacing=()";
    return fmt::format("{}    [[ -e {} ]] || touch \"$plan/joining\"\n    [[ -e $plan/joining ]] || {}\n", replacing,
                       output, otherwise);
}

std::string join_step(const Job& job, const FarmPlan& plan) {
    std::string lines;
    if (plan.target == Target::video) {
        lines = guard_of_output(job);
        lines += fmt::format("    \"$daub\" join \"$plan/pieces\" --output={} \"${{replacing[@]}}\"{}{}\n",
                             path_word(job.output),
                             plan.source.kind == MediaKind::video ? " --source=" + path_word(job.input) : "",
                             job.sink.sound ? "" : " --no-audio");
    }
    if (!job.hashes_path.empty()) {
        lines +=
            fmt::format("    cat \"$plan/pieces/\"{{1..{}}}.hashes >\"$plan/hashes\"\n    cp \"$plan/hashes\" {}\n",
                        plan.pieces, path_word(job.hashes_path));
    }
    return lines.empty() ? "" : fmt::format("\njoin() {{\n{}}}\n", lines);
}

/// How many tasks each step has, as the items of an associative array. A step of one task that takes no number has 0.
std::string task_counts(const FarmPlan& plan) {
    std::string counts = fmt::format("[piece]={}", plan.pieces);
    if (!plan.analyses.empty())
        counts += fmt::format(" [analyse]={0} [carry]={0} [await]={1}", plan.analyses.size(), plan.pieces);
    if (plan.tracks) counts += " [track]=0";
    if (plan.tracks || !plan.analyses.empty()) counts += " [state]=0";
    return plan.has_join_step ? counts + " [join]=0" : counts;
}

}  // namespace

std::string task_script(const FarmJob& farm, const FarmPlan& plan, const std::vector<std::string>& arguments) {
    const Job& job = farm.job;
    std::vector<std::string> common;
    std::vector<std::string> dumps;
    std::vector<std::string> device;
    for (const std::string& argument : arguments) {
        (argument.starts_with("--dump=") ? dumps : common).push_back(shell_word(argument));
        if (argument.starts_with("--device=") || argument.starts_with("--threads=") || argument.starts_with("--isa="))
            device.push_back(shell_word(argument));
    }
    if (plan.tracks && job.source.gbuffer.track.cache.empty()) common.emplace_back(R"(--track-cache="$plan/tracks")");
    const std::string steps = (plan.tracks ? track_step(job) : "") +
                              (plan.analyses.empty() ? "" : analysis_steps(job, plan)) + state_step(plan) +
                              piece_step(job, plan) + join_step(job, plan);
    return fmt::format(R"sh(#!/usr/bin/env bash
# One task of a daub job: task.sh STEP [N | FIRST-LAST] [PROGRESS]. Any task may be run again.
set -euo pipefail
cd {here}
plan={plan}
daub=${{DAUB:-}}
[[ -n $daub ]] || daub={daub}
dumps=({dumps})
device=({device})
declare -A tasks=({counts})

run() {{ "$daub" run {input} {common} --progress="$progress" "$@"; }}
{steps}
refuse() {{
    echo "$1" >&2
    exit 2
}}

step=${{1:-}}
shift || true
[[ -n $step && -n ${{tasks[$step]:-}} ]] || refuse "this plan has no step '$step'; it has ${{!tasks[*]}}"
first=0
last=0
if ((tasks[$step] > 0)); then
    if [[ ${{1:-}} =~ ^([0-9]{{1,9}})(-([0-9]{{1,9}}))?$ ]]; then
        first=$((10#${{BASH_REMATCH[1]}}))
        last=$((10#${{BASH_REMATCH[3]:-$first}}))
    fi
    ((first >= 1 && first <= last && last <= tasks[$step])) || refuse "$step takes a number from 1 to ${{tasks[$step]}}"
    shift
fi
progress=${{1:-none}}
mkdir -p "$plan/pieces" "$plan/state"
for ((number = first; number <= last; ++number)); do "$step" "$number"; done
)sh",
                       fmt::arg("here", shell_word(std::filesystem::current_path().string())),
                       fmt::arg("plan", shell_word(farm.folder)), fmt::arg("daub", shell_word(farm.program)),
                       fmt::arg("dumps", join(dumps, " ")), fmt::arg("device", join(device, " ")),
                       fmt::arg("counts", task_counts(plan)), fmt::arg("input", path_word(job.input)),
                       fmt::arg("common", join(common, " ")), fmt::arg("steps", steps));
}

}  // namespace daub

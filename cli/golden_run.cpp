#include "cli/golden_run.h"

#include <algorithm>
#include <map>
#include <set>

#include "cli/accept_command.h"
#include "cli/console.h"
#include "cli/json.h"
#include "io/file_bytes.h"
#include "tools/compare/accept.h"
#include "tools/compare/picture_budget.h"
#include "tools/compare/rules.h"

namespace daub::cli {
namespace {

namespace fs = std::filesystem;

fs::path golden_folder(const PlannedRun& run, std::size_t index) {
    return fs::path(run.settings.golden_folder) / run.name / run.batch.subfolders[index];
}

std::string golden_name(const PlannedRun& run, std::size_t index) {
    return GoldenFrames::name_for(run.batch.jobs[index].input, run.settings.program.styles);
}

/// With only its names filled in. A job of one clip is a test of that job's name.
ClipVerdict name_test(const PlannedRun& run, std::size_t index) {
    const fs::path input = run.batch.jobs[index].input;
    const fs::path subfolder = run.batch.subfolders[index];
    const std::string own = (subfolder / golden_name(run, index)).string();
    ClipVerdict test{
        .name = own, .aliases = {(subfolder / input.filename()).string(), input.string()}, .job = run.name};
    if (run.name.empty()) return test;
    test.aliases.insert(test.aliases.end(), {run.name, run.name + "/" + own, run.name + "/" + test.aliases.front()});
    test.name = run.batch.is_listed ? run.name + "/" + own : run.name;
    return test;
}

std::vector<std::string> update(const GoldenFrames& goldens, const GoldenOrigin& origin) {
    GoldenFrames::Update update = goldens.accept(origin);
    if (update.record) {
        write_file_bytes(goldens.record_path(), json_text(golden_record_json(*update.record)), true);
    }
    return std::move(update.changes);
}

class Suite {
public:
    Suite(const std::vector<std::string>& words, const Render& render)
        : command_(accept_command(words)), render_(render) {}

    void add(const PlannedRun& run) {
        if (!run.settings.update_golden) groups_.push_back({.settings = &run.settings.verdicts});
        for (std::size_t index = 0; index < run.batch.jobs.size(); ++index) {
            const auto goldens = goldens_of(run, index);
            if (goldens->clips_light() && !std::exchange(has_told_of_png_, true)) {
                tell(goldens->pattern() +
                     ": PNG goldens clip float pictures at white; add --golden-format exr to "
                     "--update-golden, or keep them with --golden-format png");
            }
            const JobOutcome& outcome = render_(run, goldens->rendering());
            if (!run.settings.update_golden) {
                groups_.back().clips.push_back(check(run, name_test(run, index), *goldens, outcome));
            } else if (outcome.result) {
                const auto changes = update(*goldens, goldens->origin(*run.program, outcome.result->size));
                for (const std::string& change : changes) print("{}\n", change);
                if (changes.empty()) print("{}: the goldens are unchanged\n", outcome.input);
            }
        }
    }

    void finish() const {
        try {
            if (!groups_.empty()) deliver_verdicts(groups_);
        } catch (const Error& error) {
            if (!unreadable_ || error.fault() != Fault::difference) throw;
            throw Error(*unreadable_);
        }
    }

private:
    ClipVerdict check(const PlannedRun& run, ClipVerdict test, const GoldenFrames& goldens, const JobOutcome& outcome) {
        test.first = goldens.pattern();
        test.second = "this run";
        if (!outcome.result) {
            // So that it shows in the reports, beside the tests that ran.
            test.failure = outcome.error ? outcome.error->what() : "nothing was rendered";
            return test;
        }
        const GoldenOrigin origin = goldens.origin(*run.program, outcome.result->size);
        CompareOptions options = budget_.limit(with_rules(run.settings.verdicts.options, test.names()));
        options.heat_name = plain_file_name(test.name);
        while (!heat_names_.insert(options.heat_name).second) options.heat_name += "_";
        bool may_accept = std::ranges::any_of(options.accept,
                                              [&](const std::string& glob) { return matches_any(glob, test.names()); });
        try {
            ClipVerdict verdict = goldens.check(test.name, options, origin);
            verdict.aliases = test.aliases;
            verdict.job = test.job;
            test = std::move(verdict);
        } catch (const Error& error) {
            if (error.fault() != Fault::input) fail(error.fault(), "{}", run.placed(error.what()));
            test.failure = error.what();
            if (!may_accept && !unreadable_) unreadable_ = error;
        }
        if (is_fault_of_ignore(test)) may_accept = false;
        if (!test.passes() && may_accept) test.accepted = update(goldens, origin);
        if (!test.passes()) test.accept_command = command_.for_test(test);
        budget_.count(test);
        return test;
    }

    static AcceptCommand accept_command(const std::vector<std::string>& words) {
        RunSettings unused;
        return {"run", words, shapes_of(run_arguments(unused))};
    }

    AcceptCommand command_;
    const Render& render_;
    std::vector<VerdictGroup> groups_;
    PictureBudget budget_;
    std::set<std::string> heat_names_;
    std::optional<Error> unreadable_;  ///< the first golden that is damaged, which decides the exit code
    bool has_told_of_png_ = false;
};

}  // namespace

std::unique_ptr<GoldenFrames> goldens_of(const PlannedRun& run, std::size_t index) {
    return std::make_unique<GoldenFrames>(golden_folder(run, index), run.batch.jobs[index], run.settings.program.styles,
                                          run.settings.golden_format);
}

void refuse_shared_goldens(const std::vector<PlannedRun>& runs) {
    std::map<fs::path, std::string> owners;
    for (const PlannedRun& run : runs) {
        for (std::size_t index = 0; run.has_goldens() && index < run.batch.jobs.size(); ++index) {
            const fs::path key = fs::absolute(golden_folder(run, index) / golden_name(run, index)).lexically_normal();
            const std::string input = run.placed(run.batch.jobs[index].input);
            if (const auto [other, is_new] = owners.emplace(key, input); !is_new) {
                fail(Fault::usage, "{} and {} would share their goldens; rename one, or use two folders", other->second,
                     input);
            }
        }
    }
}

void run_goldens(const std::vector<PlannedRun>& runs, const std::vector<std::string>& words, const Render& render) {
    if (std::ranges::none_of(runs, &PlannedRun::has_goldens)) return;
    Suite suite(words, render);
    for (const PlannedRun& run : runs) {
        if (run.has_goldens()) suite.add(run);
    }
    suite.finish();
}

}  // namespace daub::cli

#include "core/glob.h"
#include "fuzz/target.h"
#include "job/job_list.h"
#include "job/options/option.h"

void daub::test::fuzz(const std::string& bytes) {
    std::vector<OptionShape> known;
    for (const OptionGroup& group : run_options()) {
        for (const RunOption& option : group.options)
            known.push_back({.names = option.names, .value = option.value, .repeats = option.access.repeats});
    }
    for (const JobEntry& entry : read_job_list(as_file(bytes), known)) {
        split_options(words_of(entry.options), known);
        if (!matches_glob(literal_glob(entry.name), entry.name)) std::abort();
    }
}

#pragma once

#include <ranges>
#include <string>
#include <vector>

#include "core/error.h"

namespace daub::cli {

/// Gathers what is wrong with each job of a job file, so that all can be mended at once.
class JobProblems {
public:
    /// `place` names the job.
    template <class Check>
    void check(const std::string& place, const Check& check) {
        try {
            check();
        } catch (const Error& error) {
            errors_.emplace_back(error.fault(), fmt::format("{}: {}", place, error.what()));
        }
    }

    [[nodiscard]] std::size_t count() const { return errors_.size(); }

    void throw_if_any() const {
        constexpr std::size_t most_listed = 20;
        if (errors_.empty()) return;
        if (errors_.size() == 1) throw Error(errors_.front());
        std::string list;
        for (const Error& error : errors_ | std::views::take(most_listed)) list += fmt::format("\n  {}", error.what());
        if (errors_.size() > most_listed) list += fmt::format("\n  and {} more", errors_.size() - most_listed);
        fail(errors_.front().fault(), "no job was started, because of these:{}", list);
    }

private:
    std::vector<Error> errors_;
};

}  // namespace daub::cli

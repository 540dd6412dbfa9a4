#include "support/command.h"

#include <doctest/doctest.h>
#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>

#include "core/suggest.h"

namespace daub::test {
namespace {

std::string shell_word(const std::string& text) {
    std::string word = "'";
    for (const char letter : text) word += letter == '\'' ? "'\\''" : std::string(1, letter);
    return word + "'";
}

}  // namespace

Outcome Terminal::run(const std::string& script) const {
    const Scratch streams;
    const std::string command =
        fmt::format("cd {} && PATH={}:\"$PATH\" CLIP={} STILL={} bash -o pipefail -c {} </dev/null >{} 2>{}",
                    shell_word(folder.path()), shell_word(std::filesystem::path(DAUB_BINARY).parent_path()),
                    shell_word(sample_clip), shell_word(sample_still), shell_word(script), shell_word(streams / "out"),
                    shell_word(streams / "err"));
    const int status = std::system(command.c_str());
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(streams / "out"), read_file(streams / "err")};
}

std::string Terminal::succeeds(const std::string& script) const {
    const Outcome outcome = run(script);
    CHECK_MESSAGE(outcome.code == 0, script, "\n", outcome.err);
    return outcome.out;
}

void Terminal::fails(const std::string& script, int code, const std::string& part) const {
    const Outcome outcome = run(script);
    INFO(script, "\n", outcome.err);
    CHECK(outcome.code == code);
    CHECK(outcome.err.starts_with("daub: "));
    CHECK_MESSAGE(contains(outcome.err, part), part);
}

std::string Terminal::files() const { return file_names(folder.path()); }

std::string file_names(const std::filesystem::path& folder) {
    std::vector<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(folder)) names.push_back(entry.path().filename());
    std::ranges::sort(names);
    return join(names, " ");
}

}  // namespace daub::test

#pragma once

#include <filesystem>
#include <string>

#include "support/scratch.h"

namespace daub::test {

inline constexpr const char* sample_clip = DAUB_SOURCE_DIR "/testdata/courtyard.mp4";
inline constexpr const char* sample_still = DAUB_SOURCE_DIR "/testdata/courtyard.png";

struct Outcome {
    int code = 0;
    std::string out;
    std::string err;
};

/// An empty folder in which to run commands as a user would. `daub` is on the path, and `$CLIP` and `$STILL` name the
/// samples.
class Terminal {
public:
    /// Runs a Bash script with `pipefail`.
    [[nodiscard]] Outcome run(const std::string& script) const;
    /// What a script prints. Fails the test unless it exits with 0.
    std::string succeeds(const std::string& script) const;
    /// Fails the test unless the script exits with `code` and an error of daub's that holds `part`.
    void fails(const std::string& script, int code, const std::string& part) const;
    [[nodiscard]] std::string files() const;

    Scratch folder;
};

/// What a folder holds, hidden files too, sorted and separated by spaces.
std::string file_names(const std::filesystem::path& folder);

}  // namespace daub::test

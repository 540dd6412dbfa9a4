#pragma once

#include <functional>
#include <string>
#include <vector>

#include "tools/compare/difference.h"

namespace daub {

struct CompareOptions;
using OptionChange = std::function<void(CompareOptions&)>;

/// Other options for the tests whose names fit a glob.
struct CompareRule {
    std::string glob;
    std::string place;  ///< in its file
    std::vector<OptionChange> changes;
};

struct CompareOptions {
    Thresholds thresholds;
    FrameRange frames;
    bool measures_all = false;    ///< SSIM and FLIP for every frame that differs, not only the worst
    bool keeps_pictures = false;  ///< of each clip's worst frame, for a report
    std::string heat_maps;        ///< a folder that gets one for each frame that differs
    bool overwrite = false;
    int threads = 1;
    std::string heat_name;  ///< what their names start with, if not with the clip's
    Ignored ignored;
    bool illustrates_passes = true;  ///< whether `keeps_pictures` also holds for a clip that passes

    // For `compare` and goldens, but not `compare_clips`.
    std::vector<CompareRule> rules;
    bool each_file = false;           ///< numbered images are separate tests
    std::vector<std::string> accept;  ///< globs: the first side of a failure that fits is replaced with the second
};

/// PNG files.
struct Evidence {
    std::string first;
    std::string second;
    std::string heat_map;
    std::string ignored;  ///< to lay over them
    int stops = 0;        ///< the exposure of the two sides
};

struct ClipVerdict {
    std::string name;
    std::string first;
    std::string second;
    std::string failure;  ///< of the clip as a whole, such as frames that only one side has
    std::vector<FrameVerdict> frames;
    std::optional<std::size_t> worst;  ///< among `frames`, if any differs
    std::optional<Evidence> evidence;
    std::vector<std::string> ignored;   ///< the areas as they were given, and `anti-aliasing`
    std::vector<std::string> notes;     ///< such as how the settings differ from the golden's
    std::vector<std::string> accepted;  ///< the files that were changed to make a failure pass
    std::vector<std::string> aliases;   ///< what globs may fit beside `name`, such as the input's path
    std::string job;                    ///< of a job file
    std::string accept_command;         ///< for a shell; set by the command line, for failures

    [[nodiscard]] const FrameVerdict* first_failed() const;
    [[nodiscard]] bool passes() const { return !accepted.empty() || (failure.empty() && first_failed() == nullptr); }
    /// `name` and the aliases.
    [[nodiscard]] std::vector<std::string> names() const;
    /// The verdict, and then a line for each thing that is wrong.
    [[nodiscard]] std::vector<std::string> describe() const;
};

/// Two images, sequences, videos or hash lists, in any pairing. Reports call the second `second_name`, if given.
ClipVerdict compare_clips(const std::string& name, const std::string& first, const std::string& second,
                          const CompareOptions& options, const std::string& second_name = "");

/// The same, or two folders, whose clips are paired by name, subfolders too.
std::vector<ClipVerdict> compare(const std::string& first, const std::string& second, const CompareOptions& options);

/// With the characters that would make it a pattern or a path replaced.
std::string plain_file_name(std::string name);
/// The name of a file without its extension, or of a sequence without its number too.
std::string clip_stem(const std::string& input);

}  // namespace daub

#pragma once

#include <filesystem>

#include "core/temporary_folder.h"
#include "job/options/request.h"
#include "tools/compare/comparison.h"
#include "tools/compare/golden_record.h"

namespace daub {

/// One job's frames beside their goldens. Those are the lossless images `INPUT.STYLE.####.png` or `.exr` in a folder,
/// and `INPUT.STYLE.json` records what made them.
class GoldenFrames {
public:
    /// Makes a temporary folder, which goes with the object.
    GoldenFrames(const std::filesystem::path& folder, const Job& job, const std::vector<std::string>& styles,
                 GoldenFormat format);

    static std::string name_for(const std::string& input, const std::vector<std::string>& styles);

    /// The job, changed to write the frames that are to be checked.
    [[nodiscard]] const Job& rendering() const { return job_; }
    /// Whether float pictures are held to PNG goldens only because those exist.
    [[nodiscard]] bool clips_light() const { return clips_light_; }
    [[nodiscard]] std::string pattern() const { return pattern_in(folder_, extension_); }
    [[nodiscard]] std::string record_path() const { return (folder_ / (name_ + ".json")).string(); }
    /// Of the frames that `rendering` has made.
    [[nodiscard]] GoldenOrigin origin(const Program& program, Size size) const;

    /// Reports call the test `test_name`. A failure notes how `now` differs from what made the goldens.
    [[nodiscard]] ClipVerdict check(const std::string& test_name, CompareOptions options,
                                    const GoldenOrigin& now) const;

    struct Update {
        std::vector<std::string> changes;    ///< a line for each image added, changed or removed
        std::optional<GoldenRecord> record;  ///< for the caller to write, if it has changed
    };
    /// Makes the goldens equal to the frames.
    [[nodiscard]] Update accept(const GoldenOrigin& now) const;

private:
    [[nodiscard]] std::string pattern_in(const std::filesystem::path& folder, const std::string& extension) const;
    [[nodiscard]] bool has_goldens(const std::string& extension, const FrameRange& frames = {}) const;
    [[nodiscard]] std::vector<std::string> explain(const ClipVerdict& verdict, const GoldenOrigin& now) const;

    std::filesystem::path folder_;
    TemporaryFolder scratch_;
    std::string name_;
    FrameRange frames_;
    Job job_;
    std::string extension_;
    bool clips_light_ = false;
};

}  // namespace daub

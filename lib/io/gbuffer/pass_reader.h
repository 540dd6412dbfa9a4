#pragma once

#include <optional>

#include "io/gbuffer/exr_batch.h"
#include "io/gbuffer/settings.h"
#include "io/side_clip.h"

namespace daub {

/// Reads one stored pass for each frame, from the input's own files or from others beside it.
class PassReader {
public:
    /// Looks for the pass in its first file. `first_file` is the input's, and empty unless it is an EXR file.
    PassReader(PassName name, const SourceInfo& info, const SourceOptions& options, const std::string& first_file,
               ExrBatch& batch);

    [[nodiscard]] bool found() const { return found_; }
    [[nodiscard]] const PassSettings& settings() const { return settings_; }
    /// Where it is and how it is read.
    [[nodiscard]] const std::string& description() const { return description_; }

    /// Its pixels are there once the batch has been read. `own_file` is the input's for this frame. With `may_lack`,
    /// a frame that has no file gives nothing.
    std::optional<StoredPass> request(std::int64_t number, const std::string& own_file, ExrBatch& batch,
                                      bool may_lack = false);

private:
    struct Located {
        Frame frame;
        std::string place;
        bool forward = false;
    };

    std::optional<Located> locate(std::int64_t number, const std::string& own_file, ExrBatch& batch);
    [[nodiscard]] Frame pick_planes(Frame frame) const;
    [[nodiscard]] StoredPass interpret(Located located) const;

    PassName name_;
    PassSettings settings_;
    std::string layer_;
    Size size_;
    std::optional<SideClip> clip_;
    PicturePool pool_ = PicturePool::pinnable();
    bool found_ = false;
    std::string description_;
};

}  // namespace daub

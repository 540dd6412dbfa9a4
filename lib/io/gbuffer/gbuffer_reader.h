#pragma once

#include <map>

#include "io/gbuffer/camera_source.h"
#include "io/gbuffer/matte_reader.h"
#include "io/scene/scene_source.h"

namespace daub {

class TrackedThings;

/// Reads, for each frame, the passes, mattes and cameras that a program needs, and no others.
class GBufferReader {
public:
    /// Adds its files and choices to `info`. Throws an input error if something required can be neither read nor
    /// derived.
    GBufferReader(SourceInfo& info, const SourceOptions& options);
    void add_to(SideInputs& side, const Frame& frame);

private:
    PassReader& reader(PassName name, ExrBatch& batch);
    /// Arranges to read the pass or what it is derived from. Says whether it can be had.
    bool arrange(PassName name, ExrBatch& batch);
    void check_matte_names() const;
    bool arrange_cryptomatte_ids(ExrBatch& batch);
    void treat_depth(StoredPass& depth);
    void arrange_tracking();
    /// Has the sequence read the channels that are wanted of its own files, as it reads their pictures.
    void arrange_reading_along();
    void request_pass(PassName name, SideInputs& side, const Frame& frame, const std::string& own_file,
                      ExrBatch& batch);
    void arrange_scene(ExrBatch& batch);
    void arrange_motion_matte(ExrBatch& batch);
    bool arrange_camera(ExrBatch& batch);
    [[noreturn]] void refuse(PassName name, ExrBatch& batch) const;
    void add_cameras(SideInputs& side, const Frame& frame, const std::string& own_file, ExrBatch& batch);
    [[nodiscard]] std::string file_before(std::int64_t number) const;

    SourceInfo& info_;
    SourceOptions options_;
    std::string first_file_;  ///< empty unless the input is EXR
    std::optional<SideClip> own_files_;
    PicturePool pool_ = PicturePool::pinnable();
    std::map<PassName, PassReader> readers_;
    PerPass<bool> reads_{};
    PerPass<std::string> derivations_;
    std::vector<MatteReader> mattes_;
    std::shared_ptr<TrackedThings> things_;
    bool numbers_things_ = false;  ///< the id pass is made of the tracked things
    bool numbers_cryptomatte_ = false;
    bool has_judged_depth_ = false;
    std::optional<CameraSource> cameras_;
    std::optional<SceneSource> scene_;
    std::optional<PassCoding> half_coding_;  ///< if depth is read from one half of the picture
    double first_time_ = 0;
    bool is_from_blender_ = false;
    bool solves_camera_ = false;
    bool estimates_motion_ = false;
    bool wants_previous_camera_ = false;
    std::optional<std::pair<std::int64_t, Camera>> last_camera_;
    /// Motion to the next frame, which that frame then needs too.
    std::optional<std::pair<std::int64_t, StoredPass>> last_forward_;
};

}  // namespace daub

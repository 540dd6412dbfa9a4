#pragma once

#include <string>
#include <utility>
#include <vector>

#include <memory>
#include "core/passes.h"
#include "engine/chain/program.h"

namespace daub {

class Device;

struct SceneOptions {
    std::string file;  ///< glTF or GLB; empty for none
    std::vector<std::string> animations;
    std::string camera;
    std::optional<bool> z_up;  ///< whether the footage's world has Z up; found when not given
    std::optional<double> fps;
    double offset = 0;  ///< frames added to each frame's number
    double scale = 1;
    bool loops = false;
};

/// For mattes that follow a box or a click.
struct TrackOptions {
    Quality quality = Quality::high;  ///< how often the model runs; a job takes its program's
    int every = 0;                    ///< runs it on every so many frames instead
    int size = 512;                   ///< the side of the model's input
    std::string cache;                ///< a folder; the user's own cache when empty
    std::shared_ptr<Device> device;   ///< the CPU when null; a job takes its own
    /// Says whether a frame at so many seconds from the first needs its things tracked. When empty, every frame does.
    std::function<bool(double clip_time, bool is_lead_in)> is_wanted;
};

struct GBufferOptions {
    PassNeeds needs;
    std::string preset;  ///< a name or a JSON file; found from the header when empty
    std::vector<std::pair<std::string, std::string>> passes;  ///< `depth` and a spec, or `depth.kind` and a value
    std::string camera;                                       ///< a JSON file
    std::vector<std::string> mattes;
    SceneOptions scene;
    bool inverts_matte = false;
    MatteEdges matte_edges = MatteEdges::tracked;
    TrackOptions track;
};

/// The paths and patterns that the options may read.
std::vector<std::string> named_files(const GBufferOptions& options);

}  // namespace daub

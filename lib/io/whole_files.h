#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

namespace daub {

/// Without decoding. Exact where each packet holds one frame, as it does but for some interlaced streams.
std::int64_t count_video_frames(const std::string& path);

/// Whether a file began as the image or video that its extension names, and does not run to its end. One that never was
/// such a file is somebody else's, and does not count. A video whose format states no length may have been cut between
/// two frames: it is decoded, and `expected_frames` is asked how many it should have.
bool is_cut_short(const std::string& path, const std::function<std::optional<std::int64_t>()>& expected_frames = {});

}  // namespace daub

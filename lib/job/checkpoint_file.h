#pragma once

#include <string>
#include <string_view>

#include "core/snapshot.h"
#include "job/pixel_settings.h"

namespace daub {

/// Temporal state as it was after one frame, and what it was made with. docs/state.md gives the file's layout.
struct Checkpoint {
    std::int64_t frame = 0;
    std::uint64_t picture_hash = 0;  ///< of that frame as it was decoded
    PixelSettings settings;
    Snapshot state;
};

std::string encode_checkpoint(const Checkpoint& checkpoint);
void write_checkpoint(const std::string& path, const Checkpoint& checkpoint, bool overwrite);

/// Throws an input error that names `path`.
Checkpoint decode_checkpoint(std::string_view bytes, const std::string& path);
Checkpoint read_checkpoint(const std::string& path);
/// Its first half, which throws only if the file cannot be read.
std::string read_checkpoint_bytes(const std::string& path);

}  // namespace daub

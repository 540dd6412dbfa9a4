#pragma once

#include <string>
#include <vector>

#include "io/source.h"

namespace daub {

/// One video, image or sequence in a folder.
struct Clip {
    std::string input;  ///< what `open_source` takes: a path, or a pattern for a sequence
    MediaKind kind = MediaKind::video;
    std::string subfolder;  ///< where it lies below the folder that was searched
    bool operator==(const Clip&) const = default;
};

/// The clips directly inside `folder`, by name. Two or more images that differ only in their last number are a
/// sequence. Hidden files and unknown extensions are passed over. Throws an input error if nothing is left.
std::vector<Clip> list_clips(const std::string& folder);

struct FolderSearch {
    bool recursive = false;
    bool each_file = false;            ///< numbered images are never a sequence
    std::vector<std::string> avoided;  ///< folders that are written to, and so are never searched
};

/// As `list_clips`, but numbered images with gaps or of several sizes, such as screenshots, are separate clips. They
/// stay a sequence, so that its faults are reported, if named like a render or if `options` speak of frames.
/// Says what was passed over.
std::vector<Clip> list_captures(const std::string& folder, const SourceOptions& options, const Notify& notify,
                                const FolderSearch& search = {});

}  // namespace daub

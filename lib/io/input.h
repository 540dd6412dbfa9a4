#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/path_pattern.h"
#include "io/source.h"

namespace daub {

enum class InputKind {
    video,
    image,
    animated_png,
    animated_webp,
    sequence,
    stream,   ///< standard input, a pipe or a device, which can be read only once
    folder,   ///< of several clips; a folder of one has that clip's kind
    missing,  ///< no such path, an empty file, or a folder without clips
};

/// What a path stood for when it was resolved. Whoever shares this value sees the same frames, even while a renderer
/// is still adding files to the folder.
struct Input {
    std::string name;  ///< as it was given
    std::string path;  ///< the file or pattern that is read; differs from `name` for a folder of one clip
    InputKind kind = InputKind::missing;
    std::optional<PathPattern> pattern;               ///< of a sequence
    std::map<std::int64_t, std::string> frames;       ///< a sequence's files, by number
    std::vector<std::shared_ptr<const Input>> clips;  ///< of a folder, by name
    std::vector<std::string> files;                   ///< all that it stands for, whichever frames are asked for
    std::optional<Error> problem;                     ///< why it cannot be opened

    [[nodiscard]] bool is_standard_input() const { return name == "-"; }
    /// The number of its first frame, which is 0 unless it is a sequence.
    [[nodiscard]] std::int64_t first_number() const { return frames.empty() ? 0 : frames.begin()->first; }
    /// For a stream or a missing file, this is what its extension suggests.
    [[nodiscard]] MediaKind media_kind() const;
    /// Throws the problem, if there is one.
    void check() const;
};

/// `name` is a file, a sequence pattern, a folder or `-`. Takes no byte from a stream. A fault is kept in `problem`
/// and not thrown, because a batch plans all its inputs before the one that is bad fails alone.
std::shared_ptr<const Input> resolve_input(const std::string& name);

/// The input that `source` was opened from. For a caller's own source, which has none, its path is resolved.
std::shared_ptr<const Input> input_of(const SourceInfo& source);

/// Each call gives a reader of its own, so any input but a stream may be open several times at different frames.
std::unique_ptr<Source> open_input(const std::shared_ptr<const Input>& input, const SourceOptions& options);

/// How many frames are stored, without decoding a video. Not for a stream.
std::int64_t count_frames(const std::shared_ptr<const Input>& input);

/// A hash of every byte and frame number, and of no name or date, so copies on other machines have the same key. It
/// reads all the files: keep the result. Nothing for a stream.
std::optional<std::uint64_t> content_key(const Input& input, const CancelCheck& cancelled = {});

}  // namespace daub

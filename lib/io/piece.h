#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "io/source.h"

namespace daub {

/// Counts from 1.
struct Shard {
    int index = 1;
    int count = 1;
};

/// What a video that holds part of a clip says about itself, in a tag, so that it can be joined to the rest.
struct PieceRecord {
    static constexpr const char* key = "keywords";  ///< one of the few that MP4, MOV and Matroska all keep
    static constexpr std::string_view prefix = "daub-piece-1 ";

    std::int64_t first = 0;  ///< of the input's frames
    std::int64_t last = 0;   ///< before `first` if it runs to the end
    Shard shard{0, 0};       ///< zeros for a piece made with --frames
    std::uint64_t settings = 0;
    std::uint64_t input_bytes = 0;  ///< 0 for a sequence
    bool has_sound = false;         ///< whether the input has
    bool is_resampled = false;
    std::int64_t start = 0;  ///< what was taken off its timestamps
    Rational time_base;
    std::string input;
    /// A hash of the content of its mattes, cameras and other side files. 0 if it has none, or is from 0.1.0.
    std::uint64_t side_files = 0;

    [[nodiscard]] std::string text() const;
    static std::optional<PieceRecord> parse(const std::string& text);
};

}  // namespace daub

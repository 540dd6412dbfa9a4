#pragma once

#include <string>
#include <vector>

#include "io/av/piece_times.h"
#include "io/piece.h"

namespace daub {

/// A video file that is to be joined to others, as far as it can be known without decoding.
struct Piece {
    std::string path;
    PieceRecord record;
    std::string encoding;  ///< equal for pieces that one decoder can play in turn
    av::PieceTimes times;
    std::vector<std::size_t> order;  ///< for each packet of the file, which of `times.frames` it holds
    /// False for one that 0.1.0 wrote or that has been remuxed. Its times are worked out from its timestamps.
    bool has_exact_times = false;
    bool may_be_late = false;  ///< its muxer may have moved every frame, by an amount that it does not tell
};

/// Whether an output of this name is of a kind that keeps a piece's record.
bool can_be_piece(const std::string& output);

/// Throws an input error if it is damaged, or is no piece.
Piece read_piece(const std::string& path);

}  // namespace daub

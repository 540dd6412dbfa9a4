#pragma once

#include <string>
#include <vector>

#include "io/av/piece_file.h"
#include "io/sink.h"

namespace daub {

/// Throws a usage error unless videos of this name and codec can be joined.
void check_spliceable(const std::string& output, const SinkOptions& options);

/// Copies the pieces' packets into one file, each with the timestamp that a whole run would give it. `original`
/// supplies sound, subtitles and chapters, unless it is empty. With `options.piece`, the result is a piece itself.
void splice(const std::vector<Piece>& pieces, const std::string& original, const std::string& output,
            const SinkOptions& options);

}  // namespace daub

#pragma once

#include "io/source.h"

namespace daub {

/// The part of the upright input that lies inside its black bars, judged from frames all along it. That is the whole
/// of it if there are none. Throws a usage error for a pipe.
Rectangle inside_black_bars(const SourceInfo& source, const SourceOptions& options);

/// What lies round a part of the picture, as up to four rectangles.
std::vector<Rectangle> around(const Rectangle& inside, Size whole);

}  // namespace daub

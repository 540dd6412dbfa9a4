#pragma once

#include "io/source.h"

namespace daub {

/// Keeps a source's frames to the window that `options.framing` asks for. `options` are those that it was opened with.
std::unique_ptr<Source> reframed(std::unique_ptr<Source> source, const SourceOptions& options);

}  // namespace daub

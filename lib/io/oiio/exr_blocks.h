#pragma once

#include <ImfForward.h>

#include <map>
#include <string>

#include "core/picture.h"

namespace daub::oiio {

/// Reads channels of a ZIP, ZIPS or PXR24 scanline part into planes of floats, by their names. It inflates with
/// libdeflate and rebuilds only those channels, which takes under half of OpenEXR 3.1's time. Returns false for any
/// other part, and for a damaged one: OpenEXR then reads it, or says what is wrong.
bool read_deflated_blocks(Imf::MultiPartInputFile& file, int part, const std::map<std::string, Plane>& planes);

}  // namespace daub::oiio

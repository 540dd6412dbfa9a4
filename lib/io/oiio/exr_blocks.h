#pragma once

#include <ImfForward.h>

#include <map>
#include <string>

#include "core/picture.h"

namespace daub::oiio {

/// Whether a part is of ZIP, ZIPS or PXR24 scanlines, with no subsampled channel.
bool has_deflated_blocks(const Imf::Header& header);

/// Reads channels of such a part into planes of floats, by their names. It inflates with libdeflate and rebuilds only
/// those channels, which is faster than OpenEXR 3.1. Returns false if the part is damaged.
bool read_deflated_blocks(Imf::InputPart& part, const std::map<std::string, Plane>& planes);

}  // namespace daub::oiio

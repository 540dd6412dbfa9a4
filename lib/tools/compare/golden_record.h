#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "job/json.h"
#include "job/pixel_settings.h"

namespace daub {

/// What made a golden.
struct GoldenOrigin {
    std::string version;
    PixelSettings settings;  ///< sorted by name

    bool operator==(const GoldenOrigin&) const = default;
};

/// By frame, since `--frames` may update only some.
using GoldenRecord = std::map<std::int64_t, GoldenOrigin>;

/// Throws an error that names the file and the place in it.
GoldenRecord read_golden_record(const std::string& path);
Json golden_record_json(const GoldenRecord& record);

/// A sentence for each way in which `now` differs from what made a golden.
std::vector<std::string> origin_differences(const GoldenOrigin& golden, const GoldenOrigin& now);

}  // namespace daub

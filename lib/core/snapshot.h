#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/camera.h"
#include "core/size.h"

namespace daub {

/// A renderer's temporal state in host memory. Any device can go on from it.
struct Snapshot {
    struct Item {
        Size size;
        int channels = 0;  ///< 0 for a buffer, whose width counts its words
        std::shared_ptr<std::vector<std::uint32_t>> words;
    };

    double time = 0;  ///< of the last frame
    std::optional<Camera> camera;
    std::map<std::string, Item> items;
};

}  // namespace daub

#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "io/source.h"

namespace daub {

/// Where an EXR channel's first sample lies in the picture.
struct Corner {
    std::int64_t x = 0;
    std::int64_t y = 0;
};

/// One frame as it is compared.
struct Specimen {
    std::optional<std::uint64_t> hash;  ///< all that a hash list has
    Frame frame;
    std::map<std::string, Picture> channels;  ///< every channel of an EXR file, by name
    std::map<std::string, Corner> corners;    ///< of each of them
};

/// The frames of an image, a sequence, a video or a hash list, in order.
class Feed {
public:
    struct Entry {
        std::int64_t number = 0;
        std::string file;                ///< of an image
        std::function<Specimen()> load;  ///< may be called from any thread
    };

    virtual ~Feed() = default;
    virtual std::optional<Entry> next() = 0;
    /// Whether the numbers are its own, and not a count from 0.
    [[nodiscard]] virtual bool is_numbered() const = 0;
};

std::unique_ptr<Feed> open_feed(const std::string& input, const FrameRange& frames, int threads);

bool starts_as_hash_list(const std::string& path);

/// `FRAME HASH` lines. Throws an input error with the line's number.
std::map<std::int64_t, std::uint64_t> parse_hash_list(const std::string& text, const std::string& path);

}  // namespace daub

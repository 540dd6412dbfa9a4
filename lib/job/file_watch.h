#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <stop_token>
#include <string>

namespace daub {

/// Notices when files are written, replaced, made or removed. It polls by name, which also works for editors that save
/// by renaming, and on network file systems.
class FileWatch {
public:
    /// Call it before reading the file, so that no change falls in between.
    void add(const std::string& path);
    /// Returns once something has changed and then come to rest, or false when stopped first.
    bool wait(const std::stop_token& stop) const;

private:
    using Stamp = std::array<std::int64_t, 4>;
    std::map<std::string, Stamp> stamps_;
};

}  // namespace daub

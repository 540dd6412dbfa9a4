#include "io/track/track_cache.h"

#include <algorithm>
#include <fstream>
#include <utility>

#include "core/hash.h"
#include "io/file_bytes.h"
#include "io/user_cache.h"

namespace daub {
namespace {

namespace fs = std::filesystem;

constexpr std::uintmax_t most_cached_bytes = std::uintmax_t{2} << 30;
constexpr std::uintmax_t largest_piece = std::uintmax_t{64} << 20;
constexpr std::string_view track_suffix = ".track";

std::optional<std::string> read_piece(const fs::path& path) {
    std::error_code error;
    const std::uintmax_t size = fs::file_size(path, error);
    if (error || size > largest_piece) return std::nullopt;
    std::string bytes(size, '\0');
    if (!std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes))) return std::nullopt;
    return bytes;
}

void write_piece(const fs::path& path, const std::string& bytes) {
    std::error_code ignored;
    fs::create_directories(path.parent_path(), ignored);
    write_file_bytes(path, bytes, true);
}

}  // namespace

TrackCache::TrackCache(const std::string& folder, Notify notify)
    : folder_(folder), is_own_(folder.empty()), notify_(std::move(notify)) {
    if (is_own_) folder_ = daub_cache().empty() ? spare_.emplace().path() : daub_cache() / "tracks";
}

TrackStore TrackCache::store(const std::string& identity) {
    const std::string track = fmt::format("{:016x}{}", hash_bytes(identity), track_suffix);
    std::error_code ignored;
    fs::last_write_time(folder_ / track, fs::file_time_type::clock::now(), ignored);
    return {.load =
                [this, track](const std::string& name) {
                    std::optional<std::string> bytes =
                        spare_ ? read_piece(spare_->path() / track / name) : std::nullopt;
                    return bytes ? bytes : read_piece(folder_ / track / name);
                },
            .save = [this, track](const std::string& name, const std::string& bytes) { save(track, name, bytes); }};
}

void TrackCache::save(const std::string& track, const std::string& name, const std::string& bytes) {
    if (!std::exchange(has_saved_, true) && is_own_) prune();
    try {
        if (!spare_) return write_piece(folder_ / track / name, bytes);
    } catch (const Error&) {
        notify_(fmt::format(
            "{}: cannot be written, so the track is not kept for later runs; name another folder with --track-cache",
            folder_.string()));
        spare_.emplace();
    }
    write_piece(spare_->path() / track / name, bytes);
}

/// Whatever goes wrong here, such as another process pruning too, only leaves the cache larger.
void TrackCache::prune() const try {
    std::vector<std::pair<fs::file_time_type, fs::path>> tracks;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder_)) {
        if (entry.path().extension() == track_suffix) tracks.emplace_back(entry.last_write_time(), entry.path());
    }
    std::ranges::sort(tracks, std::greater());
    std::uintmax_t bytes = 0;
    for (const auto& [used, path] : tracks) {
        if (bytes > most_cached_bytes) {
            fs::remove_all(path);
            continue;
        }
        for (const fs::directory_entry& piece : fs::directory_iterator(path)) bytes += piece.file_size();
    }
} catch (const fs::filesystem_error&) {  // NOLINT(bugprone-empty-catch)
}

}  // namespace daub

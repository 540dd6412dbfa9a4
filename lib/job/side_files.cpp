#include "job/side_files.h"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>
#include <mutex>

#include "core/hash.h"
#include "io/input.h"
#include "io/scene/gltf_parts.h"
#include "job/options/records.h"

namespace daub {
namespace {

namespace fs = std::filesystem;

/// A file of up to `count` blocks is read whole; of a longer one, that many blocks at even steps.
struct Sampling {
    std::uintmax_t block_bytes;
    std::uintmax_t count;
};

constexpr Sampling for_a_file{64 << 10, 4096};
constexpr Sampling for_a_frame{16 << 10, 16};
constexpr std::size_t most_frames_read = 512;

std::uint64_t hash_samples(const std::string& path, std::uintmax_t size, Sampling sampling) {
    const std::uintmax_t blocks = (size + sampling.block_bytes - 1) / sampling.block_bytes;
    const std::uintmax_t taken = std::min(blocks, sampling.count);
    std::ifstream file(path, std::ios::binary);
    std::string block;
    std::string hashes;
    for (std::uintmax_t index = 0; index < taken; ++index) {
        const std::uintmax_t start = (taken > 1 ? index * (blocks - 1) / (taken - 1) : 0) * sampling.block_bytes;
        block.resize(std::min(sampling.block_bytes, size - start));
        if (!file.seekg(static_cast<std::streamoff>(start)).read(block.data(), std::ssize(block)))
            fail(Fault::input, "{}: cannot be read to its end; check the file", path);
        hashes += fmt::format("{:016x}", hash_bytes(block));
    }
    return hash_bytes(hashes);
}

/// A run that saves a checkpoint after each frame asks for the same files again and again.
std::uint64_t cached_hash(const std::string& path, std::uintmax_t size, Sampling sampling) {
    static std::mutex mutex;
    static std::map<std::string, std::uint64_t> known;
    std::error_code ignored;
    const std::string key = fmt::format("{} {} {} {}", fs::last_write_time(path, ignored).time_since_epoch().count(),
                                        size, sampling.count, fs::absolute(path, ignored).string());
    const std::scoped_lock lock(mutex);
    if (const auto found = known.find(key); found != known.end()) return found->second;
    return known[key] = hash_samples(path, size, sampling);
}

std::string digest_of(const std::vector<std::string>& files) {
    std::string text;
    const std::size_t step = files.size() / most_frames_read + 1;
    for (std::size_t index = 0; index < files.size(); ++index) {
        std::error_code ignored;
        const std::uintmax_t size = fs::file_size(files[index], ignored);
        text += fmt::format("{} ", size);
        if ((files.size() - 1 - index) % step == 0)
            text += fmt::format("{} ", cached_hash(files[index], size, files.size() > 1 ? for_a_frame : for_a_file));
    }
    return fmt::format("{:016x}", hash_bytes(text));
}

/// Two sequences are matched by number, and anything else by position.
std::vector<std::string> files_up_to(const Input& side, const SourceInfo& main, std::int64_t last_frame) {
    std::vector<std::string> files;
    for (const auto& [number, path] : side.frames) {
        if ((main.kind == MediaKind::sequence ? number : std::ssize(files)) > last_frame) break;
        files.push_back(path);
    }
    return files;
}

bool is_stored(const Input& input) { return !input.files.empty() && input.kind != InputKind::stream; }

}  // namespace

std::vector<std::string> side_files(const Job& job, const SourceInfo& source) {
    std::vector<std::string> named = source.side_files;
    named.push_back(job.source.color.config);
    std::ranges::move(gltf_parts(job.source.gbuffer.scene.file), std::back_inserter(named));
    std::vector<std::string> files;
    for (const std::string& name : named) {
        // Presets and kinds of matte have names too.
        if (!name.empty() && std::ranges::count(files, name) == 0 && is_stored(*resolve_input(name)))
            files.push_back(name);
    }
    return files;
}

SourceInfo named_side_files(const Job& job) {
    SourceInfo source{.side_files = named_files(job.source.gbuffer)};
    source.side_files.insert(source.side_files.end(), job.source.protect.begin(), job.source.protect.end());
    return source;
}

std::optional<std::string> content_digest(const std::string& path) {
    const std::shared_ptr<const Input> input = resolve_input(path);
    return is_stored(*input) ? std::optional(digest_of(input->files)) : std::nullopt;
}

PixelSettings side_file_settings(const Job& job, const SourceInfo& source, std::optional<std::int64_t> last_frame) {
    std::map<std::string, std::string> lines;
    for (const std::string& name : side_files(job, source)) {
        const std::shared_ptr<const Input> side = resolve_input(name);
        const bool is_cut = last_frame && side->kind == InputKind::sequence;
        lines[last_name(name) + " whose content has the hash"] +=
            digest_of(is_cut ? files_up_to(*side, source, *last_frame) : side->files);
    }
    return {lines.begin(), lines.end()};
}

std::uint64_t side_files_hash(const Job& job, const SourceInfo& source) {
    std::string text;
    for (const auto& [name, digest] : side_file_settings(job, source, std::nullopt)) text += name + digest;
    return text.empty() ? 0 : hash_bytes(text);
}

void check_expected_files(const Job& job) {
    for (const auto& [digest, path] : job.expected_files) {
        const std::optional<std::string> found = content_digest(path);
        if (found == digest) continue;
        fail(Fault::input, "{}: {} since the job was planned; put it back as it was, or make a new plan", path,
             found ? "has changed" : "has gone");
    }
}

}  // namespace daub

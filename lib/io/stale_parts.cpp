#include "io/stale_parts.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <map>
#include <mutex>
#include <vector>

#include "io/output_file.h"
#include "io/path_pattern.h"

namespace daub {
namespace {

namespace fs = std::filesystem;

/// A writer holds a lock on its file. One of 0.1.0 holds none, so its process must have gone too.
bool is_abandoned(const fs::path& path, int process) {
    const int descriptor = open(path.c_str(), O_RDWR | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK);
    if (descriptor < 0) return false;
    const bool is_free = flock(descriptor, LOCK_EX | LOCK_NB) == 0;
    close(descriptor);
    // In a container each run has the same process number.
    return is_free && (process == getpid() || (kill(process, 0) != 0 && errno == ESRCH));
}

/// Each folder is listed once, since a batch may write thousands of files into one.
std::vector<fs::path> parts_in(const fs::path& folder) {
    static std::mutex mutex;
    static std::map<fs::path, std::vector<fs::path>> listed;
    std::error_code ignored;
    const std::scoped_lock lock(mutex);
    const auto [parts, is_new] = listed.try_emplace(fs::absolute(folder, ignored));
    if (!is_new) return parts->second;
    for (const fs::directory_entry& entry : fs::directory_iterator(parts->first, ignored)) {
        if (entry.path().extension() == ".part") parts->second.push_back(entry.path());
    }
    return parts->second;
}

}  // namespace

void remove_stale_parts(const std::string& output, const FrameRange& frames) {
    if (output.empty() || output == "-" || output == "null") return;
    const std::optional<PathPattern> pattern = PathPattern::parse(output);
    const fs::path path = output;
    std::error_code ignored;
    for (const fs::path& file : parts_in(path.has_parent_path() ? path.parent_path() : ".")) {
        const std::optional<TemporaryName> part = TemporaryName::parse(file.filename().string());
        if (!part) continue;
        const auto number = pattern ? pattern->match(part->stem) : std::nullopt;
        const bool is_ours = number ? frames.contains(*number) : part->stem == TemporaryName::stem_of(path);
        if (is_ours && is_abandoned(file, part->process)) fs::remove(file, ignored);
    }
}

}  // namespace daub

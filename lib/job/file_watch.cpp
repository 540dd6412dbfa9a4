#include "job/file_watch.h"

#include <sys/stat.h>

#include <algorithm>
#include <chrono>
#include <thread>

namespace daub {
namespace {

constexpr std::chrono::milliseconds pause{10};
/// An editor may remove a file before it writes the new one.
constexpr int pauses_for_a_missing_file = 25;

std::array<std::int64_t, 4> stamp_of(const std::string& path) {
    struct stat status{};
    if (stat(path.c_str(), &status) != 0) return {};
    return {static_cast<std::int64_t>(status.st_ino), status.st_size, status.st_ctim.tv_sec, status.st_ctim.tv_nsec};
}

}  // namespace

void FileWatch::add(const std::string& path) { stamps_.try_emplace(path, stamp_of(path)); }

bool FileWatch::wait(const std::stop_token& stop) const {
    std::map<std::string, Stamp> last = stamps_;
    for (int rest = 0; !stop.stop_requested(); std::this_thread::sleep_for(pause)) {
        bool emptied = false;
        ++rest;
        for (auto& [path, stamp] : last) {
            const Stamp now = stamp_of(path);
            if (now != stamp) rest = 0;
            stamp = now;
            emptied = emptied || (now[1] == 0 && stamps_.at(path)[1] != 0);
        }
        if (last != stamps_ && rest >= (emptied ? pauses_for_a_missing_file : 1)) return true;
    }
    return false;
}

}  // namespace daub

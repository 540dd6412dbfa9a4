#include "job/path_clash.h"

#include <filesystem>

#include "core/error.h"

namespace daub {
namespace {

namespace fs = std::filesystem;

bool names_no_file(const std::string& path) { return path.empty() || path == "-" || path == "null"; }

/// Empty when the path cannot be resolved; opening it will then say why.
fs::path resolve(const std::string& path) {
    std::error_code ignored;
    return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
}

bool same_file(const std::string& a, const std::string& b) {
    if (names_no_file(a) || names_no_file(b)) return false;
    std::error_code ignored;
    if (fs::equivalent(a, b, ignored)) return true;
    const fs::path resolved = resolve(a);
    return !resolved.empty() && resolved == resolve(b);
}

}  // namespace

void refuse_path_clashes(const std::vector<std::string>& read, const std::vector<std::string>& written) {
    for (auto path = written.begin(); path != written.end(); ++path) {
        for (const std::string& input : read) {
            if (same_file(*path, input)) fail(Fault::usage, "{}: is also an input; write to another name", *path);
        }
        for (auto earlier = written.begin(); earlier != path; ++earlier) {
            if (!same_file(*path, *earlier)) continue;
            fail(Fault::usage, "{}: would be written twice; give each output its own name", *path);
        }
    }
}

}  // namespace daub

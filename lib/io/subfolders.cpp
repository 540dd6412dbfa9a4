#include "io/subfolders.h"

#include <algorithm>
#include <set>

namespace daub {
namespace {

namespace fs = std::filesystem;

bool lies_in(const fs::path& path, const fs::path& folder) {
    return std::ranges::mismatch(folder, path).in1 == folder.end();
}

/// Those that exist.
std::vector<fs::path> real_paths(const std::vector<std::string>& folders) {
    std::vector<fs::path> paths;
    for (const std::string& folder : folders) {
        std::error_code problem;
        if (fs::path real = fs::canonical(folder, problem); !problem) paths.push_back(std::move(real));
    }
    return paths;
}

}  // namespace

std::vector<fs::path> list_subfolders(const fs::path& root, const std::vector<std::string>& avoided,
                                      const Notify& notify) {
    std::error_code ignored;
    const fs::path real_root = fs::canonical(root, ignored);
    std::vector<fs::path> closed = real_paths(avoided);
    if (std::ranges::count(closed, real_root) > 0)
        fail(Fault::usage, "{}: is written to as well, so a second run would read the results; write to another folder",
             root.string());
    std::erase_if(closed, [&](const fs::path& folder) { return lies_in(real_root, folder); });

    // Links wait until all else is listed, so that a folder goes by its own name and not by a link's.
    std::set<std::pair<bool, fs::path>> waiting{{false, ""}};
    std::set<fs::path> seen;
    std::vector<fs::path> found;
    while (!waiting.empty()) {
        const auto [is_linked, subfolder] = waiting.extract(waiting.begin()).value();
        const fs::path path = root / subfolder;
        const fs::path real = fs::canonical(path, ignored);
        if (std::ranges::any_of(closed, [&](const fs::path& folder) { return lies_in(real, folder); })) continue;
        if ((is_linked && lies_in(real_root, real)) || !seen.insert(real).second) {
            notify(path.string() + ": passed over, as it leads to a folder that is read already");
            continue;
        }
        found.push_back(subfolder);
        // Listing its clips says why, if it cannot be read.
        for (const auto& entry : fs::directory_iterator(path, ignored)) {
            const fs::path name = entry.path().filename();
            if (!name.string().starts_with('.') && entry.is_directory(ignored))
                waiting.emplace(is_linked || entry.is_symlink(ignored), subfolder / name);
        }
    }
    std::ranges::sort(found);
    return found;
}

}  // namespace daub

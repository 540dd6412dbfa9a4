#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string_view>

#include "core/error.h"

namespace daub {

/// A new folder that goes away with the object. All inline, since the image module does not link to the library.
class TemporaryFolder {
public:
    TemporaryFolder() {
        std::error_code problem;
        std::string name = (std::filesystem::temp_directory_path(problem) / "daub-XXXXXX").string();
        if (problem || mkdtemp(name.data()) == nullptr)
            fail(Fault::output, "{}: a temporary folder cannot be made; set TMPDIR", name);
        path_ = name;
    }
    ~TemporaryFolder() {
        std::error_code ignored;
        std::filesystem::remove_all(path_, ignored);
    }
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

    /// Returns the file's path.
    std::string write(const std::string& name, std::string_view bytes) const {
        const std::filesystem::path file = path_ / name;
        std::filesystem::create_directories(file.parent_path());
        if (!(std::ofstream(file, std::ios::binary) << bytes << std::flush))
            fail(Fault::output, "{}: cannot be written; free some space, or set TMPDIR", file.string());
        return file.string();
    }

private:
    std::filesystem::path path_;
};

}  // namespace daub

#pragma once

#include <filesystem>
#include <ranges>
#include <vector>

#include "job/job.h"

namespace daub::cli {

/// Folders that are made for outputs. Unless kept, they go with the object.
class NewFolders {
public:
    NewFolders() = default;
    NewFolders(const NewFolders&) = delete;
    NewFolders& operator=(const NewFolders&) = delete;
    ~NewFolders() {
        std::error_code ignored;
        for (const std::filesystem::path& folder : made_ | std::views::reverse)
            std::filesystem::remove(folder, ignored);
    }

    void make_for(const std::filesystem::path& file) {
        std::filesystem::path folder;
        for (const std::filesystem::path& part : file.parent_path()) {
            folder /= part;
            // Opening the file says what went wrong.
            if (std::error_code ignored; std::filesystem::create_directory(folder, ignored)) made_.push_back(folder);
        }
    }

    void make_for(const Job& job) {
        for (const std::string& file : {job.output, job.hashes_path, job.state.save}) make_for(file);
        for (const std::string& file : job.dump_paths) make_for(file);
    }

    void keep() { made_.clear(); }

private:
    std::vector<std::filesystem::path> made_;
};

}  // namespace daub::cli

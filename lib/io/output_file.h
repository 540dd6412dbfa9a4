#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace daub {

/// `.STEM.PROCESS-COUNT.part`: hidden, and without the final extension, so that no player or sequence pattern takes it
/// for a result.
struct TemporaryName {
    std::string stem;
    int process = 0;

    static std::string stem_of(const std::filesystem::path& target);
    static std::optional<TemporaryName> parse(std::string_view name);
};

/// A file that is written under a temporary name beside its final one and renamed when whole.
/// Pipes and devices, such as /dev/stdout, cannot be replaced and are written directly.
class OutputFile {
public:
    /// Throws an output error if the file exists and `overwrite` is false, or if it cannot be created.
    OutputFile(std::filesystem::path path, bool overwrite);
    /// Removes the temporary file unless it was committed.
    ~OutputFile();
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    /// For libraries that open the file themselves.
    [[nodiscard]] const std::filesystem::path& temporary_path() const { return temporary_; }
    void append(std::string_view bytes);
    void commit();

private:
    [[noreturn]] void fail_with_errno() const;

    std::filesystem::path path_;
    std::filesystem::path target_;  ///< `path_` with links followed; empty once nothing is left to rename
    std::filesystem::path temporary_;
    bool overwrite_;
    int descriptor_ = -1;
};

/// Whether `path` is a pipe or a device rather than a file that can be replaced.
bool is_stream(const std::filesystem::path& path);

}  // namespace daub

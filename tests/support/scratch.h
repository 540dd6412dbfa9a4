#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "core/error.h"

namespace daub::test {

/// A folder of its own for one test, removed afterwards.
class Scratch {
public:
    Scratch();
    ~Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    std::string operator/(const std::string& name) const { return (path_ / name).string(); }
    /// Returns the file's path.
    std::string write(const std::string& name, const std::string& bytes) const;

private:
    std::filesystem::path path_;
};

std::string read_file(const std::string& path);

/// The message of the error that `action` throws. Fails the test unless it throws one with this fault.
std::string error_of(Fault fault, const std::function<void()>& action);

inline bool contains(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

}  // namespace daub::test

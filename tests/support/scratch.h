#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "core/temporary_folder.h"

namespace daub::test {

/// A folder of its own for one test, removed afterwards.
class Scratch : public TemporaryFolder {
public:
    std::string operator/(const std::string& name) const { return (path() / name).string(); }
};

std::string read_file(const std::string& path);

/// The message of the error that `action` throws. Fails the test unless it throws one with this fault.
std::string error_of(Fault fault, const std::function<void()>& action);

inline bool contains(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

}  // namespace daub::test

#include "support/scratch.h"

#include <doctest/doctest.h>

#include <fstream>
#include <sstream>

namespace daub::test {

std::string read_file(const std::string& path) {
    const std::ifstream file(path, std::ios::binary);
    REQUIRE_MESSAGE(file.good(), path);
    std::ostringstream bytes;
    bytes << file.rdbuf();
    return bytes.str();
}

std::string error_of(Fault fault, const std::function<void()>& action) {
    try {
        action();
    } catch (const Error& error) {
        CHECK_MESSAGE(error.fault() == fault, std::string(error.what()));
        return error.what();
    }
    FAIL_CHECK("no error was thrown");
    return {};
}

}  // namespace daub::test

#include "support/scratch.h"

#include <doctest/doctest.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace daub::test {

Scratch::Scratch() {
    std::string name = (std::filesystem::temp_directory_path() / "daub-test-XXXXXX").string();
    REQUIRE(mkdtemp(name.data()) != nullptr);
    path_ = name;
}

Scratch::~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& bytes) const {
    std::filesystem::create_directories((path_ / name).parent_path());
    std::ofstream(path_ / name, std::ios::binary) << bytes;
    return *this / name;
}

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

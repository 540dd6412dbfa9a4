#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <string>

#include "core/error.h"

namespace daub::test {

/// Each target defines this. It may throw `Error`, and nothing else.
void fuzz(const std::string& bytes);

/// The path of a file in memory that holds `bytes` until the next call.
inline std::string as_file(const std::string& bytes) {
    static const int descriptor = memfd_create("fuzz", 0);
    if (ftruncate(descriptor, 0) != 0 || pwrite(descriptor, bytes.data(), bytes.size(), 0) != std::ssize(bytes))
        std::abort();
    return "/proc/self/fd/" + std::to_string(descriptor);
}

}  // namespace daub::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        daub::test::fuzz({data, data + size});
    } catch (const daub::Error&) {
        return 0;
    }
    return 0;
}

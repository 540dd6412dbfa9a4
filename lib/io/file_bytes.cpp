#include "io/file_bytes.h"

#include <fstream>
#include <sstream>
#include <utility>

#include "io/output_file.h"

namespace daub {

std::string read_file_bytes(const std::filesystem::path& path) {
    std::ostringstream bytes;
    bytes << std::ifstream(path, std::ios::binary).rdbuf();
    return std::move(bytes).str();
}

void write_file_bytes(const std::filesystem::path& path, std::string_view bytes, bool overwrite) {
    OutputFile file(path, overwrite);
    file.append(bytes);
    file.commit();
}

}  // namespace daub

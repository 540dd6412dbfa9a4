#include "core/hash.h"
#include "fuzz/target.h"
#include "job/checkpoint_file.h"

void daub::test::fuzz(const std::string& bytes) {
    // With a valid envelope, so that the fuzzer gets past the checksum.
    std::string file = encode_checkpoint({}).substr(0, 12);
    const auto append = [&file](std::uint64_t word) { file.append(reinterpret_cast<const char*>(&word), sizeof word); };
    append(bytes.size() + 28);
    file += bytes;
    append(hash_bytes(file));
    decode_checkpoint(file, "fuzz.state");
}

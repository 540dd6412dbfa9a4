#include "compare/feed.h"
#include "fuzz/target.h"

void daub::test::fuzz(const std::string& bytes) { parse_hash_list(bytes, "fuzz.hashes"); }

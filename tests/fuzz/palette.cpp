#include "core/text_file.h"
#include "engine/filters/pixels/parts/palettes.h"
#include "fuzz/target.h"

void daub::test::fuzz(const std::string& bytes) { parse_palette(decode_text(bytes, "f", Fault::input), "f"); }

#include "core/frame_range.h"
#include "fuzz/target.h"

void daub::test::fuzz(const std::string& bytes) {
    const FrameRange range = FrameRange::parse(bytes);
    if (!range.contains(*range.first()) || !range.contains(*range.last()) || range.next_from(*range.last() + 1))
        std::abort();
}

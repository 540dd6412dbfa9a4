#include "core/limits.h"

namespace daub {

void check_size(std::int64_t width, std::int64_t height, std::string_view what, Fault fault) {
    if (width < 1 || height < 1) fail(fault, "{}: a size of {}x{} holds no pixels", what, width, height);
    if (width > max_side || height > max_side || width * height > max_pixels) {
        fail(fault, "{}: {}x{} is over the limit of {} pixels a side and {} megapixels; scale it down or split it",
             what, width, height, max_side, max_pixels / 1'000'000);
    }
}

}  // namespace daub

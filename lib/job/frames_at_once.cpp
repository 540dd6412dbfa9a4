#include "job/frames_at_once.h"

#include <algorithm>

#include "io/av/codec_memory.h"

namespace daub {

int frames_at_once(int wanted, const SourceInfo& source, Size size) {
    // Enough for 4K video with 10 bits. A G-buffer of that size is overlapped less.
    constexpr std::size_t bytes_a_wanted_frame = std::size_t{64} << 20;
    constexpr PixelFormat float_pass{.sample = SampleType::f32, .bits = 32};
    if (source.kind == MediaKind::image) return 1;
    std::size_t bytes = picture_bytes(source.format, source.size) + picture_bytes(source.format, size);
    for (const PassName name : all_passes) bytes += source.passes[name] ? picture_bytes(float_pass, source.size) : 0;
    const auto affordable = std::max<std::int64_t>(static_cast<std::int64_t>(wanted * bytes_a_wanted_frame / bytes), 2);
    const std::int64_t length = std::max<std::int64_t>(source.expected_frames.value_or(wanted), 1);
    return static_cast<int>(std::min({std::int64_t{wanted}, affordable, length}));
}

}  // namespace daub

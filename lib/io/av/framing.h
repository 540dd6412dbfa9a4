#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "io/av/byte_stream.h"

/// What the outer framing of FLV and fragmented MP4 shows, and libav passes over in silence.
namespace daub::av {

std::uint64_t big_endian(std::string_view bytes);

/// Nothing unless it is a file of MP4 fragments that ends inside one. Then, how much of it libav can read.
std::optional<std::int64_t> cut_in_fragments(ByteStream& bytes);

/// Whether an FLV of `size` bytes ends inside a tag after the one at `last_tag`, or short of the size that it states.
bool is_flv_cut(ByteStream& bytes, std::int64_t size, std::optional<std::int64_t> last_tag);

/// The codec of an FLV's video, if it is one that the format gained late; otherwise none.
AVCodecID late_flv_codec(ByteStream& bytes);

}  // namespace daub::av

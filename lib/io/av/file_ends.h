// The outermost structure of a container, which says where the file should end and can carry a note after the media.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "io/av/byte_stream.h"

namespace daub::av {

enum class Ending { whole, cut, unstated };

/// Going by the lengths and closing marks that its format has. libav does not miss what follows the last frame.
Ending ending_of(ByteStream& bytes);

/// MPEG-TS states no length, so daub's files begin and end with this packet, which players take for padding.
std::string transport_mark();

/// Adds a note to a finished MP4, MOV or Matroska file, as padding that players pass over. False if it cannot be
/// written.
[[nodiscard]] bool append_note(const std::filesystem::path& file, std::string_view note);
/// Empty if it has none.
std::string read_note(ByteStream& bytes);

/// The `keywords` tag of a MOV file, which libav writes under a name that it does not read. Empty if it has none.
std::string quicktime_keywords(ByteStream& bytes);

}  // namespace daub::av

#include "io/av/framing.h"

#include <algorithm>
#include <bit>
#include <string_view>

namespace daub::av {
namespace {

using namespace std::string_view_literals;

constexpr int flv_first_tag = 13;
constexpr int flv_tag_header = 11;
constexpr int flv_tag_footer = 4;
constexpr char flv_audio = 8;
constexpr char flv_video = 9;
constexpr char flv_script = 18;

std::int64_t flv_tag_bytes(std::string_view header) {
    return flv_tag_header + static_cast<std::int64_t>(big_endian(header.substr(1, 3)));
}

/// 0 if the recorder never came back to fill it in.
double stated_flv_size(ByteStream& bytes) {
    constexpr int metadata_bytes = 4096;
    constexpr std::string_view key =
        "\0\x08"
        "filesize\0"sv;
    const std::string head = bytes.peek(0, metadata_bytes);
    const std::size_t at = head.find(key);
    if (at == std::string::npos || at + key.size() + sizeof(double) > head.size()) return 0;
    return std::bit_cast<double>(big_endian(head.substr(at + key.size(), sizeof(double))));
}

}  // namespace

std::uint64_t big_endian(std::string_view bytes) {
    std::uint64_t number = 0;
    for (const char byte : bytes) number = (number << 8) | static_cast<unsigned char>(byte);
    return number;
}

std::optional<std::int64_t> cut_in_fragments(ByteStream& bytes) {
    constexpr int short_header = 8;
    constexpr int long_header = 16;
    const std::int64_t size = bytes.size().value_or(0);
    bool in_fragments = false;
    std::optional<std::int64_t> unfilled;  // where a fragment starts whose data has not come yet
    for (std::int64_t at = 0; at < size;) {
        bytes.throw_if_cancelled();
        const std::string header = bytes.peek(at, long_header);
        if (header.size() < short_header) {
            const bool is_padding = header.find_first_not_of('\0') == std::string::npos && header.size() > 3;
            return in_fragments && !is_padding ? std::optional(unfilled.value_or(at)) : unfilled;
        }
        const std::string type = header.substr(4, 4);
        std::uint64_t length = big_endian(header.substr(0, 4));
        if (length == 1) length = header.size() == long_header ? big_endian(header.substr(short_header)) : UINT64_MAX;
        const bool starts_fragment = type == "moof" || type == "styp";
        if (at == 0 && type != "ftyp" && type != "moov" && type != "sidx" && !starts_fragment) return std::nullopt;
        // The closing index adds no frame, and a length of 0 runs to the end.
        if (type == "mfra" || length < short_header) return type == "mdat" ? std::nullopt : unfilled;
        in_fragments = in_fragments || starts_fragment;
        if (starts_fragment && !unfilled) unfilled = at;
        if (length > static_cast<std::uint64_t>(size - at)) {
            if (in_fragments && type == "mdat") return size;
            return in_fragments && type == "sidx" ? unfilled.value_or(at) : unfilled;
        }
        if (type == "mdat") unfilled.reset();
        at += static_cast<std::int64_t>(length);
    }
    return unfilled;
}

bool is_flv_cut(ByteStream& bytes, std::int64_t size, std::optional<std::int64_t> last_tag) {
    if (stated_flv_size(bytes) > static_cast<double>(size)) return true;
    for (std::int64_t at = last_tag.value_or(size); at < size;) {
        const std::string header = bytes.peek(at, flv_tag_header);
        // Anything else is padding, or a pipe that cannot be looked at again.
        if (header.empty() || (header[0] != flv_audio && header[0] != flv_video && header[0] != flv_script)) break;
        if (header.size() < flv_tag_header) return bytes.size().has_value();
        if (at + flv_tag_bytes(header) > size) return true;
        at += flv_tag_bytes(header) + flv_tag_footer;
    }
    return false;
}

AVCodecID late_flv_codec(ByteStream& bytes) {
    constexpr int most_tags = 256;
    constexpr int looked_at = flv_tag_header + 5;
    constexpr unsigned has_four_cc = 0x80;
    // Streaming services took these numbers before the format had names for codecs.
    constexpr unsigned unofficial_hevc = 12;
    constexpr unsigned unofficial_av1 = 13;
    std::int64_t at = flv_first_tag;
    for (int count = 0; count < most_tags; ++count) {
        const std::string tag = bytes.peek(at, looked_at);
        if (tag.size() < looked_at) break;
        at += flv_tag_bytes(tag) + flv_tag_footer;
        if (tag[0] != flv_video) continue;
        const unsigned flags = static_cast<unsigned char>(tag[flv_tag_header]);
        const std::string name = (flags & has_four_cc) != 0 ? tag.substr(flv_tag_header + 1) : "";
        const unsigned number = name.empty() ? flags & 0xf : 0;
        if (name == "hvc1" || number == unofficial_hevc) return AV_CODEC_ID_HEVC;
        if (name == "av01" || number == unofficial_av1) return AV_CODEC_ID_AV1;
        return name == "vp09" ? AV_CODEC_ID_VP9 : AV_CODEC_ID_NONE;
    }
    return AV_CODEC_ID_NONE;
}

}  // namespace daub::av

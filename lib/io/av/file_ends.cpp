#include "io/av/file_ends.h"

#include <algorithm>
#include <bit>
#include <fstream>

#include "io/av/framing.h"

namespace daub::av {
namespace {

using namespace std::string_view_literals;

/// A note ends with its length and then this, so that it can be found from the end of the file.
constexpr std::string_view note_mark = "daub";
constexpr int note_length_bytes = 4;
constexpr int box_header = 8;
constexpr std::string_view matroska_magic = "\x1a\x45\xdf\xa3";
constexpr std::string_view pack_start = "\0\0\1\xba"sv;
constexpr int longest_ebml_number = 8;

struct Extent {
    std::int64_t begin = 0;
    std::int64_t end = 0;
};

std::string big_endian_bytes(std::uint64_t number, int count) {
    std::string bytes(count, '\0');
    for (int index = count; index-- > 0; number >>= 8) bytes[index] = static_cast<char>(number & 0xff);
    return bytes;
}

/// No more than half the range, so that sums do not overflow.
std::int64_t as_length(std::uint64_t number) {
    return static_cast<std::int64_t>(std::min<std::uint64_t>(number, INT64_MAX / 2));
}

std::int64_t little_endian(std::string bytes) {
    std::ranges::reverse(bytes);
    return as_length(big_endian(bytes));
}

Ending ends_by(std::int64_t stated, std::int64_t size) { return stated > size ? Ending::cut : Ending::whole; }

/// The content of the MP4 box at `at`. It ends beyond `limit` if the box does.
Extent box_content(ByteStream& bytes, std::int64_t at, std::int64_t limit) {
    constexpr int long_header = 16;
    const std::string header = bytes.peek(at, long_header);
    if (header.size() < box_header) return {.begin = limit, .end = limit + 1};
    const std::int64_t length = as_length(big_endian(header.substr(0, 4)));
    if (length == 0) return {.begin = at + box_header, .end = limit};
    if (length != 1) return {.begin = at + box_header, .end = at + std::max<std::int64_t>(length, box_header)};
    return {.begin = at + long_header,
            .end = at + std::max<std::int64_t>(as_length(big_endian(header.substr(box_header))), long_header)};
}

/// Empty if there is none.
Extent find_box(ByteStream& bytes, Extent parent, std::string_view type) {
    for (std::int64_t at = parent.begin; at < parent.end;) {
        const Extent content = box_content(bytes, at, parent.end);
        if (content.end <= parent.end && bytes.peek(at + 4, 4) == type) return content;
        at = content.end;
    }
    return {};
}

Ending boxes_ending(ByteStream& bytes, std::int64_t size) {
    std::int64_t at = 0;
    while (at < size) at = box_content(bytes, at, size).end;
    return ends_by(at, size);
}

/// A Matroska file is a header and a segment, each of which is a name of four bytes, a length and the content.
struct Segment {
    int length_at = 0;
    int length_bytes = 0;
    std::optional<std::int64_t> length;  ///< a live recording leaves it open
};

std::optional<Segment> find_segment(std::string_view head) {
    constexpr int name_bytes = 4;
    Segment element;
    for (int count = 0; count < 2; ++count) {
        const std::int64_t at = element.length_at + element.length_bytes + element.length.value_or(0) + name_bytes;
        if (at + longest_ebml_number > std::ssize(head) || head[at] == 0) return std::nullopt;
        // The zeros before the first 1 count the bytes that follow.
        const int bytes = std::countl_zero(static_cast<unsigned char>(head[at])) + 1;
        const std::uint64_t open = (std::uint64_t{1} << (7 * bytes)) - 1;
        const std::uint64_t length = big_endian(head.substr(at, bytes)) & open;
        element = {static_cast<int>(at), bytes, length == open ? std::nullopt : std::optional(as_length(length))};
    }
    return element;
}

std::string ebml_length(std::uint64_t length) { return '\x01' + big_endian_bytes(length, longest_ebml_number - 1); }

/// An AVI of over a gigabyte has several chunks.
Ending riff_ending(ByteStream& bytes, std::int64_t size) {
    std::int64_t at = 0;
    while (at < size && bytes.peek(at, 4) == "RIFF") at += box_header + little_endian(bytes.peek(at + 4, 4));
    return at < size ? Ending::unstated : ends_by(at, size);
}

/// Each of an Ogg file's streams has a page that opens it and one that closes it.
Ending ogg_ending(ByteStream& bytes, std::int64_t size) {
    constexpr int page_header = 27;
    constexpr int flags_at = 5;
    constexpr unsigned opens = 2;
    constexpr unsigned closes = 4;
    int open_streams = 0;
    std::int64_t at = 0;
    while (at < size) {
        const std::string header = bytes.peek(at, page_header);
        if (header.size() < page_header) return Ending::cut;
        if (!header.starts_with("OggS")) return Ending::unstated;
        const unsigned flags = static_cast<unsigned char>(header[flags_at]);
        open_streams += static_cast<int>((flags & opens) != 0) - static_cast<int>((flags & closes) != 0);
        const int segments = static_cast<unsigned char>(header.back());
        for (const char length : bytes.peek(at + page_header, segments)) at += static_cast<unsigned char>(length);
        at += page_header + segments;
    }
    return open_streams > 0 ? Ending::cut : ends_by(at, size);
}

/// NUT and MXF close with an index, which starts with `key` and has its own length near its end.
Ending index_ending(ByteStream& bytes, std::int64_t size, int from_end, int length_bytes, std::string_view key) {
    const std::int64_t length =
        as_length(big_endian(bytes.peek(std::max<std::int64_t>(size - from_end, 0), length_bytes)));
    return length <= size && bytes.peek(size - length, static_cast<int>(key.size())) == key ? Ending::whole
                                                                                            : Ending::cut;
}

Ending asf_ending(std::string_view head, std::int64_t size) {
    constexpr std::string_view file_properties = "\xa1\xdc\xab\x8c\x47\xa9\xcf\x11";
    constexpr std::size_t size_offset = 40;
    const std::size_t at = head.find(file_properties);
    if (at == std::string_view::npos || at + size_offset >= head.size()) return Ending::unstated;
    const std::int64_t stated = little_endian(std::string(head.substr(at + size_offset, sizeof(std::uint64_t))));
    return stated == 0 ? Ending::unstated : ends_by(stated, size);
}

/// An MPEG program stream states the length of each packet, but not how many there are.
Ending program_stream_ending(ByteStream& bytes, std::int64_t size) {
    constexpr int pack_header = 14;
    constexpr int mpeg1_pack_header = 12;
    constexpr int packet_header = 6;
    std::int64_t at = 0;
    while (at < size) {
        std::string header = bytes.peek(at, pack_header);
        if (!header.starts_with("\0\0\1"sv) || header.starts_with("\0\0\1\xb9"sv)) break;
        header.resize(pack_header);
        const auto byte = [&](int index) { return static_cast<unsigned char>(header[index]); };
        if (!header.starts_with(pack_start)) {
            at += packet_header + as_length(big_endian(header.substr(4, 2)));
        } else {
            const bool is_mpeg2 = byte(4) >> 6 == 1;
            at += is_mpeg2 ? pack_header + (byte(pack_header - 1) & 7) : mpeg1_pack_header;
        }
    }
    return at > size ? Ending::cut : Ending::unstated;
}

constexpr int head_bytes = 256;

}  // namespace

Ending ending_of(ByteStream& bytes) {
    const std::int64_t size = bytes.size().value_or(0);
    const std::string head = bytes.peek(0, head_bytes);
    const auto ends_with = [&](std::string_view last) {
        const auto count = static_cast<int>(last.size());
        return size >= 2 * std::ssize(last) && bytes.peek(size - count, count) == last ? Ending::whole : Ending::cut;
    };
    if (head.find("ftyp") == 4) return boxes_ending(bytes, size);
    if (head.starts_with(matroska_magic)) {
        const std::optional<Segment> segment = find_segment(head);
        if (!segment || !segment->length) return Ending::unstated;
        return ends_by(segment->length_at + segment->length_bytes + *segment->length, size);
    }
    if (head.starts_with(transport_mark())) return ends_with(transport_mark());
    if (head.starts_with("\x89PNG")) return ends_with("IEND\xae\x42\x60\x82");
    if (head.starts_with(pack_start)) return program_stream_ending(bytes, size);
    if (head.starts_with("RIFF")) return riff_ending(bytes, size);
    if (head.starts_with("OggS")) return ogg_ending(bytes, size);
    if (head.starts_with("\x30\x26\xb2\x75")) return asf_ending(head, size);
    if (head.starts_with("nut/multimedia")) return index_ending(bytes, size, 12, 8, "NX\xdd\x67\x2f\x23\xe6\x4e");
    if (head.starts_with("\x06\x0e\x2b\x34"))
        return index_ending(bytes, size, 4, 4, "\x06\x0e\x2b\x34\x02\x05\x01\x01\x0d\x01\x02\x01\x01\x11\x01");
    return Ending::unstated;
}

std::string transport_mark() {
    constexpr std::size_t packet_bytes = 188;
    // The sync byte, the number that null packets have, and a flag for a payload.
    std::string packet = "\x47\x1f\xff\x10" + std::string(note_mark);
    packet.resize(packet_bytes, '\xff');
    return packet;
}

bool append_note(const std::filesystem::path& file, std::string_view note) {
    const std::string content =
        std::string(note) + big_endian_bytes(note.size(), note_length_bytes) + std::string(note_mark);
    std::fstream stream(file, std::ios::in | std::ios::out | std::ios::binary);
    std::string head(head_bytes, '\0');
    stream.read(head.data(), head_bytes);
    stream.clear();
    std::string padding = big_endian_bytes(box_header + content.size(), 4) + "free" + content;
    if (head.starts_with(matroska_magic)) {
        // A void element, which has to lie inside the segment.
        padding = '\xec' + ebml_length(content.size()) + content;
        const std::optional<Segment> segment = find_segment(head);
        if (!segment || !segment->length || segment->length_bytes != longest_ebml_number) return false;
        stream.seekp(segment->length_at) << ebml_length(*segment->length + padding.size());
    }
    stream.seekp(0, std::ios::end) << padding;
    stream.close();
    return !stream.fail();
}

std::string read_note(ByteStream& bytes) {
    constexpr int footer_bytes = note_length_bytes + note_mark.size();
    constexpr std::int64_t longest_note = std::int64_t{256} << 20;
    const std::int64_t end = bytes.size().value_or(0) - footer_bytes;
    const std::string footer = end > 0 ? bytes.peek(end, footer_bytes) : "";
    if (!footer.ends_with(note_mark)) return {};
    const std::int64_t length = as_length(big_endian(footer.substr(0, note_length_bytes)));
    return length <= std::min(end, longest_note) ? bytes.peek(end - length, static_cast<int>(length)) : "";
}

std::string quicktime_keywords(ByteStream& bytes) {
    // The text follows its length and its language, of two bytes each.
    constexpr int text_header = 4;
    Extent box{.end = bytes.size().value_or(0)};
    for (const std::string_view type : {"moov"sv, "udta"sv, "\xa9key"sv}) box = find_box(bytes, box, type);
    const std::int64_t room = box.end - box.begin - text_header;
    if (room <= 0) return {};
    const std::int64_t length = std::min(as_length(big_endian(bytes.peek(box.begin, 2))), room);
    return bytes.peek(box.begin + text_header, static_cast<int>(length));
}

}  // namespace daub::av

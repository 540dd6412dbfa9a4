#include "io/av/piece_file.h"

#include <algorithm>
#include <numeric>

#include "io/av/demuxer.h"
#include "io/av/file_ends.h"
#include "io/av/framing.h"
#include "io/av/muxer.h"

namespace daub {
namespace {

/// What an HEVC decoder needs of an hvcC record. x265 also puts its options there, with the number of its threads.
std::string hevc_parameter_sets(std::string_view record) {
    constexpr std::size_t arrays_at = 23;
    constexpr std::size_t array_header = 3;
    constexpr std::size_t unit_header = 2;
    constexpr unsigned type_mask = 63;
    constexpr unsigned prefix_sei = 39;
    constexpr unsigned suffix_sei = 40;
    if (record.size() < arrays_at || record[0] != 1) return std::string(record);
    std::string sets;
    for (std::size_t at = arrays_at; at + array_header <= record.size();) {
        const unsigned type = static_cast<unsigned char>(record[at]) & type_mask;
        std::uint64_t units = av::big_endian(record.substr(at + 1, 2));
        for (at += array_header; units > 0 && at + unit_header <= record.size(); --units) {
            const std::size_t length = unit_header + av::big_endian(record.substr(at, unit_header));
            if (type != prefix_sei && type != suffix_sei) sets += record.substr(at, length);
            at += length;
        }
    }
    return sets;
}

std::string encoding_of(const AVCodecParameters& codec) {
    const std::string header(codec.extradata, codec.extradata + codec.extradata_size);
    return fmt::format("{} {} {}x{} ", avcodec_get_name(codec.codec_id),
                       av::has_telling_header(codec) ? 0 : codec.format, codec.width, codec.height) +
           (codec.codec_id == AV_CODEC_ID_HEVC ? hevc_parameter_sets(header) : header);
}

/// `packets` are in the order shown.
void estimate_times(Piece& piece, std::vector<av::FrameTime> packets, const av::Demuxer& demuxer) {
    const PieceRecord& record = piece.record;
    // A piece from the middle of a clip was written with its first frame at 0, wherever the muxer then put it.
    const bool began_at_zero = record.start != 0 || record.first != 0;
    const std::int64_t offset = record.start - (began_at_zero ? packets.front().start : 0);
    piece.may_be_late = !began_at_zero && demuxer.is_format("matroska") && demuxer.tracks().size() > 1;
    for (std::size_t index = 0; index < packets.size(); ++index) {
        // MP4 files with reordered frames give no durations.
        if (packets[index].duration > 0 || packets.size() == 1) continue;
        const std::size_t next = std::min(index + 1, packets.size() - 1);
        packets[index].duration = packets[next].start - packets[next - 1].start;
    }
    for (av::FrameTime& packet : packets) packet.start += offset;
    const AVRational rate = demuxer.video().r_frame_rate;
    piece.times = {.frame_rate = rate.num > 0 && rate.den > 0 ? rate : av_inv_q(av::to_av(record.time_base)),
                   .frames = std::move(packets)};
}

}  // namespace

bool can_be_piece(const std::string& output) {
    return av::is_container(av::container_for(output), {"mp4", "mov", "matroska", "webm"});
}

Piece read_piece(const std::string& path) {
    const CancelCheck never = [] { return false; };
    av::Demuxer demuxer(path, never, av::Demuxer::Probing::unless_headers_tell);
    demuxer.ignore_companions();
    auto record = PieceRecord::parse(av::tag(demuxer.container().metadata, PieceRecord::key));
    if (!record && demuxer.is_format("mov")) record = PieceRecord::parse(av::quicktime_keywords(demuxer.bytes()));
    if (!record) {
        fail(Fault::input,
             "{}: is not a piece; make pieces with daub run and --shard or one range of --frames, as .mp4, .mkv, .mov "
             "or .webm",
             path);
    }
    const AVRational unit = av::to_av(record->time_base);
    const std::int64_t origin = av_rescale_q(demuxer.companions()->origin, av::microseconds, unit);
    std::vector<av::FrameTime> packets;
    while (const auto packet = demuxer.read()) {
        packets.push_back({.start = av_sat_add64(origin, av_rescale_q(packet->pts, packet->time_base, unit)),
                           .duration = av_rescale_q(packet->duration, packet->time_base, unit)});
    }
    std::string damage = demuxer.take_damage();
    const auto is_wild = [](av::FrameTime time) {
        return time.start < -LeadIn::all || time.start > LeadIn::all || time.duration < 0 ||
               time.duration > LeadIn::all;
    };
    if (damage.empty() && (packets.empty() || std::ranges::any_of(packets, is_wild)))
        damage = "it has no frames with timestamps";
    if (damage.empty() && av::ending_of(demuxer.bytes()) == av::Ending::cut) damage = "its end is missing";
    if (!damage.empty()) fail(Fault::input, "{}: is damaged or cut short: {}; render it again", path, damage);

    Piece piece{.path = path, .record = *record, .encoding = encoding_of(*demuxer.video().codecpar)};
    std::vector<std::size_t> shown(packets.size());
    std::iota(shown.begin(), shown.end(), 0);
    std::ranges::stable_sort(shown, {}, [&](std::size_t packet) { return packets[packet].start; });
    piece.order.resize(shown.size());
    for (std::size_t frame = 0; frame < shown.size(); ++frame) piece.order[shown[frame]] = frame;
    if (auto exact = av::PieceTimes::parse(av::read_note(demuxer.bytes()), packets.size())) {
        piece.times = std::move(*exact);
        piece.has_exact_times = true;
    } else {
        std::ranges::stable_sort(packets, {}, &av::FrameTime::start);
        estimate_times(piece, std::move(packets), av::Demuxer(path, never));
    }
    return piece;
}

}  // namespace daub

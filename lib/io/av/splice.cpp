#include "io/av/splice.h"

#include <algorithm>
#include <array>

#include "io/av/companion_writer.h"
#include "io/av/demuxer.h"
#include "io/av/describe.h"
#include "io/av/encoding_plan.h"
#include "io/av/hdr_metadata.h"
#include "io/av/stored_times.h"
#include "io/whole_files.h"

namespace daub {

namespace {

struct Stamp {
    std::int64_t pts = 0;
    std::int64_t dts = 0;
    std::int64_t duration = 0;
};

/// Each packet is decoded as late as lets every one be shown in time. The pieces' own times would clash where two meet,
/// and Matroska stores none.
void add_decoding_times(std::vector<Stamp>& packets) {
    std::vector<Stamp> shown = packets;
    std::ranges::sort(shown, {}, &Stamp::pts);
    std::int64_t delay = 0;
    for (std::size_t i = 0; i < shown.size(); ++i) delay = std::max(delay, av_sat_sub64(shown[i].pts, packets[i].pts));
    for (std::size_t i = 0; i < shown.size(); ++i) packets[i].dts = av_sat_sub64(shown[i].pts, delay);
}

/// For the packets of all pieces in turn, in the stream's unit.
std::vector<Stamp> stamps_of(const std::vector<Piece>& pieces, av::FrameClock& clock) {
    const std::int64_t start = pieces.front().record.start;
    const av::Owned<AVPacket> packet = av::new_packet();
    std::vector<Stamp> stamps;
    for (const Piece& piece : pieces) {
        std::vector<std::int64_t> placed;
        placed.reserve(piece.times.frames.size());
        for (const av::FrameTime frame : piece.times.frames)
            placed.push_back(clock.place({.start = frame.start - start, .duration = frame.duration}));
        for (const std::size_t frame : piece.order) {
            packet->pts = placed[frame];
            clock.stamp(*packet);
            stamps.push_back({.pts = packet->pts, .duration = packet->duration});
        }
    }
    add_decoding_times(stamps);
    return stamps;
}

/// A piece without exact times has only a guess at it, which is worse the fewer its frames.
AVRational frame_rate_of(const std::vector<Piece>& pieces) {
    const auto trust = [](const Piece& piece) { return std::pair(piece.has_exact_times, piece.order.size()); };
    return std::ranges::max_element(pieces, {}, trust)->times.frame_rate;
}

AVStream& add_video(av::Muxer& muxer, const av::Demuxer& model, const av::FrameClock& clock) {
    const AVStream& video = model.video();
    AVStream& stream = muxer.add_stream(*video.codecpar, clock.stream_unit());
    if (av::is_container(muxer.format(), {"mp4", "mov"})) {
        if (model.is_format("mov")) stream.codecpar->codec_tag = video.codecpar->codec_tag;
        if (video.codecpar->codec_id == AV_CODEC_ID_HEVC) stream.codecpar->codec_tag = av::hevc_tag;
    }
    stream.avg_frame_rate = clock.frame_rate();
    stream.sample_aspect_ratio = video.sample_aspect_ratio;
    stream.disposition = AV_DISPOSITION_DEFAULT;
    av::copy_hdr_metadata(video, stream);
    if (av::tag(video.metadata, "alpha_mode") == "1") av_dict_set(&stream.metadata, "alpha_mode", "1", 0);
    return stream;
}

/// In microseconds, where a whole run's sound would end. That is after the last frame if the range passes it.
std::int64_t end_of_range(const Piece& last, AVRational frame_rate, const std::string& original) {
    const PieceRecord& record = last.record;
    const AVRational unit = av::to_av(record.time_base);
    const std::int64_t end = last.times.frames.back().start + last.times.frames.back().duration;
    if (record.last < record.first) return INT64_MAX / 2;
    if (!record.is_resampled)
        return av::extended(end, unit, record.last + 1 - record.first - std::ssize(last.order), frame_rate);
    const std::int64_t shown_until = av_rescale_q(end, unit, av::microseconds);
    // Frames that do not decode are counted too, so this may be a few more than there are.
    constexpr int most_undecodable = 16;
    if (record.last + 1 + most_undecodable < count_video_frames(original)) return shown_until;
    const StoredTimes stored = read_stored_times(original);
    const std::int64_t absent = record.last + 1 - std::ssize(stored.starts);
    if (absent < 0) return shown_until;
    return std::max(shown_until,
                    av::extended(stored.end, av::to_av(stored.unit), absent, av::to_av(stored.frame_rate)));
}

/// Whether a decoder takes up a second stream where the first ends. Dirac's, for one, loses frames.
bool starts_afresh(AVCodecID codec) {
    constexpr std::array tried{AV_CODEC_ID_H264,      AV_CODEC_ID_HEVC,       AV_CODEC_ID_VP8,        AV_CODEC_ID_VP9,
                               AV_CODEC_ID_AV1,       AV_CODEC_ID_MPEG1VIDEO, AV_CODEC_ID_MPEG2VIDEO, AV_CODEC_ID_MPEG4,
                               AV_CODEC_ID_MSMPEG4V3, AV_CODEC_ID_THEORA,     AV_CODEC_ID_FFV1,       AV_CODEC_ID_PNG,
                               AV_CODEC_ID_QTRLE,     AV_CODEC_ID_GIF,        AV_CODEC_ID_SNOW};
    const AVCodecDescriptor* kind = avcodec_descriptor_get(codec);
    return std::ranges::count(tried, codec) > 0 || (kind != nullptr && (kind->props & AV_CODEC_PROP_INTRA_ONLY) != 0);
}

}  // namespace

void check_spliceable(const std::string& output, const SinkOptions& options) {
    if (!can_be_piece(output)) {
        fail(Fault::usage,
             "{}: pieces cannot be made into this; write a sequence such as out.####.png, or .mp4, .mkv, .mov or .webm",
             output);
    }
    if (const AVCodecID codec = av::check_encoder(output, av::container_for(output), options); !starts_afresh(codec)) {
        fail(Fault::usage,
             "{}: pieces of {} cannot be joined; for --codec, choose h264, hevc, vp9, av1, prores or ffv1", output,
             avcodec_get_name(codec));
    }
}

void splice(const std::vector<Piece>& pieces, const std::string& original, const std::string& output,
            const SinkOptions& options) {
    const AVRational unit = av::to_av(pieces.front().record.time_base);
    const AVRational frame_rate = frame_rate_of(pieces);
    const std::int64_t start = av_rescale_q(pieces.front().record.start, unit, av::microseconds);
    av::Muxer muxer(output, av::container_for(output), options);
    const av::Demuxer model(pieces.front().path, options.cancelled);
    av::FrameClock clock(muxer.format(), model.video().codecpar->codec_id, unit, frame_rate);
    AVStream& stream = add_video(muxer, model, clock);
    std::optional<av::Demuxer> source;
    std::optional<av::CompanionWriter> companions;
    if (!original.empty()) {
        source.emplace(original, options.cancelled);
        companions.emplace(source->companions(), muxer, stream, options.notify).start_at(start);
    }
    if (const std::string timecode = av::timecode_of(model); !timecode.empty()) muxer.set_timecode(stream, timecode);
    av::PieceTimes times{.frame_rate = frame_rate};
    if (std::optional<PieceRecord> record = options.piece) {
        record->start = pieces.front().record.start;
        av_dict_set(&muxer.container().metadata, PieceRecord::key, record->text().c_str(), 0);
        for (const Piece& piece : pieces)
            times.frames.insert(times.frames.end(), piece.times.frames.begin(), piece.times.frames.end());
    }
    muxer.write_header();

    const std::vector<Stamp> stamps = stamps_of(pieces, clock);
    auto stamp = stamps.begin();
    for (const Piece& piece : pieces) {
        av::Demuxer demuxer(piece.path, options.cancelled, av::Demuxer::Probing::unless_headers_tell);
        demuxer.ignore_companions();
        for (std::size_t count = 0; count < piece.order.size(); ++count, ++stamp) {
            const auto packet = demuxer.read();
            if (!packet) fail(Fault::input, "{}: changed while it was read; join again", piece.path);
            packet->pts = stamp->pts;
            packet->dts = stamp->dts;
            packet->duration = stamp->duration;
            packet->time_base = clock.stream_unit();
            muxer.write(*packet, stream);
            if (!source || !companions) continue;
            const std::int64_t now =
                av_sat_add64(start, av_rescale_q(stamp->dts, clock.stream_unit(), av::microseconds));
            source->read_companions_until(now);
            companions->write_until(now);
        }
    }
    if (source && companions) {
        const std::int64_t end = end_of_range(pieces.back(), frame_rate, original);
        source->read_companions_until(end);
        companions->finish(end);
    }
    muxer.finish(options.piece ? times.text() : "");
}

}  // namespace daub

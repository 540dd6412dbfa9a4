#include "io/av/companion_writer.h"

#include <algorithm>
#include <cstring>

#include "core/suggest.h"

namespace daub::av {
namespace {

/// Leaves out the tags that describe the old encoding.
void copy_tags(const AVDictionary* from, AVDictionary** to) {
    for (const auto& [key, value] : entries(from)) {
        const auto starts_key = [name = lower_case(key)](const char* prefix) { return name.starts_with(prefix); };
        const auto stale = {"encoder",     "duration",    "bps",           "number_of_",
                            "_statistics", "major_brand", "minor_version", "compatible_brands",
                            "vendor_id",   "alpha_mode",  "rotate"};
        if (std::ranges::none_of(stale, starts_key) && !value.starts_with(PieceRecord::prefix))
            av_dict_set(to, key.c_str(), value.c_str(), 0);
    }
}

bool has_edit_lists(const AVOutputFormat& format) { return is_container(format, {"mp4", "mov"}); }

bool is_pcm(const AVCodecParameters& codec) {
    return std::string_view(avcodec_get_name(codec.codec_id)).starts_with("pcm_");
}

bool can_copy(const AVOutputFormat& format, const AVCodecParameters& codec) {
    if (codec.codec_type == AVMEDIA_TYPE_ATTACHMENT) return is_container(format, {"matroska"});
    if (codec.codec_type != AVMEDIA_TYPE_AUDIO && codec.codec_type != AVMEDIA_TYPE_SUBTITLE) return false;
    // libav will write these, but few players read them.
    if (has_edit_lists(format) && codec.codec_id == AV_CODEC_ID_VORBIS) return false;
    if (is_container(format, {"mp4"}) && is_pcm(codec)) return false;
    return can_hold(format, codec);
}

/// Ends a packet at `end` microseconds, as far as that can be done without decoding it.
void cut_sound(AVPacket& packet, const AVCodecParameters& codec, const AVOutputFormat& format, std::int64_t end) {
    if (end_of(packet) <= end) return;
    const AVRational sample{1, codec.sample_rate};
    const std::int64_t kept = av_rescale_q(end - start_of(packet), microseconds, sample);
    const std::int64_t excess = av_rescale_q(end_of(packet) - end, microseconds, sample);
    const int sample_bytes = av_get_exact_bits_per_sample(codec.codec_id) / 8 * codec.ch_layout.nb_channels;
    if (is_pcm(codec) && sample_bytes > 0) {
        packet.size = static_cast<int>(std::clamp<std::int64_t>(kept * sample_bytes, 0, packet.size));
    } else if (is_container(format, {"matroska", "webm"})) {
        // Two words: the samples to skip at the start and at the end. Two bytes of reasons follow.
        constexpr int skip_bytes = 10;
        std::uint8_t* skip = av_packet_get_side_data(&packet, AV_PKT_DATA_SKIP_SAMPLES, nullptr);
        if (skip == nullptr) skip = allocated(av_packet_new_side_data(&packet, AV_PKT_DATA_SKIP_SAMPLES, skip_bytes));
        const auto word = static_cast<std::uint32_t>(excess);
        std::memcpy(skip + sizeof word, &word, sizeof word);
    }
    packet.duration = std::max<std::int64_t>(av_rescale_q(kept, sample, packet.time_base), 1);
}

std::string way_to_keep(const AVCodecParameters& codec) {
    for (const char* extension : {".mkv", ".mp4", ".mov"}) {
        if (can_copy(container_for(std::string("output") + extension), codec))
            return fmt::format("; write to {} to keep it", extension);
    }
    return "";
}

/// QuickTime keeps chapters and the timecode in tracks, which the muxer makes anew.
bool is_remade(const AVCodecParameters& codec) {
    return codec.codec_type == AVMEDIA_TYPE_DATA &&
           (codec.codec_tag == MKTAG('t', 'm', 'c', 'd') || codec.codec_tag == MKTAG('t', 'e', 'x', 't'));
}

}  // namespace

CompanionWriter::CompanionWriter(std::shared_ptr<Companions> source, Muxer& muxer, AVStream& video, Notify notify)
    : source_(std::move(source)), muxer_(muxer), notify_(std::move(notify)) {
    const AVFormatContext& input = *source_->container;
    copy_tags(input.metadata, &muxer.container().metadata);
    for (const AVStream* stream : streams(input)) {
        if (stream->index == source_->video_index) {
            copy_tags(stream->metadata, &video.metadata);
        } else if (!is_remade(*stream->codecpar) && !add_cover(*stream)) {
            add_track(*stream);
        }
    }
    for (const AVChapter* chapter : std::span(input.chapters, input.nb_chapters)) {
        const auto time = [&](std::int64_t ticks) {
            return av_sat_sub64(av_rescale_q(ticks, chapter->time_base, microseconds), source_->origin);
        };
        chapters_.push_back({time(chapter->start), time(chapter->end), tag(chapter->metadata, "title")});
    }
    if (!chapters_.empty() && !is_container(muxer.format(), {"mp4", "mov", "matroska", "webm"})) {
        notify_(fmt::format("{}: the chapters are dropped; write to .mkv or .mp4 to keep them", muxer.name()));
        chapters_.clear();
    }
}

/// Matroska keeps a cover as an attached file, and MP4 as a tag that libav fills from a stream of one packet.
bool CompanionWriter::add_cover(const AVStream& input) {
    if ((input.disposition & AV_DISPOSITION_ATTACHED_PIC) == 0 || input.attached_pic.size <= 0) return false;
    const AVCodecParameters& codec = *input.codecpar;
    const AVCodecDescriptor* kind = avcodec_descriptor_get(codec.codec_id);
    const bool suits_mp4 = codec.width > 0 && (codec.codec_id == AV_CODEC_ID_MJPEG ||
                                               codec.codec_id == AV_CODEC_ID_PNG || codec.codec_id == AV_CODEC_ID_BMP);
    if (is_container(muxer_.format(), {"mp4"}) && suits_mp4) {
        AVStream& stream = muxer_.add_stream(codec, microseconds);
        stream.disposition = AV_DISPOSITION_ATTACHED_PIC;
        covers_.emplace_back(&stream, allocated(av_packet_clone(&input.attached_pic)));
    } else if (is_container(muxer_.format(), {"matroska"}) && kind != nullptr && kind->mime_types != nullptr) {
        const AVPacket& picture = input.attached_pic;
        const Owned<AVCodecParameters> file(allocated(avcodec_parameters_alloc()));
        file->codec_type = AVMEDIA_TYPE_ATTACHMENT;
        file->extradata = static_cast<std::uint8_t*>(allocated(av_memdup(picture.data, picture.size)));
        file->extradata_size = picture.size;
        AVDictionary** tags = &muxer_.add_stream(*file, microseconds).metadata;
        const std::string type = kind->mime_types[0];
        av_dict_set(tags, "mimetype", type.c_str(), 0);
        av_dict_set(tags, "filename", ("cover." + (type == "image/jpeg" ? "jpg" : std::string(kind->name))).c_str(), 0);
        copy_tags(input.metadata, tags);
    } else {
        notify_(fmt::format("{}: the cover picture is dropped; write to .mkv to keep it", muxer_.name()));
    }
    return true;
}

void CompanionWriter::write_covers() {
    for (const auto& [stream, picture] : std::exchange(covers_, {})) {
        picture->pts = picture->dts = 0;
        picture->time_base = microseconds;
        muxer_.write(*picture, *stream);
    }
}

void CompanionWriter::add_track(const AVStream& input) {
    const AVCodecParameters& codec = *input.codecpar;
    const char* kind = av_get_media_type_string(codec.codec_type);
    const std::string what = fmt::format("{}: {} track {} ({})", muxer_.name(), kind != nullptr ? kind : "unknown",
                                         input.index, avcodec_get_name(codec.codec_id));
    const bool is_audio = codec.codec_type == AVMEDIA_TYPE_AUDIO;
    const bool is_usable = !is_audio || (codec.sample_rate > 0 && codec.ch_layout.nb_channels > 0);
    Track track;
    if (is_usable && can_copy(muxer_.format(), codec)) {
        track.stream = &muxer_.add_stream(codec, input.time_base);
    } else if (is_usable && is_audio) {
        track.transcoder = AudioTranscoder::open(input, muxer_);
    }
    if (track.transcoder) {
        track.stream = &track.transcoder->stream();
        notify_(fmt::format("{} is re-encoded as {} to suit the container{}", what,
                            avcodec_get_name(track.stream->codecpar->codec_id), track.transcoder->layout_change()));
    }
    if (track.stream == nullptr) {
        notify_(what + " is dropped: it cannot be carried into this output" + (is_usable ? way_to_keep(codec) : ""));
        return;
    }
    track.stream->disposition = input.disposition;
    copy_tags(input.metadata, &track.stream->metadata);
    const std::string title = tag(input.metadata, "title");
    // Players show an MP4 track's handler name as its title.
    if (has_edit_lists(muxer_.format()) && !title.empty())
        av_dict_set(&track.stream->metadata, "handler_name", title.c_str(), 0);
    tracks_[input.index] = std::move(track);
}

void CompanionWriter::write_until(std::int64_t time) {
    write_covers();
    while (Owned<AVPacket> packet = source_->packets.pop_until(time)) write(std::move(packet), time);
}

void CompanionWriter::write(Owned<AVPacket> next, std::int64_t until) {
    const auto found = tracks_.find(next->stream_index);
    if (found == tracks_.end()) return;
    Track& track = found->second;
    AVPacket& packet = *next;
    // An audio decoder needs a little of what comes before the first sample that is heard.
    constexpr std::int64_t lead_in = AV_TIME_BASE / 10;
    const std::int64_t shift = av_rescale_q(start_, microseconds, packet.time_base);
    packet.pts = av_sat_sub64(packet.pts, shift);
    packet.dts = packet.dts == AV_NOPTS_VALUE ? packet.pts : av_sat_sub64(packet.dts, shift);
    if (packet.pts < 0 && track.stream->codecpar->codec_type == AVMEDIA_TYPE_SUBTITLE) {
        if (end_of(packet) <= 0) return;
        packet.duration += packet.pts;
        packet.pts = packet.dts = 0;
    } else if (packet.pts < 0) {
        // Without an edit list to hide the lead-in, the muxer would delay the first frame to make room for it.
        const bool can_hide = track.transcoder || has_edit_lists(muxer_.format());
        if (end_of(packet) < -lead_in || (start_ != 0 && !can_hide)) return;
    }
    if (track.transcoder) {
        track.transcoder->write(packet, av_sat_sub64(until, start_));
        return;
    }
    packet.flags &= ~AV_PKT_FLAG_DISCARD;
    if (track.stream->codecpar->codec_type == AVMEDIA_TYPE_AUDIO) std::swap(next, track.held);
    if (next) muxer_.write(*next, *track.stream);
}

void CompanionWriter::finish(std::int64_t video_end) {
    const std::int64_t end = source_->video_ended ? std::max(source_->range_end.load(), video_end) : video_end;
    write_covers();
    // One track may be stored well ahead of another, so a late packet does not end the search.
    while (Owned<AVPacket> packet = source_->packets.pop_until(INT64_MAX)) {
        if (start_of(*packet) < end) write(std::move(packet), end);
    }
    for (auto& [index, track] : tracks_) finish_track(index, track, av_sat_sub64(end, start_));
    write_chapters(end);
}

/// `end` is in the output's time.
void CompanionWriter::finish_track(int index, Track& track, std::int64_t end) {
    if (track.held) {
        cut_sound(*track.held, *track.stream->codecpar, muxer_.format(), end);
        if (track.held->size > 0) muxer_.write(*track.held, *track.stream);
    }
    if (!track.transcoder) return;
    track.transcoder->finish(end);
    if (const int lost = track.transcoder->undecodable_packets(); lost > 0)
        notify_(
            fmt::format("{}: {} packets of audio track {} do not decode and are silent", muxer_.name(), lost, index));
}

/// They come last because only now is the end known. MP4 and Matroska both accept that.
void CompanionWriter::write_chapters(std::int64_t end) {
    constexpr AVRational milliseconds{1, 1000};
    const auto ticks = [&](std::int64_t time) {
        return av_rescale_q(std::clamp(time, start_, end) - start_, microseconds, milliseconds);
    };
    AVFormatContext& output = muxer_.container();
    if (chapters_.empty() || end <= start_) return;
    output.chapters = static_cast<AVChapter**>(allocated(av_calloc(chapters_.size(), sizeof(AVChapter*))));
    for (const Chapter& chapter : chapters_) {
        if (chapter.start >= end || (chapter.start < start_ && chapter.end <= start_)) continue;
        auto* made = static_cast<AVChapter*>(allocated(av_mallocz(sizeof(AVChapter))));
        output.chapters[output.nb_chapters++] = made;
        *made = {output.nb_chapters, milliseconds, ticks(chapter.start), ticks(std::max(chapter.start, chapter.end)),
                 nullptr};
        if (!chapter.title.empty()) av_dict_set(&made->metadata, "title", chapter.title.c_str(), 0);
    }
}

}  // namespace daub::av

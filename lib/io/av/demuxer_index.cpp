// What a Demuxer knows from a file's index: how many frames there are, and where to seek.
#include <algorithm>

#include "io/av/demuxer.h"

namespace daub::av {
namespace {

bool holds_frame(const AVIndexEntry& entry) { return entry.size > 0 && (entry.flags & AVINDEX_DISCARD_FRAME) == 0; }

}  // namespace

std::vector<Demuxer::KeyFrame> Demuxer::key_frames() const {
    const auto is_subtitle = [](const AVStream* stream) {
        return stream->codecpar->codec_type == AVMEDIA_TYPE_SUBTITLE;
    };
    if (!has_whole_index() || (wants_companions_ && std::ranges::any_of(streams(*container_), is_subtitle))) return {};
    std::vector<KeyFrame> keys;
    std::int64_t number = 0;
    for (int index = 0; index < avformat_index_get_entries_count(video_); ++index) {
        const AVIndexEntry& entry = *avformat_index_get_entry(video_, index);
        if (!holds_frame(entry)) continue;
        if ((entry.flags & AVINDEX_KEYFRAME) != 0) keys.push_back({number, entry.timestamp});
        ++number;
    }
    return keys;
}

bool Demuxer::has_whole_index() const {
    return !recording_ && is_format("mov") && bytes_.size() && video_->nb_frames > 0 &&
           avformat_index_get_entries_count(video_) == video_->nb_frames;
}

bool Demuxer::seek(const KeyFrame& key) {
    const int index = av_index_search_timestamp(video_, key.timestamp, AVSEEK_FLAG_BACKWARD);
    const AVIndexEntry* entry = avformat_index_get_entry(video_, index);

    if (entry == nullptr) return false;
    const std::int64_t position = entry->pos;
    // The index holds decoding times and a seek takes a presentation time, so it may land one key frame early.
    if (av_seek_frame(container_.get(), video_->index, key.timestamp, AVSEEK_FLAG_BACKWARD) < 0) return false;
    ended_ = false;
    companions_->packets.drop_before(INT64_MAX);
    while (Owned<AVPacket> packet = read()) {
        if (packet->pos > position) return false;
        if (packet->pos < position) continue;
        ahead_ = std::move(packet);
        return true;
    }
    return false;
}

std::int64_t Demuxer::count_frames() {
    std::int64_t count = 0;
    if (has_whole_index()) {
        for (int index = 0; index < video_->nb_frames; ++index)
            count += holds_frame(*avformat_index_get_entry(video_, index)) ? 1 : 0;
        return count;
    }
    ignore_companions();
    while (const Owned<AVPacket> packet = read()) {
        const bool decodes = count > 0 || !may_start_anywhere() || (packet->flags & AV_PKT_FLAG_KEY) != 0;
        if (decodes && packet->size > 0 && (packet->flags & AV_PKT_FLAG_DISCARD) == 0) ++count;
    }
    return count;
}

}  // namespace daub::av

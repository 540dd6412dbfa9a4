#include "io/av/dash_recording.h"

#include <filesystem>

#include "io/av/framing.h"
#include "io/av/packet_queue.h"

namespace daub::dash {
namespace {

/// Null if it cannot be read.
av::Owned<AVFormatContext> open_chunks(av::ByteStream& bytes) {
    AVFormatContext* opened = av::new_closed_input(bytes.io());
    av::Dictionary options;
    options.set("protocol_whitelist", "none");
    options.set("format_whitelist", "mov,matroska,mpegts");
    const int result = avformat_open_input(&opened, "", nullptr, options.address());
    av::Owned<AVFormatContext> container(opened);
    const bool is_read = result >= 0 && avformat_find_stream_info(opened, nullptr) >= 0 && opened->nb_streams > 0;
    bytes.throw_if_cancelled();
    return is_read ? std::move(container) : nullptr;
}

}  // namespace

Recording::Recording(const std::string& path, CancelCheck cancelled)
    : cancelled_(std::move(cancelled)), manifest_(read_manifest(path)), damage_(manifest_.missing) {
    drop_broken_chunks(manifest_.video, true);
    for (Track& track : manifest_.sounds) drop_broken_chunks(track, false);
}

/// Each would hide all the chunks after it. The video's last hides nothing, and its first frames may be whole.
void Recording::drop_broken_chunks(Track& track, bool keeps_last) {
    std::vector<std::string> whole;
    for (const std::string& file : track.files) {
        av::ByteStream chunk(file, av::ByteStream::Mode::read, cancelled_);
        if ((keeps_last && &file == &track.files.back()) || !av::cut_in_fragments(chunk)) {
            whole.push_back(file);
        } else if (damage_.empty()) {
            damage_ = std::filesystem::path(file).filename().string() + " is cut short";
        }
    }
    track.files = std::move(whole);
}

std::vector<std::string> Recording::notices() const {
    if (manifest_.passed_over == 0) return {};
    return {fmt::format("tracks that are neither video nor sound are passed over: {}", manifest_.passed_over)};
}

AVStream& Recording::add_track(const AVStream& model) {
    AVStream& stream = *av::allocated(avformat_new_stream(tracks_.get(), nullptr));
    av::allocated(avcodec_parameters_copy(stream.codecpar, model.codecpar));
    av::allocated(av_dict_copy(&stream.metadata, model.metadata, 0));
    stream.time_base = model.time_base;
    stream.disposition = model.disposition;
    return stream;
}

void Recording::open_sounds(const AVFormatContext& video) {
    tracks_.reset(av::allocated(avformat_alloc_context()));
    for (const AVStream* stream : av::streams(video)) add_track(*stream);
    for (const Track& track : manifest_.sounds) {
        Sound& sound = sounds_.emplace_back(track, cancelled_);
        sound.container = open_chunks(sound.bytes);
        if (!sound.container || sound.container->streams[0]->codecpar->codec_type != AVMEDIA_TYPE_AUDIO) {
            if (damage_.empty()) damage_ = "a sound track cannot be read";
            continue;
        }
        AVStream& stream = add_track(*sound.container->streams[0]);
        if (track.language.size() == 3) av_dict_set(&stream.metadata, "language", track.language.c_str(), 0);
        sound.index = stream.index;
        advance(sound);
    }
}

void Recording::advance(Sound& sound) {
    sound.next = av::new_packet();
    while (av_read_frame(sound.container.get(), sound.next.get()) >= 0) {
        sound.next->time_base = sound.container->streams[0]->time_base;
        if (sound.next->stream_index == 0) return;
        av_packet_unref(sound.next.get());
    }
    sound.next.reset();
    sound.bytes.throw_if_cancelled();
}

bool Recording::read_sound(AVPacket& packet, std::int64_t limit) {
    Sound* earliest = nullptr;
    for (Sound& sound : sounds_) {
        if (!sound.next || av::start_of(*sound.next) > limit) continue;
        earliest = &sound;
        limit = av::start_of(*sound.next);
    }
    if (earliest == nullptr) return false;
    av_packet_move_ref(&packet, earliest->next.get());
    packet.stream_index = earliest->index;
    packet.pos = -1;
    advance(*earliest);
    return true;
}

}  // namespace daub::dash

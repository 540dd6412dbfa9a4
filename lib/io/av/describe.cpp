#include "io/av/describe.h"

#include <cmath>

#include <filesystem>
#include "io/av/color_tags.h"
#include "io/color/icc.h"
#include "io/color/png_chunks.h"
#include "io/timecode.h"

namespace daub::av {
namespace {

/// A rate of 1000 or more is the container's clock, not the video's.
bool is_believable(AVRational rate) { return rate.num > 0 && rate.den > 0 && av_q2d(rate) < 1000; }

std::string or_unknown(const char* name) { return name != nullptr ? name : "unknown"; }

void describe_tracks(const Demuxer& demuxer, SourceInfo& info) {
    int videos = 0;
    for (const AVStream* stream : demuxer.tracks()) {
        const AVCodecParameters& codec = *stream->codecpar;
        info.tracks.push_back({stream->index, or_unknown(av_get_media_type_string(codec.codec_type)),
                               avcodec_get_name(codec.codec_id), tag(stream->metadata, "language"),
                               tag(stream->metadata, "title")});
        if (codec.codec_type == AVMEDIA_TYPE_VIDEO) ++videos;
    }
    if (videos > 1) {
        info.choices.push_back(fmt::format("track {} is read: of {} video tracks it is the default or the largest",
                                           demuxer.video().index, videos));
    }
    info.chapters = static_cast<int>(demuxer.container().nb_chapters);
}

void describe_color(const AVFrame& first, const SourceOptions& options, SourceInfo& info) {
    info.tags.emplace_back("color_space", or_unknown(av_color_space_name(first.colorspace)));
    info.tags.emplace_back("color_range", or_unknown(av_color_range_name(first.color_range)));
    info.tags.emplace_back("color_transfer", or_unknown(av_color_transfer_name(first.color_trc)));
    info.tags.emplace_back("color_primaries", or_unknown(av_color_primaries_name(first.color_primaries)));
    info.tags.emplace_back("chroma_location", or_unknown(av_chroma_location_name(first.chroma_location)));
    std::string unapplied = unapplied_tag(first);
    if (const auto profile = side_data(first, AV_FRAME_DATA_ICC_PROFILE); !profile.empty()) {
        Frame trial;
        apply_icc_profile({profile.begin(), profile.end()}, trial);
        if (trial.profile || trial.picture.format.gamut) unapplied = "ICC profile";
    }
    // FFmpeg reads this chunk only from version 6 on.
    if (std::error_code ignored; info.codec == "apng" && first.color_primaries == AVCOL_PRI_UNSPECIFIED &&
                                 std::filesystem::is_regular_file(info.path, ignored)) {
        const std::optional<Cicp> cicp = read_png_color(info.path).cicp;
        if (cicp && (cicp->primaries != AVCOL_PRI_BT709 || cicp->transfer != AVCOL_TRC_IEC61966_2_1))
            unapplied = "cICP chunk";
    }
    if (!unapplied.empty() && !options.tags.transfer && !options.tags.primaries && options.color.colorspace.empty())
        options.notify(
            fmt::format("{}: a video's {} is not applied; give --input-primaries and --input-transfer, or --colorspace",
                        info.path, unapplied));
    if (info.format.model != ColorModel::yuv) return;
    if (!matrix_of(first.colorspace) && !options.tags.matrix) {
        const char* assumed = info.format.matrix == YuvMatrix::bt601 ? "BT.601" : "BT.709";
        if (info.format.matrix == YuvMatrix::bt2020) assumed = "BT.2020";
        // RGB and the reserved value, on YUV samples, are slips of the tool that wrote them.
        if (first.colorspace > AVCOL_SPC_RESERVED) {
            options.notify(fmt::format("{}: the {} matrix is not supported; read as {}, so colours may be off",
                                       info.path, or_unknown(av_color_space_name(first.colorspace)), assumed));
        }
        info.choices.push_back(fmt::format("no usable matrix tag: {} is assumed", assumed));
    }
    if (first.color_range == AVCOL_RANGE_UNSPECIFIED && !info.format.full_range && !options.tags.full_range) {
        info.choices.emplace_back("no range tag: limited range is assumed");
    }
}

}  // namespace

AVRational frame_rate_of(const Demuxer& demuxer, const AVCodecContext& decoder) {
    const AVRational average = demuxer.video().avg_frame_rate;
    const AVRational base = demuxer.video().r_frame_rate;
    if (demuxer.is_format("yuv4")) return av_inv_q(demuxer.video().time_base);
    if (!demuxer.has_timestamps() && is_believable(decoder.framerate)) return decoder.framerate;
    // The average is blurred by rounded timestamps; the base rate is exact unless it counts fields or the rate varies.
    if (is_believable(average) && is_believable(base) && std::abs((av_q2d(base) / av_q2d(average)) - 1) < 0.05)
        return base;
    for (const AVRational rate : {average, base, decoder.framerate}) {
        if (is_believable(rate)) return rate;
    }
    return {25, 1};
}

std::optional<std::int64_t> guess_length(const Demuxer& demuxer, AVRational frame_rate) {
    const AVStream& stream = demuxer.video();
    std::int64_t frames = stream.nb_frames;
    if (frames <= 0 && stream.duration > 0) {
        frames = av_rescale_q(stream.duration, stream.time_base, av_inv_q(frame_rate));
    } else if (frames <= 0 && demuxer.container().duration > 0) {
        frames = av_rescale_q(demuxer.container().duration, microseconds, av_inv_q(frame_rate));
    }
    constexpr std::int64_t fewest_bytes_a_frame = 8;
    constexpr std::int64_t longest_pipe = 10'000'000;
    const std::int64_t most =
        demuxer.bytes().size().value_or(longest_pipe * fewest_bytes_a_frame) / fewest_bytes_a_frame;
    if (frames <= 0 || frames > most) return std::nullopt;
    return frames;
}

std::string timecode_of(const Demuxer& demuxer) {
    std::string text = tag(demuxer.video().metadata, Timecode::tag);
    if (text.empty()) text = tag(demuxer.container().metadata, Timecode::tag);
    for (const AVStream* stream : demuxer.tracks()) {
        if (text.empty()) text = tag(stream->metadata, Timecode::tag);
    }
    return text;
}

void describe_timecode(const Demuxer& demuxer, AVRational stored_rate, SourceInfo& info) {
    const std::optional<Timecode> first = Timecode::parse(timecode_of(demuxer));
    if (!first) return;
    std::erase_if(info.tags, [](const auto& entry) { return entry.first == Timecode::tag; });
    info.tags.emplace_back(Timecode::tag, first->converted(from_av(stored_rate), info.frame_rate).text());
}

void describe(const Demuxer& demuxer, const AVFrame& first, const SourceOptions& options, SourceInfo& info) {
    info.container = demuxer.container().iformat->name;
    info.codec = avcodec_get_name(demuxer.video().codecpar->codec_id);
    info.stored_format = or_unknown(av_get_pix_fmt_name(AVPixelFormat(first.format)));
    info.stored_bits = info.format.bits;
    info.tags = entries(demuxer.container().metadata);
    describe_tracks(demuxer, info);
    for (const std::string& notice : demuxer.notices()) options.notify(demuxer.name() + ": " + notice);
    describe_color(first, options, info);
    if (const std::int64_t origin = demuxer.companions()->origin; origin != 0) {
        info.choices.push_back(fmt::format("the file starts at {} s: every track is moved to start from 0",
                                           static_cast<double>(origin) / AV_TIME_BASE));
    }
}

}  // namespace daub::av

#include "io/av/encoding_plan.h"

#include <algorithm>
#include <map>

#include "core/suggest.h"
#include "io/av/color_tags.h"
#include "io/av/ffv1_formats.h"
#include "io/av/muxer.h"
#include "io/av/pixels.h"

namespace daub::av {
namespace {

constexpr int least_hdr_bits = 10;

bool is_one_of(AVCodecID id, std::initializer_list<AVCodecID> ids) { return std::ranges::find(ids, id) != ids.end(); }
bool is_y4m(const AVOutputFormat& container) { return is_container(container, {"yuv4mpegpipe"}); }

/// The codecs that players are sure to open only as 4:2:0.
bool is_for_delivery(AVCodecID id) {
    return is_one_of(id, {AV_CODEC_ID_H264, AV_CODEC_ID_HEVC, AV_CODEC_ID_VP8, AV_CODEC_ID_VP9, AV_CODEC_ID_AV1,
                          AV_CODEC_ID_MPEG2VIDEO, AV_CODEC_ID_MPEG4});
}

const AVCodec* find_encoder(const std::string& name, Size size, const SinkOptions& options) {
    std::map<std::string, std::vector<const char*>> preferred{
        {"h264", {"libx264", "libopenh264"}},
        {"hevc", {"libx265"}},
        {"h265", {"libx265"}},
        {"vp9", {"libvpx-vp9"}},
        {"prores", {"prores_ks"}},
        {"av1", {"libsvtav1", "libaom-av1", "librav1e"}},
    };
    // SVT-AV1 is much the fastest, but takes only 4:2:0 of some size.
    if (std::min(size.width, size.height) < 64 ||
        !(options.pix_fmt.empty() || options.pix_fmt.starts_with("yuv420p"))) {
        preferred["av1"].erase(preferred["av1"].begin());
    }
    for (const char* candidate : preferred[name]) {
        if (const AVCodec* codec = avcodec_find_encoder_by_name(candidate)) return codec;
    }
    if (const AVCodec* codec = avcodec_find_encoder_by_name(name.c_str())) return codec;
    const AVCodecDescriptor* descriptor = avcodec_descriptor_get_by_name(name.c_str());
    return descriptor != nullptr ? avcodec_find_encoder(descriptor->id) : nullptr;
}

std::string default_codec(const AVOutputFormat& container, const SinkOptions& options) {
    if (options.effect_only && is_container(container, {"mov"})) return "prores";
    if (options.effect_only && is_container(container, {"matroska"})) return "ffv1";
    if (options.transfer != Transfer::display && is_container(container, {"mp4", "mov", "matroska", "mpegts"}))
        return "hevc";
    if (is_container(container, {"mp4", "mov", "matroska", "mpegts", "flv"})) return "h264";
    return is_container(container, {"webm", "ivf"}) ? "vp9" : avcodec_get_name(container.video_codec);
}

const AVCodec& choose_encoder(const std::string& name, const AVOutputFormat& container, Size size,
                              const SinkOptions& options) {
    const std::string wanted = options.codec.empty() ? default_codec(container, options) : lower_case(options.codec);
    const AVCodec* codec = find_encoder(wanted, size, options);
    if (codec == nullptr || codec->type != AVMEDIA_TYPE_VIDEO) {
        fail(Fault::usage, "{}: this FFmpeg has no video encoder '{}'; for --codec, {}", name, wanted,
             suggest(wanted, {"h264", "hevc", "vp9", "av1", "prores", "ffv1"}));
    }
    const bool has_one_codec = is_container(container, {"yuv4mpegpipe", "gif", "apng"});
    if (has_one_codec ? codec->id != container.video_codec
                      : avformat_query_codec(&container, codec->id, FF_COMPLIANCE_NORMAL) == 0) {
        fail(Fault::usage, "{}: {} cannot hold {}; write to .mkv, or leave out --codec", name, container.name, wanted);
    }
    return *codec;
}

std::vector<AVPixelFormat> usable_formats(const AVCodec& codec, const AVOutputFormat& container,
                                          const SinkOptions& options) {
    std::vector<AVPixelFormat> formats = pixel_formats(codec);
    if (formats.empty()) {
        formats = {AV_PIX_FMT_YUV420P,   AV_PIX_FMT_YUV422P,   AV_PIX_FMT_YUV444P,   AV_PIX_FMT_YUV411P,
                   AV_PIX_FMT_YUV420P10, AV_PIX_FMT_YUV422P10, AV_PIX_FMT_YUV444P10, AV_PIX_FMT_YUV420P12,
                   AV_PIX_FMT_YUV422P12, AV_PIX_FMT_YUV444P12, AV_PIX_FMT_YUV420P16, AV_PIX_FMT_YUV422P16,
                   AV_PIX_FMT_YUV444P16, AV_PIX_FMT_GRAY8,     AV_PIX_FMT_GRAY10,    AV_PIX_FMT_GRAY12,
                   AV_PIX_FMT_GRAY16,    AV_PIX_FMT_YUVA444P};
        if (!is_y4m(container)) formats.insert(formats.end(), {AV_PIX_FMT_RGB24, AV_PIX_FMT_RGBA});
    }
    const bool alpha_is_lost =
        is_one_of(codec.id, {AV_CODEC_ID_VP8, AV_CODEC_ID_VP9}) && !is_container(container, {"webm", "matroska"});
    const bool is_plain_prores = codec.id == AV_CODEC_ID_PRORES && options.pix_fmt.empty() && !options.preset.empty() &&
                                 options.preset != "auto" && !options.preset.starts_with("4") && options.preset != "5";
    std::erase_if(formats, [&](AVPixelFormat format) {
        if (codec.id == AV_CODEC_ID_MJPEG && !is_jpeg_format(format)) return true;
        return !can_pack(format) || ((alpha_is_lost || is_plain_prores) && layout_of(format)->alpha);
    });
    return formats;
}

PixelFormat ideal_layout(const AVCodec& codec, const AVOutputFormat& container, const SourceInfo& source,
                         const SinkOptions& options) {
    PixelFormat ideal = source.format;
    if (options.effect_only) ideal = {.alpha = true};
    const bool stays_gray = ideal.model == ColorModel::gray && options.keeps_gray;
    ideal.bits = std::clamp(source.stored_bits, 8, 16);
    if (!stays_gray && (ideal.model == ColorModel::gray || is_y4m(container))) ideal.model = ColorModel::yuv;
    if (is_for_delivery(codec.id)) {
        ideal.model = ColorModel::yuv;
        ideal.chroma_shift_x = ideal.chroma_shift_y = 1;
        const bool may_be_deep = is_one_of(codec.id, {AV_CODEC_ID_HEVC, AV_CODEC_ID_VP9, AV_CODEC_ID_AV1});
        ideal.bits = may_be_deep && ideal.bits > 8 && !source.format.is_hdr() ? 10 : 8;
    }
    if (is_y4m(container)) {
        // What reads a pipe seldom takes alpha or 16 bits, so Y4M has them only when they were there already.
        ideal.alpha = ideal.alpha && source.container == "yuv4mpegpipe";
        if (source.format.model == ColorModel::rgb) ideal.bits = std::min(ideal.bits, 10);
    }
    if (options.transfer != Transfer::display) ideal.bits = std::max(ideal.bits, least_hdr_bits);
    ideal.bits = options.bit_depth.value_or(ideal.bits);
    return ideal;
}

/// Losing something costs more than wasting something, and the order of the terms is their importance.
int distance(const PixelFormat& ideal, AVPixelFormat candidate) {
    const PixelFormat layout = *layout_of(candidate);
    const auto lost_or_wasted = [](int excess, int lost, int wasted) {
        return excess < 0 ? -excess * lost : excess * wasted;
    };
    int cost = is_jpeg_format(candidate) ? 1 : 0;
    if (layout.model != ideal.model) cost += layout.model == ColorModel::gray ? 1'000'000 : 500;
    if (layout.alpha != ideal.alpha) cost += ideal.alpha ? 100'000 : 50;
    cost += lost_or_wasted(ideal.chroma_shift_x - layout.chroma_shift_x, 5000, 100);
    cost += lost_or_wasted(ideal.chroma_shift_y - layout.chroma_shift_y, 5000, 100);
    return cost + lost_or_wasted(layout.bits - ideal.bits, 1000, 4);
}

AVPixelFormat choose_format(const std::string& name, const AVCodec& codec, const AVOutputFormat& container,
                            const SourceInfo& source, const SinkOptions& options) {
    std::vector<AVPixelFormat> formats = usable_formats(codec, container, options);
    if (formats.empty()) {
        fail(Fault::usage, "{}: {} takes no pixel format that can be made here; choose another --codec", name,
             codec.name);
    }
    std::vector<std::string> names;
    names.reserve(formats.size());
    for (const AVPixelFormat format : formats) names.emplace_back(av_get_pix_fmt_name(format));
    if (!options.pix_fmt.empty()) {
        const AVPixelFormat asked = av_get_pix_fmt(options.pix_fmt.c_str());
        std::erase_if(formats, [&](AVPixelFormat format) { return format != asked; });
        if (formats.empty()) {
            fail(Fault::usage, "{}: cannot be written with --pix-fmt {}; choose from {}", name, options.pix_fmt,
                 join(names));
        }
    }
    std::erase_if(formats, [&](AVPixelFormat format) {
        return options.bit_depth && layout_of(format)->bits != options.bit_depth;
    });
    if (formats.empty()) {
        fail(Fault::usage, "{}: cannot be written with --bit-depth {}; leave it out and choose a --pix-fmt from {}",
             name, options.bit_depth.value_or(0), join(names));
    }
    if (codec.id == AV_CODEC_ID_FFV1) keep_settled_ffv1_formats(formats);
    const PixelFormat ideal = ideal_layout(codec, container, source, options);
    return std::ranges::min(formats, {}, [&](AVPixelFormat format) { return distance(ideal, format); });
}

void choose_color(const std::string& name, EncodingPlan& plan, const AVOutputFormat& container,
                  const PixelFormat& source, const SinkOptions& options) {
    PixelFormat& format = plan.format;
    const bool has_tags =
        is_container(container, {"matroska", "webm"}) ||
        is_one_of(plan.codec->id, {AV_CODEC_ID_H264, AV_CODEC_ID_HEVC, AV_CODEC_ID_VP9, AV_CODEC_ID_AV1});
    const bool has_matrix_tag = has_tags || plan.codec->id == AV_CODEC_ID_PRORES;
    const bool is_sdr = source.transfer == Transfer::display && options.colorspace.empty();
    if (is_sdr && has_matrix_tag) format.primaries = source.primaries;
    format.transfer = options.transfer;
    if (format.is_hdr()) format.primaries = Primaries::bt2020;
    if (format.is_hdr() && (format.bits < least_hdr_bits || !(has_matrix_tag || is_y4m(container)))) {
        fail(Fault::usage,
             "{}: HDR needs 10 bits or more, and a file that can say what it is; write .mp4 or .mkv, and leave out "
             "--codec, --pix-fmt and --bit-depth",
             name);
    }
    if (format.model == ColorModel::gray && source.model == ColorModel::gray) format.full_range = source.full_range;
    if (format.model != ColorModel::yuv) return;
    const bool from_yuv = source.model == ColorModel::yuv;
    const bool keeps_matrix = from_yuv && is_sdr && (has_matrix_tag || is_y4m(container));
    format.matrix = has_matrix_tag ? YuvMatrix::bt709 : untagged_matrix(plan.size);
    if (keeps_matrix) format.matrix = source.matrix;
    if (format.is_hdr()) format.matrix = YuvMatrix::bt2020;
    if (plan.codec->id == AV_CODEC_ID_MJPEG) format.matrix = YuvMatrix::bt601;
    const bool has_range_tag = (has_tags && plan.codec->id != AV_CODEC_ID_PRORES) || is_y4m(container);
    format.full_range = is_jpeg_format(plan.stored) || (from_yuv && has_range_tag && source.full_range);
    if (plan.codec->id == AV_CODEC_ID_MJPEG) {
        format.siting_x = Siting::centered;
    } else if (from_yuv && source.chroma_shift_x == format.chroma_shift_x &&
               source.chroma_shift_y == format.chroma_shift_y) {
        format.siting_x = source.siting_x;
        format.siting_y = source.siting_y;
    }
}

int round_up(int length, int shift) { return (((length - 1) >> shift) + 1) << shift; }

}  // namespace

SinkOptions with_alpha_options(SinkOptions options, const EncodingPlan& plan, const SourceInfo& source) {
    // First in the list, so that the user's own win.
    const auto prefer = [&](const char* key, const char* value) {
        options.encoder_options.emplace(options.encoder_options.begin(), key, value);
    };
    const std::string_view encoder = plan.codec->name;
    if (encoder == "hap" && (source.format.alpha || options.effect_only)) prefer("format", "hap_alpha");
    // A layer's straight colour has hard edges, and most of its blocks are empty.
    if (encoder == "prores_ks" && options.effect_only) prefer("bits_per_mb", "8000");
    return options;
}

AVCodecID check_encoder(const std::string& name, const AVOutputFormat& container, const SinkOptions& options) {
    // A size that rules out no encoder.
    return choose_encoder(name, container, {1920, 1080}, options).id;
}

EncodingPlan plan_encoding(const std::string& name, const AVOutputFormat& container, const SourceInfo& source,
                           Size size, const SinkOptions& options) {
    EncodingPlan plan{.codec = &choose_encoder(name, container, size, options), .size = size};
    if (plan.codec->id == AV_CODEC_ID_GIF) {
        if (!options.pix_fmt.empty() || options.bit_depth.value_or(8) != 8) {
            fail(Fault::usage, "{}: a GIF always has an 8-bit palette; leave out --pix-fmt and --bit-depth", name);
        }
        if (options.effect_only || options.transfer != Transfer::display)
            fail(Fault::usage, "{}: a GIF holds neither soft alpha nor HDR; write .mov or .mkv", name);
        plan.stored = AV_PIX_FMT_PAL8;
        plan.format.alpha = source.format.alpha;
        return plan;
    }
    plan.stored = choose_format(name, *plan.codec, container, source, options);
    plan.format = *layout_of(plan.stored);
    if (options.effect_only && !plan.format.alpha) {
        fail(Fault::usage,
             "{}: --effect-only needs alpha, which this codec and file lack; write .mov (ProRes 4444), .mkv, .webm, or "
             "PNG or "
             "EXR frames",
             name);
    }
    choose_color(name, plan, container, source.format, options);
    if (!is_y4m(container) && !is_one_of(plan.codec->id, {AV_CODEC_ID_FFV1, AV_CODEC_ID_RAWVIDEO})) {
        plan.size = {round_up(size.width, plan.format.chroma_shift_x),
                     round_up(size.height, plan.format.chroma_shift_y)};
    }
    return plan;
}

}  // namespace daub::av

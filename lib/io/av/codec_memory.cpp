#include "io/av/codec_memory.h"

#include <algorithm>
#include <map>

#include "io/av/encoding_plan.h"
#include "io/av/muxer.h"

namespace daub {
namespace {

constexpr std::size_t megabyte = 1'000'000;

/// Memory in units of one picture as the codec takes it.
struct Appetite {
    double pictures = 0;
    double pictures_a_thread = 0;
    std::size_t fixed_bytes = 0;
    std::size_t bytes_a_thread = 0;

    [[nodiscard]] std::size_t bytes(std::size_t picture, int threads) const {
        const int used = std::min(threads, av::most_codec_threads);
        return static_cast<std::size_t>((pictures + pictures_a_thread * used) * static_cast<double>(picture)) +
               fixed_bytes + bytes_a_thread * used;
    }
};

/// What a preset of x264 or x265 holds.
struct Reach {
    int lookahead;
    int references;
};

Reach reach_of(const std::map<std::string_view, Reach>& presets, std::string_view usual, const SinkOptions& options) {
    constexpr Reach furthest{250, 16};
    const auto preset = presets.find(options.preset.empty() ? usual : options.preset);
    Reach reach = preset != presets.end() ? preset->second : presets.at("placebo");
    for (const auto& [key, value] : options.encoder_options) {
        const auto names = [text = fmt::format("{}={}", key, value)](const char* word) {
            return text.find(word) != std::string::npos;
        };
        if (names("preset") || names("tune") || names("bf") || names("bframes")) reach = presets.at("placebo");
        if (names("lookahead") || names("ref")) return furthest;
    }
    return reach;
}

Appetite x264_appetite(const SinkOptions& options) {
    const auto [lookahead, references] = reach_of({{"ultrafast", {0, 1}},
                                                   {"superfast", {4, 1}},
                                                   {"veryfast", {10, 1}},
                                                   {"faster", {20, 2}},
                                                   {"fast", {30, 2}},
                                                   {"medium", {40, 3}},
                                                   {"slow", {50, 5}},
                                                   {"slower", {60, 8}},
                                                   {"veryslow", {60, 16}},
                                                   {"placebo", {80, 16}}},
                                                  "faster", options);
    // A waiting frame has half-size copies beside it, and a reference has planes at half-pixel offsets.
    return {.pictures = 25 + 3.2 * lookahead + 5.0 * references, .pictures_a_thread = 10, .fixed_bytes = 20 * megabyte};
}

Appetite x265_appetite(const SinkOptions& options) {
    const auto [lookahead, references] = reach_of({{"ultrafast", {5, 1}},
                                                   {"superfast", {10, 1}},
                                                   {"veryfast", {15, 2}},
                                                   {"faster", {15, 2}},
                                                   {"fast", {15, 3}},
                                                   {"medium", {20, 3}},
                                                   {"slow", {25, 4}},
                                                   {"slower", {40, 5}},
                                                   {"veryslow", {40, 5}},
                                                   {"placebo", {60, 5}}},
                                                  "fast", options);
    // Its pool has a worker for each of the machine's CPUs, whatever the job was given.
    constexpr std::size_t pool_bytes = 256 * megabyte;
    return {.pictures = 40 + 4.0 * lookahead + 8.0 * references, .pictures_a_thread = 18, .fixed_bytes = pool_bytes};
}

bool is_intra_only(const AVCodecDescriptor* codec) {
    return codec != nullptr && ((codec->props & AV_CODEC_PROP_INTRA_ONLY) != 0 || codec->id == AV_CODEC_ID_FFV1);
}

Appetite encoder_appetite(const AVCodec& codec, const SinkOptions& options) {
    const std::string_view name = codec.name;
    if (name.starts_with("libx264")) return x264_appetite(options);
    if (name == "libx265") return x265_appetite(options);
    if (name == "libsvtav1") return {.pictures = 700, .pictures_a_thread = 20, .fixed_bytes = 300 * megabyte};
    if (codec.id == AV_CODEC_ID_WRAPPED_AVFRAME || codec.id == AV_CODEC_ID_RAWVIDEO) return {.pictures = 3};
    if (is_intra_only(avcodec_descriptor_get(codec.id)))
        return {.pictures = 6, .pictures_a_thread = 3, .fixed_bytes = 20 * megabyte};
    return {.pictures = 200, .pictures_a_thread = 4, .fixed_bytes = 50 * megabyte};
}

}  // namespace

std::size_t picture_bytes(const PixelFormat& format, Size size) {
    constexpr std::size_t row_alignment = 64;
    std::size_t bytes = 0;
    for (int plane = 0; plane < format.plane_count(); ++plane) {
        const Size extent = format.plane_size(size, plane);
        const std::size_t row = std::size_t{1} * extent.width * format.sample_bytes();
        bytes += (row + row_alignment - 1) / row_alignment * row_alignment * extent.height;
    }
    return bytes;
}

std::size_t decoder_bytes(const SourceInfo& source, int threads) {
    if (source.container == "yuv4mpegpipe") return 0;
    // Packets that wait while frames are skipped, and sound that is ahead of the picture.
    constexpr std::size_t packet_bytes = 80 * megabyte;
    // A stream may hold 16 references, and each has its motion vectors beside it.
    constexpr Appetite predicted{.pictures = 26, .pictures_a_thread = 2.5, .fixed_bytes = packet_bytes};
    constexpr Appetite intra{.pictures = 2, .pictures_a_thread = 2, .fixed_bytes = packet_bytes};
    const bool is_intra = is_intra_only(avcodec_descriptor_get_by_name(source.codec.c_str()));
    return (is_intra ? intra : predicted).bytes(picture_bytes(source.format, source.size), threads);
}

EncoderMemory encoder_memory(const std::string& output, const SourceInfo& source, Size size,
                             const SinkOptions& options) {
    const av::EncodingPlan plan = av::plan_encoding(output, av::container_for(output), source, size, options);
    return {
        .format = plan.format,
        .bytes = encoder_appetite(*plan.codec, options).bytes(picture_bytes(plan.format, plan.size), options.threads)};
}

}  // namespace daub

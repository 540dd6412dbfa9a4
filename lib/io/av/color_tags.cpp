#include "io/av/color_tags.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <map>
#include <sstream>

#include "io/av/pixels.h"

namespace daub::av {
namespace {

constexpr const char* sd_primaries_key = "sd_primaries";

Transfer transfer_of(AVColorTransferCharacteristic tag, SampleType sample) {
    if (tag == AVCOL_TRC_SMPTE2084) return Transfer::pq;
    if (tag == AVCOL_TRC_ARIB_STD_B67) return Transfer::hlg;
    const bool linear = tag == AVCOL_TRC_LINEAR || (tag == AVCOL_TRC_UNSPECIFIED && sample == SampleType::f32);
    return linear ? Transfer::linear : Transfer::display;
}

Primaries primaries_of(AVColorPrimaries tag, Transfer transfer) {
    if (tag == AVCOL_PRI_SMPTE431 || tag == AVCOL_PRI_SMPTE432) return Primaries::p3;
    const bool hdr = transfer == Transfer::pq || transfer == Transfer::hlg;
    return tag == AVCOL_PRI_BT2020 || (tag == AVCOL_PRI_UNSPECIFIED && hdr) ? Primaries::bt2020 : Primaries::bt709;
}

AVColorSpace tag_of(YuvMatrix matrix) {
    switch (matrix) {
        case YuvMatrix::bt601:
            return AVCOL_SPC_SMPTE170M;
        case YuvMatrix::bt2020:
            return AVCOL_SPC_BT2020_NCL;
        case YuvMatrix::smpte240:
            return AVCOL_SPC_SMPTE240M;
        case YuvMatrix::fcc:
            return AVCOL_SPC_FCC;
        default:
            return AVCOL_SPC_BT709;
    }
}

AVColorPrimaries tag_of(Primaries primaries) {
    if (primaries == Primaries::bt2020) return AVCOL_PRI_BT2020;
    return primaries == Primaries::p3 ? AVCOL_PRI_SMPTE432 : AVCOL_PRI_BT709;
}

AVChromaLocation siting_tag(const PixelFormat& format) {
    const bool top = format.siting_y == Siting::cosited;
    if (format.siting_x == Siting::cosited) return top ? AVCHROMA_LOC_TOPLEFT : AVCHROMA_LOC_LEFT;
    return top ? AVCHROMA_LOC_TOP : AVCHROMA_LOC_CENTER;
}

bool is_sd(AVColorPrimaries tag) {
    return tag == AVCOL_PRI_BT470M || tag == AVCOL_PRI_BT470BG || tag == AVCOL_PRI_SMPTE170M ||
           tag == AVCOL_PRI_SMPTE240M;
}

/// A code point from its number or name; "unspecified" for what the encoder will have to judge.
int code_point(const std::string& text, int (*from_name)(const char*)) {
    static const std::map<std::string, std::string> spellings{
        {"pq", "smpte2084"},        {"smpte-2084", "smpte2084"}, {"hlg", "arib-std-b67"}, {"bt2020_ncl", "bt2020nc"},
        {"bt2020-ncl", "bt2020nc"}, {"bt601", "smpte170m"},      {"rgb", "gbr"}};
    int code = -1;
    if (std::from_chars(text.data(), text.data() + text.size(), code).ec != std::errc{})
        code = from_name((spellings.contains(text) ? spellings.at(text) : text).c_str());
    return code >= 0 && code < 256 ? code : AVCOL_PRI_UNSPECIFIED;
}

/// The way out, if an encoder's option says something untrue of such pictures; else null.
const char* contradiction(const std::string& key, const std::string& value, const PixelFormat& format) {
    const auto is = [&](std::initializer_list<std::string_view> keys) { return std::ranges::count(keys, key) > 0; };
    if (is({"color_trc", "transfer", "transfer-characteristics"})) {
        const auto tag = static_cast<AVColorTransferCharacteristic>(code_point(value, av_color_transfer_from_name));
        if (tag != AVCOL_TRC_UNSPECIFIED && transfer_of(tag, SampleType::u8) != format.transfer)
            return "leave it out, and choose the curve with --output-transfer";
    } else if (is({"color_primaries", "colorprim", "color-primaries"})) {
        const auto tag = static_cast<AVColorPrimaries>(code_point(value, av_color_primaries_from_name));
        if (tag != AVCOL_PRI_UNSPECIFIED && primaries_of(tag, Transfer::display) != format.primaries)
            return "leave it out; --input-primaries corrects the input's tag, and --output-transfer gives BT.2020";
    } else if (is({"colorspace", "colormatrix", "matrix-coefficients"}) && format.model == ColorModel::yuv) {
        const auto tag = static_cast<AVColorSpace>(code_point(value, av_color_space_from_name));
        if (tag != AVCOL_SPC_UNSPECIFIED && matrix_of(tag) != format.matrix)
            return "leave it out; --input-matrix corrects the input's tag";
    } else if (is({"color_range", "range", "fullrange", "color-range"}) && format.model == ColorModel::yuv) {
        const auto among = [&](std::initializer_list<std::string_view> words) {
            return std::ranges::count(words, value) > 0;
        };
        // libav counts from 1, and the encoders from 0.
        const bool is_own = key != "color_range";
        const bool says_full = among({"pc", "jpeg", "full", "on", is_own ? "1" : "2"});
        const bool says_limited = among({"tv", "mpeg", "limited", "studio", "off", is_own ? "0" : "1"});
        if (format.full_range ? says_limited : says_full) return "leave it out; --input-range corrects the input's tag";
    }
    return nullptr;
}

}  // namespace

std::optional<YuvMatrix> matrix_of(AVColorSpace tag) {
    switch (tag) {
        case AVCOL_SPC_BT709:
            return YuvMatrix::bt709;
        case AVCOL_SPC_BT470BG:
        case AVCOL_SPC_SMPTE170M:
            return YuvMatrix::bt601;
        case AVCOL_SPC_BT2020_NCL:
            return YuvMatrix::bt2020;
        case AVCOL_SPC_SMPTE240M:
            return YuvMatrix::smpte240;
        case AVCOL_SPC_FCC:
            return YuvMatrix::fcc;
        default:
            return std::nullopt;
    }
}

void read_color_tags(const AVFrame& frame, PixelFormat& format) {
    format.transfer = transfer_of(frame.color_trc, format.sample);
    format.primaries = primaries_of(frame.color_primaries, format.transfer);
    if (format.model == ColorModel::gray) format.full_range = frame.color_range != AVCOL_RANGE_MPEG;
    if (format.model != ColorModel::yuv) return;
    format.full_range = frame.color_range == AVCOL_RANGE_JPEG || is_jpeg_format(AVPixelFormat(frame.format));
    const bool wide = format.primaries == Primaries::bt2020;
    format.matrix =
        matrix_of(frame.colorspace).value_or(wide ? YuvMatrix::bt2020 : untagged_matrix({frame.width, frame.height}));
    const AVChromaLocation site = frame.chroma_location;
    const bool centered = site == AVCHROMA_LOC_CENTER || site == AVCHROMA_LOC_TOP || site == AVCHROMA_LOC_BOTTOM;
    format.siting_x = centered ? Siting::centered : Siting::cosited;
    format.siting_y = site == AVCHROMA_LOC_TOPLEFT || site == AVCHROMA_LOC_TOP ? Siting::cosited : Siting::centered;
}

void write_color_tags(const PixelFormat& format, AVCodecContext& encoder) {
    encoder.color_range = format.full_range ? AVCOL_RANGE_JPEG : AVCOL_RANGE_MPEG;
    encoder.color_primaries = tag_of(format.primaries);
    encoder.color_trc = format.transfer == Transfer::pq ? AVCOL_TRC_SMPTE2084 : AVCOL_TRC_BT709;
    if (format.transfer == Transfer::hlg) encoder.color_trc = AVCOL_TRC_ARIB_STD_B67;
    if (format.model == ColorModel::rgb) encoder.colorspace = AVCOL_SPC_RGB;
    if (format.model == ColorModel::yuv) encoder.colorspace = tag_of(format.matrix);
    if (format.chroma_shift_x > 0) encoder.chroma_sample_location = siting_tag(format);
}

std::string unapplied_tag(const AVFrame& frame) {
    const AVColorTransferCharacteristic curve = frame.color_trc;
    if (curve == AVCOL_TRC_LOG || curve == AVCOL_TRC_LOG_SQRT || curve == AVCOL_TRC_SMPTE428)
        return fmt::format("{} transfer curve", av_color_transfer_name(curve));
    const AVColorPrimaries primaries = frame.color_primaries;
    if (primaries == AVCOL_PRI_FILM || primaries == AVCOL_PRI_SMPTE428 || primaries == AVCOL_PRI_EBU3213)
        return fmt::format("{} gamut", av_color_primaries_name(primaries));
    return {};
}

void restore_transfer(const SourceInfo& source, AVCodecContext& encoder) {
    if (source.is_recolored || source.format.transfer != Transfer::display || encoder.color_trc != AVCOL_TRC_BT709)
        return;
    for (const auto& [key, value] : source.tags) {
        const int code = key == "color_transfer" ? av_color_transfer_from_name(value.c_str()) : -1;
        const bool says_something = code > 0 && code != AVCOL_TRC_UNSPECIFIED && code != AVCOL_TRC_RESERVED;
        const auto tag = static_cast<AVColorTransferCharacteristic>(std::max(code, 0));
        if (says_something && transfer_of(tag, SampleType::u8) == Transfer::display) encoder.color_trc = tag;
    }
}

void refuse_false_tags(const std::string& name, const PixelFormat& format, const SinkOptions& options) {
    for (const auto& [key, value] : options.encoder_options) {
        // x264, x265 and SVT-AV1 take lists of their own options.
        std::istringstream list(key.ends_with("params") || key == "x264opts" ? value
                                                                             : fmt::format("{}={}", key, value));
        for (std::string item; std::getline(list, item, ':');) {
            const std::size_t equals = std::min(item.find('='), item.size());
            const char* way_out =
                contradiction(item.substr(0, equals), item.substr(std::min(equals + 1, item.size())), format);
            if (way_out != nullptr && options.colorspace.empty())
                fail(Fault::usage, "{}: --encoder-option {} would tag the pixels as what they are not; {}", name, item,
                     way_out);
        }
    }
}

void note_sd_primaries(const AVFrame& frame, SourceInfo& source) {
    if (is_sd(frame.color_primaries))
        source.tags.emplace_back(sd_primaries_key, av_color_primaries_name(frame.color_primaries));
}

void restore_sd_primaries(const SourceInfo& source, AVCodecContext& encoder) {
    for (const auto& [key, value] : source.tags) {
        const int tag = key == sd_primaries_key ? av_color_primaries_from_name(value.c_str()) : -1;
        if (tag >= 0 && encoder.color_primaries == AVCOL_PRI_BT709) encoder.color_primaries = AVColorPrimaries(tag);
    }
}

Orientation orientation_of(const AVFrame& frame, const AVStream& stream) {
    using Matrix = std::array<std::int32_t, 9>;
    const auto matrix = find_side_data<Matrix>(frame, AV_FRAME_DATA_DISPLAYMATRIX, stream, AV_PKT_DATA_DISPLAYMATRIX);
    if (!matrix) return {};
    // A stored point (x, y) is shown at (m0 x + m3 y, m1 x + m4 y). Other angles go to the nearest quarter turn.
    const Matrix& m = *matrix;
    if (std::llabs(m[1]) > std::llabs(m[0])) return {.transpose = true, .flip_x = m[3] < 0, .flip_y = m[1] < 0};
    return {.transpose = false, .flip_x = m[0] < 0, .flip_y = m[4] < 0};
}

}  // namespace daub::av

#include "io/image/image_reader.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numeric>

#include "core/impostors.h"
#include "core/limits.h"
#include "core/suggest.h"
#include "io/av/video_source.h"
#include "io/color/exr_tags.h"
#include "io/color/image_color.h"
#include "io/extras.h"
#include "io/file_types.h"
#include "io/image/beauty.h"
#include "io/image/bmp.h"
#include "io/image/dds.h"
#include "io/image/header_time.h"
#include "io/image/packed_file.h"
#include "io/image/webp.h"
#include "io/image/windows.h"
#include "io/timecode.h"

namespace daub {
namespace {

[[noreturn]] void refuse(const std::string& path, const std::string& reason) {
    fail(
        Fault::input,
        "{}: cannot be read: {}; the file may be damaged or unfinished, so write it again, or convert it to PNG or EXR",
        path, reason);
}

/// A file whose header has been read and checked, and whose picture has been found.
struct Opened {
    std::unique_ptr<ImageFile> file;
    Beauty beauty;
    ImageWindow display;
    Orientation orientation;

    [[nodiscard]] const ImagePart& part() const { return file->parts()[beauty.part]; }
};

/// For formats whose channels have a fixed order.
Beauty leading_channels(const ImagePart& part) {
    const std::size_t colors = part.channels.size() < 3 ? 1 : 3;
    const bool has_alpha = part.channels.size() > colors && part.channels[colors].name != "Z";
    Beauty beauty{.channels = std::vector<int>(colors + (has_alpha ? 1 : 0))};
    std::iota(beauty.channels.begin(), beauty.channels.end(), 0);
    return beauty;
}

Opened inspect(const std::string& path, const std::string& format, std::unique_ptr<ImageFile> file,
               const std::string& layer) {
    for (const ImagePart& part : file->parts()) {
        if (part.channels.empty() || std::cmp_greater(part.channels.size(), max_channels)) {
            fail(Fault::input, "{}: has {} channels, and the limit is 1 to {}; write fewer", path, part.channels.size(),
                 max_channels);
        }
    }
    const bool is_exr = format == "openexr";
    Opened opened{.beauty = is_exr ? find_beauty(path, file->parts(), layer) : leading_channels(file->parts().front())};
    opened.file = std::move(file);
    const ImagePart& part = opened.part();
    opened.display = is_exr ? part.display : part.data;
    // In these the code tells the order of the rows, which OpenImageIO has undone already.
    if (!is_exr && format != "targa")
        opened.orientation = exif_orientation(static_cast<int>(part.number("Orientation", 1)));
    check_size(part.data.size.width, part.data.size.height, path);
    check_size(opened.display.size.width, opened.display.size.height, path);
    return opened;
}

/// libav reads some kinds that OpenImageIO does not.
Still read_through_libav(const std::string& path, const std::string& format, const std::string& first_reason) {
    if (format != "dds" && format != "qoi" && format != "jpegxl" && format != "heif" && format != "jpeg2000")
        refuse(path, first_reason);
    try {
        const auto source = open_video(path, {.notify = [](const std::string&) {}, .cancelled = [] { return false; }});
        Still still{.frame = source->read().value_or(Frame{}), .info = source->info()};
        still.info.tracks.clear();
        return still;
    } catch (const Error&) {
        refuse(path, first_reason);
    }
}

/// Null unless it is of a kind that daub reads itself.
std::unique_ptr<ImageFile> open_own(const std::string& path, const std::string& format) {
    try {
        if (format == "dds") return open_dds(path);
        return format == "bmp" ? open_deep_bmp(path) : nullptr;
    } catch (const Error&) {
        throw;
    } catch (const std::runtime_error& error) {
        refuse(path, error.what());
    }
}

std::unique_ptr<ImageFile> try_open(const std::string& path, const std::string& format, std::string& reason) {
    std::error_code problem;
    const auto bytes = std::filesystem::file_size(path, problem);
    if (problem || bytes == 0) refuse(path, problem ? problem.message() : "it is empty");
    refuse_impostor(head_of(path), path);
    if (auto file = open_own(path, format)) return file;
    if (format.empty()) refuse(path, "it is not an image in any known format");
    // libpng would find this only at the last row, and print on the terminal.
    if (format == "png" && !is_whole_png(path)) refuse(path, "it is cut short");
    const ImageIo& io = image_io();
    try {
        return io.open(path, format);
    } catch (const std::runtime_error& error) {
        reason = error.what();
        return nullptr;
    }
}

PixelFormat format_of(const Opened& opened, const std::string& format) {
    const std::size_t count = opened.beauty.channels.size();
    PixelFormat result{.model = count < 3 ? ColorModel::gray : ColorModel::rgb, .alpha = count % 2 == 0};
    const ChannelType type = opened.part().channels[opened.beauty.channels.front()].type;
    const bool is_exr = format == "openexr";
    if (type == ChannelType::half || type == ChannelType::f32 || is_exr) {
        result.sample = SampleType::f32;
        result.transfer = Transfer::linear;
    } else if (type != ChannelType::u8) {
        result.sample = SampleType::u16;
    }
    result.bits = 8 * result.sample_bytes();
    result.premultiplied =
        result.alpha && (is_exr || (format == "tiff" && opened.part().number("oiio:UnassociatedAlpha", 0) == 0));
    if (opened.part().numbers.contains(premultiplied_attribute)) result.premultiplied = true;
    return result;
}

Rational to_ratio(double aspect) {
    constexpr int largest_denominator = 1000;
    if (!(aspect > 0.01 && aspect < 100)) return {1, 1};
    for (int den = 1; den < largest_denominator; ++den) {
        if (std::abs((aspect * den) - std::round(aspect * den)) < 1e-4)
            return {static_cast<int>(std::lround(aspect * den)), den};
    }
    return {static_cast<int>(std::lround(aspect * largest_denominator)), largest_denominator};
}

void describe(const Opened& opened, const std::string& format, Still& still) {
    constexpr std::array type_names{"uint8", "uint16", "uint32", "half", "float"};
    const ImagePart& part = opened.part();
    const ChannelType type = part.channels[opened.beauty.channels.front()].type;
    std::vector<std::string> names;
    names.reserve(opened.beauty.channels.size());
    for (const int channel : opened.beauty.channels) names.push_back(part.channels[channel].name);
    SourceInfo& info = still.info;
    info.container = format;
    info.codec = part.text("compression").empty() ? format : part.text("compression");
    info.stored_format = fmt::format("{} {}", join(names, ","), type_names[static_cast<std::size_t>(type)]);
    const int bits = type == ChannelType::half ? 16 : still.frame.picture.format.bits;
    info.stored_bits = std::clamp(static_cast<int>(part.number("oiio:BitsPerSample", bits)), 8, bits);
    const Rational aspect = to_ratio(part.number("PixelAspectRatio", 1));
    // Programs disagree on which way up a JPEG's ratio is, and cameras and editors fill it with anything.
    if (format != "jpeg") {
        info.pixel_aspect = aspect;
    } else if (aspect.num != aspect.den) {
        still.notice = "its pixels are marked as not square, which is ignored in a JPEG; set the shape with --size WxH";
    }
    for (const auto& [key, values] : part.texts) info.tags.emplace_back(key, join(values));
    if (!opened.beauty.layer.empty()) {
        info.choices.push_back(
            fmt::format("the picture is layer '{}' of part {}", opened.beauty.layer, opened.beauty.part));
    }
    if (part.data != opened.display)
        info.choices.emplace_back("the picture is the display window, which differs from the data window");
    if (format == "tiff" && opened.file->parts().size() > 1) still.notice = "only the first page is read";
    if (format == "dds" && opened.file->parts().size() > 1) still.notice = "only the first face or slice is read";
    still.rate = rate_in_header(part);
    if (const std::string timecode = timecode_in_header(part); !timecode.empty())
        info.tags.emplace_back(Timecode::tag, timecode);
}

/// Adds to `reads` the channels that are wanted beside the picture. Those that this file lacks or lays out otherwise
/// are left to whoever wants them, who can say what is wrong.
std::shared_ptr<ReadAlong> plan_reads(const Opened& opened, const ReadAlong& wanted, PicturePool& pool,
                                      std::map<int, std::vector<ChannelRead>>& reads) {
    const std::vector<ImagePart>& parts = opened.file->parts();
    auto found = std::make_shared<ReadAlong>();
    for (ChannelsAlong set : wanted.sets) {
        if (set.part >= std::ssize(parts)) continue;
        const ImagePart& part = parts[set.part];
        if (part.deep || part.data != opened.part().data || std::ranges::max(set.channels) >= std::ssize(part.channels))
            continue;
        set.picture = ChannelsAlong::take_picture(pool, set.channels.size(), part.data.size);
        for (std::size_t i = 0; i < set.channels.size(); ++i)
            reads[set.part].push_back({set.channels[i], set.picture.planes[i]});
        found->sets.push_back(std::move(set));
    }
    return found;
}

/// Puts the data window's pixels where the display window shows them.
void place_in_display(const std::string& path, const Opened& opened, Still& still, PicturePool& pool,
                      std::shared_ptr<ReadAlong> along) {
    Frame& frame = still.frame;
    const ImagePart& part = opened.part();
    auto extras = std::make_shared<MediaExtras>(
        MediaExtras{.data = part.data, .display = opened.display, .read_along = std::move(along)});
    extras->origin = {.path = path, .part = opened.beauty.part};
    for (const int channel : opened.beauty.channels) extras->origin.channels.push_back(part.channels[channel].name);
    read_exr_color(opened.file->parts(), opened.beauty.part, still, *extras);
    if (part.data != opened.display) {
        const Picture stored = std::exchange(frame.picture, pool.take(frame.picture.format, opened.display.size));
        clear(frame.picture);
        copy_overlap(stored, part.data, frame.picture, opened.display);
        if (overlap(part.data, opened.display) != part.data) extras->overscan = stored;
    }
    frame.extras = std::move(extras);
}

}  // namespace

Orientation exif_orientation(int code) {
    if (code < 2 || code > 8) return {};
    return {.transpose = code >= 5,
            .flip_x = code == 2 || code == 3 || code == 6 || code == 7,
            .flip_y = code == 3 || code == 4 || code == 7 || code == 8};
}

Still ImageReader::read(const std::string& path, const ReadAlong& along) {
    const std::string format = image_format_of(path);
    if (format != "heif") return read_pixels(path, format, along);
    HeifImage image;
    try {
        image = image_io().read_heif(path);
    } catch (const std::runtime_error& error) {
        return read_through_libav(path, format, error.what());
    }
    Still still = image.deep.owner ? Still{} : read_pixels(path, format);
    if (image.deep.owner) check_size(image.deep.size.width, image.deep.size.height, path);
    // What libav has read has its tags already.
    if (image.deep.owner || still.info.container == format) read_heif_color(image, still);
    return still;
}

Still ImageReader::read_pixels(const std::string& path, const std::string& format, const ReadAlong& along) {
    if (format == "webp") return read_webp(path, pool_);
    std::string reason;
    auto file = try_open(path, format, reason);
    if (!file) return read_through_libav(path, format, reason);
    const Opened opened = inspect(path, format, std::move(file), layer_);

    Still still;
    Picture& picture = still.frame.picture;
    picture = pool_.take(format_of(opened, format), opened.part().data.size);
    std::map<int, std::vector<ChannelRead>> reads;  // by part
    std::vector<ChannelRead>& own = reads[opened.beauty.part];
    for (const int channel : opened.beauty.channels) own.push_back({channel, picture.planes[own.size()]});
    const auto found_along = format == "openexr" ? plan_reads(opened, along, pool_, reads) : nullptr;
    try {
        for (const auto& [part, channels] : reads) opened.file->read(part, channels, picture.format.sample);
    } catch (const std::runtime_error& error) {
        refuse(path, error.what());
    }
    still.frame.orientation = opened.orientation;
    if (format == "openexr") place_in_display(path, opened, still, pool_, found_along);
    if (format != "openexr" && format != "heif") read_image_color(path, format, opened.part(), still);
    describe(opened, format, still);
    return still;
}

Size ImageReader::read_size(const std::string& path) {
    const std::string format = image_format_of(path);
    if (format == "webp") return read_webp_size(path);
    std::string reason;
    auto file = try_open(path, format, reason);
    if (!file) return read_through_libav(path, format, reason).info.size;
    const Opened opened = inspect(path, format, std::move(file), layer_);
    return opened.orientation.upright(opened.display.size);
}

}  // namespace daub

#include "api/c/host_image.h"

#include <algorithm>

#include "api/c/interleave.h"
#include "core/limits.h"

namespace daub::c {
namespace {

struct Layout {
    int name;
    ColorModel model;
    std::vector<std::vector<int>> parts;
    bool alpha = false;
    Size chroma_shift;
};

const std::vector<Layout> layouts{
    {DAUB_RGB, ColorModel::rgb, {{0, 1, 2}}},
    {DAUB_RGBA, ColorModel::rgb, {{0, 1, 2, 3}}, true},
    {DAUB_BGR, ColorModel::rgb, {{2, 1, 0}}},
    {DAUB_BGRA, ColorModel::rgb, {{2, 1, 0, 3}}, true},
    {DAUB_PLANAR_RGB, ColorModel::rgb, {{0}, {1}, {2}}},
    {DAUB_PLANAR_RGBA, ColorModel::rgb, {{0}, {1}, {2}, {3}}, true},
    {DAUB_YUV420, ColorModel::yuv, {{0}, {1}, {2}}, false, {1, 1}},
    {DAUB_YUV422, ColorModel::yuv, {{0}, {1}, {2}}, false, {1, 0}},
    {DAUB_YUV444, ColorModel::yuv, {{0}, {1}, {2}}},
    {DAUB_NV12, ColorModel::yuv, {{0}, {1, 2}}, false, {1, 1}},
    {DAUB_GRAY, ColorModel::gray, {{0}}},
    {DAUB_XY, ColorModel::rgb, {std::vector{0, 1}}},
};

PixelFormat format_of(const daub_image& image, const Layout& layout, std::string_view what) {
    const auto pick = [&]<class Value>(std::int32_t given, std::initializer_list<Value> values, const char* field) {
        if (given < 0 || given >= std::ssize(values))
            fail(Fault::usage, "{}: its {} is {}, which is no daub_{}", what, field, given, field);
        return values.begin()[given];
    };
    const bool is_yuv = layout.model == ColorModel::yuv;
    PixelFormat format{.model = layout.model,
                       .sample = pick(image.type, {SampleType::u8, SampleType::u16, SampleType::f32}, "type"),
                       .alpha = layout.alpha,
                       .premultiplied = layout.alpha && image.premultiplied != 0,
                       .full_range = !is_yuv || image.full_range != 0,
                       .transfer = pick(image.transfer, {Transfer::display, Transfer::linear}, "transfer"),
                       .matrix = pick(image.matrix, {YuvMatrix::bt709, YuvMatrix::bt601, YuvMatrix::bt2020}, "matrix"),
                       .chroma_shift_x = layout.chroma_shift.width,
                       .chroma_shift_y = layout.chroma_shift.height,
                       .siting_x = is_yuv && image.jpeg_chroma != 0 ? Siting::centered : Siting::cosited};
    const int whole = 8 * format.sample_bytes();
    format.bits = image.bits == 0 ? whole : image.bits;
    if (format.bits != whole && (format.sample != SampleType::u16 || format.bits <= 8 || format.bits > whole))
        fail(Fault::usage, "{}: its bits are {}; give 0, or 9 to 16 with DAUB_UINT16", what, image.bits);
    if (is_yuv && (format.sample == SampleType::f32 || format.transfer != Transfer::display))
        fail(Fault::usage, "{}: YUV cannot hold floats or linear light; use an RGB layout", what);
    return format;
}

}  // namespace

HostImage::HostImage(const daub_image& image, std::string_view what, bool may_be_motion)
    : size_{image.width, image.height} {
    constexpr std::ptrdiff_t longest_stride = std::ptrdiff_t{1} << 40;
    check_size(image.width, image.height, what, Fault::usage);
    const auto layout = std::ranges::find(layouts, image.layout, &Layout::name);
    if (layout == layouts.end())
        fail(Fault::usage, "{}: its layout is {}, which is no daub_layout", what, image.layout);
    if (image.layout == DAUB_XY && !may_be_motion) fail(Fault::usage, "{}: only motion has two channels", what);
    format_ = format_of(image, *layout, what);
    const int bytes = format_.sample_bytes();
    for (const std::vector<int>& holds : layout->parts) {
        const std::size_t index = parts_.size();
        const Size size = format_.plane_size(size_, holds.front());
        const std::ptrdiff_t row = size.width * std::ssize(holds) * bytes;
        const Plane plane{static_cast<std::byte*>(image.planes[index]),
                          image.strides[index] == 0 ? row : image.strides[index]};
        if (plane.data == nullptr) fail(Fault::usage, "{}: planes[{}] is NULL", what, index);
        if (plane.stride < -longest_stride || plane.stride > longest_stride || std::abs(plane.stride) < row)
            fail(Fault::usage, "{}: strides[{}] is {}, but a row has {} bytes", what, index, plane.stride, row);
        if (plane.stride % bytes != 0 || reinterpret_cast<std::uintptr_t>(plane.data) % bytes != 0)
            fail(Fault::usage, "{}: planes[{}] and its stride must be multiples of {} bytes", what, index, bytes);
        parts_.push_back({plane, size, holds});
    }
}

int HostImage::channels() const {
    int count = 0;
    for (const Part& part : parts_) count += static_cast<int>(part.holds.size());
    return count;
}

std::vector<Plane> HostImage::Part::planes_in(const Picture& picture) const {
    std::vector<Plane> planes;
    planes.reserve(holds.size());
    for (const int index : holds) planes.push_back(picture.planes[index]);
    return planes;
}

bool HostImage::overlaps(const Part& part) const {
    const auto starts_before_end = [](const Part& one, const Part& other) {
        return reinterpret_cast<std::uintptr_t>(one.plane.data) <
               reinterpret_cast<std::uintptr_t>(other.plane.data) + other.size.height * other.plane.stride;
    };
    // The engine writes straight into plain parts, and into the others only when it is done.
    return std::ranges::any_of(parts_, [&](const Part& own) {
        return own.is_plain() && starts_before_end(own, part) && starts_before_end(part, own);
    });
}

Picture HostImage::read(PicturePool& pool, const HostImage* written) const {
    const auto is_usable = [&](const Part& part) {
        return part.is_plain() && (written == nullptr || !written->overlaps(part));
    };
    Picture picture = std::ranges::all_of(parts_, is_usable) ? Picture{format_, size_} : pool.take(format_, size_);
    for (const Part& part : parts_) {
        if (is_usable(part)) {
            picture.planes[part.holds.front()] = part.plane;
        } else {
            split_samples(part.plane, part.planes_in(picture), part.size, format_.sample_bytes());
        }
    }
    if (channels() == 2) picture.planes[2] = picture.planes[1];
    return picture;
}

void HostImage::fill(PicturePool& pool, const std::function<void(const Picture&)>& draw) const {
    Picture picture =
        std::ranges::all_of(parts_, &Part::is_plain) ? Picture{format_, size_} : pool.take(format_, size_);
    for (const Part& part : parts_) {
        if (part.is_plain()) picture.planes[part.holds.front()] = part.plane;
    }
    draw(picture);
    for (const Part& part : parts_) {
        if (!part.is_plain()) merge_samples(part.plane, part.planes_in(picture), part.size, format_.sample_bytes());
    }
}

}  // namespace daub::c

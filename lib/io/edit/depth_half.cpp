#include "io/edit/depth_half.h"

#include <algorithm>
#include <numeric>

#include "engine/hud/glance.h"
#include "io/edit/passing_source.h"
#include "io/edit/slices.h"
#include "io/gbuffer/settings.h"
#include "io/input.h"
#include "io/track/clip_reader.h"

namespace daub {
namespace {

/// The distance that white stands for where brightness is in proportion to it.
constexpr double furthest = 100;
/// What a lossy codec typically adds beside an edge.
constexpr double steps_of_ringing = 3;

bool is_side_by_side(DepthHalf half) { return half == DepthHalf::right || half == DepthHalf::left; }

Size half_of(Size whole, DepthHalf half) {
    return is_side_by_side(half) ? Size{whole.width / 2, whole.height} : Size{whole.width, whole.height / 2};
}

/// Luma holds all of a grey picture, and rises steadily in the usual colour maps, as their green does.
Picture as_gray(Picture picture) {
    if (picture.format.model == ColorModel::rgb) picture.planes[0] = picture.planes[1];
    picture.format = {.model = ColorModel::gray,
                      .sample = picture.format.sample,
                      .bits = picture.format.bits,
                      .full_range = picture.format.full_range};
    return picture;
}

class DepthHalfSource final : public PassingSource {
public:
    DepthHalfSource(std::unique_ptr<Source> inner, DepthHalf half) : PassingSource(std::move(inner)), half_(half) {
        SourceInfo& info = own_info();
        const int length = is_side_by_side(half) ? info.size.width : info.size.height;
        if (length % 2 != 0) {
            fail(Fault::input,
                 "{}: is {}x{}, which has no two equal halves for --depth-half; check which side the depth is on",
                 info.path, info.size.width, info.size.height);
        }
        if (info.orientation != Orientation{})
            fail(Fault::input,
                 "{}: is stored turned or mirrored, which --depth-half cannot split; add --input-rotation 0",
                 info.path);
        info.size = half_of(info.size, half);
    }

private:
    void change(Frame& frame, SideInputs& side) override {
        const Size size = half_of(frame.picture.size, half_);
        if (size.width == 0 || size.height == 0)
            fail(Fault::input, "{}: frame {} is too small to split", info().path, frame.number);
        const Rectangle first{0, 0, size};
        const Rectangle second =
            is_side_by_side(half_) ? Rectangle{size.width, 0, size} : Rectangle{0, size.height, size};
        const bool is_depth_second = half_ == DepthHalf::right || half_ == DepthHalf::bottom;
        side.passes[PassName::depth] = {
            .frame = {.picture = as_gray(slice(frame.picture, is_depth_second ? second : first)),
                      .fields = frame.fields}};
        frame.picture = slice(frame.picture, is_depth_second ? first : second);
    }

    DepthHalf half_;
};

/// The ground in the lower part of a picture is nearer than what is above it. The first frame that shows a difference
/// decides, whichever frames are rendered.
bool is_white_near(const SourceInfo& source, const SourceOptions& options) {
    constexpr int most_frames = 240;
    constexpr Size size{32, 18};
    constexpr std::ptrdiff_t third = size.width * size.height / 3;
    constexpr std::ptrdiff_t clear_difference = 4 * third;
    if (input_of(source)->kind == InputKind::stream) return true;
    ClipReader clip(source, options, "reading the depth half");
    for (int position = 0; position < most_frames; ++position) {
        const std::optional<Frame> frame = clip.read(position);
        const std::optional<StoredPass> depth =
            frame && frame->side ? frame->side->passes[PassName::depth] : std::nullopt;
        if (!depth) break;
        const hud::Bytes values = hud::plane_as_bytes(depth->frame.picture, 0, size);
        const int rise = std::accumulate(values.end() - third, values.end(), 0) -
                         std::accumulate(values.begin(), values.begin() + third, 0);
        if (std::abs(rise) > clear_difference) return rise > 0;
    }
    return true;
}

}  // namespace

std::unique_ptr<Source> with_depth_half(std::unique_ptr<Source> source, const SourceOptions& options) {
    if (options.depth_half == DepthHalf::none) return source;
    return std::make_unique<DepthHalfSource>(std::move(source), options.depth_half);
}

std::pair<PassCoding, std::string> depth_half_coding(const SourceInfo& source, const SourceOptions& options) {
    const auto is_given = [&](std::string_view key) {
        return std::ranges::any_of(options.gbuffer.passes, [&](const auto& setting) { return setting.first == key; });
    };
    const PassSettings settings = load_conventions(options.gbuffer, "").passes[PassName::depth];
    if (settings.is_bound()) fail(Fault::usage, "--depth-half and --pass depth= each say where the depth is; keep one");
    PassCoding coding = settings.coding;
    std::string meaning = "as --pass or --gbuffer says";
    double unit = 1;
    if (!is_given("depth.kind") && options.gbuffer.preset.empty()) {
        const bool is_inverse = is_white_near(source, options);
        coding.depth = is_inverse ? DepthKind::inverse : DepthKind::planar;
        meaning = is_inverse ? "taken to be white where near; if it is not, add --pass depth.kind=planar"
                             : "taken to be black where near; if it is not, add --pass depth.kind=inverse";
    }
    if (coding.depth == DepthKind::planar && !is_given("depth.scale")) unit = furthest;
    coding.scale.fill(unit * settings.scale[0]);
    // Black is the nearest that can be stored, and not the 0 that stands for the sky.
    const double step = source.format.sample == SampleType::f32 ? 0 : 1.0 / ((1 << source.format.bits) - 1);
    coding.bias.fill((coding.depth == DepthKind::planar ? step : 0) * coding.scale[0] -
                     settings.center[0] * coding.scale[0]);
    // Video rings beside silhouettes. In a black sky that would be scenery at wildly different distances.
    const double noise = source.format.model == ColorModel::yuv ? step * steps_of_ringing : 0;
    if (coding.depth == DepthKind::inverse && !is_given("depth.scale"))
        coding.bias.fill(coding.bias[0] - 2 * noise * coding.scale[0]);
    coding.step = std::max(step, noise) * std::abs(coding.scale[0]);
    return {coding, "one half of the picture, " + meaning};
}

}  // namespace daub

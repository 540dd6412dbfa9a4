#include "job/edit/reframing.h"

#include <algorithm>
#include <cmath>

#include "io/edit/black_bars.h"
#include "io/edit/passing_source.h"
#include "io/edit/slices.h"
#include "job/edit/matte_path.h"

namespace daub {
namespace {

/// The part of the picture that `--crop` leaves.
Rectangle bounds_of(const SourceInfo& source, const SourceOptions& options) {
    const Framing& framing = options.framing;
    const Size whole = source.size;
    if (framing.crops_bars) {
        const Rectangle inside = inside_black_bars(source, options);
        options.notify(inside.size == whole
                           ? source.path + ": has no black bars, so nothing is cropped"
                           : fmt::format("{}: its black bars are cut off, as by --crop {},{},{},{}", source.path,
                                         inside.x, inside.y, inside.size.width, inside.size.height));
        return inside;
    }
    const Rectangle area = framing.crop.value_or(Rectangle{0, 0, whole});
    if (area.x < 0 || area.y < 0 || area.x + area.size.width > whole.width ||
        area.y + area.size.height > whole.height) {
        fail(Fault::usage,
             "--crop {},{},{},{}: this reaches beyond {}, which is {}x{}; give pixels of the upright input", area.x,
             area.y, area.size.width, area.size.height, source.path, whole.width, whole.height);
    }
    return area;
}

/// The side that is cut is made even, so that 4:2:0 needs no padding.
Size largest_of_shape(Size room, double aspect) {
    const auto fitted = [](double length, int most) {
        return std::min(std::max(2 * static_cast<int>(std::lround(std::min(length, 1.0 * most) / 2)), 2), most);
    };
    if (room.height * aspect < room.width) return {fitted(room.height * aspect, room.width), room.height};
    return {room.width, fitted(room.width / aspect, room.height)};
}

Camera seen_through(Camera camera, const Window& window, int x, int y) {
    camera.half_width *= 1.0 * window.size.width / window.whole.width;
    camera.half_height *= 1.0 * window.size.height / window.whole.height;
    camera.shift = {(window.whole.width / 2.0 - x) / window.size.width - 0.5,
                    (window.whole.height / 2.0 - y) / window.size.height - 0.5};
    return camera;
}

class ReframedSource final : public PassingSource {
public:
    ReframedSource(std::unique_ptr<Source> inner, const SourceOptions& options)
        : PassingSource(std::move(inner)),
          whole_(info().size),
          bounds_(bounds_of(info(), options)),
          size_(bounds_.size) {
        const Rational pixel = info().pixel_aspect;
        if (options.framing.aspect > 0) size_ = largest_of_shape(size_, options.framing.aspect * pixel.den / pixel.num);
        if (options.framing.follows && size_ != bounds_.size) path_.emplace(info(), options);
        if (options.framing.follows && !path_)
            options.notify(info().path + ": has the shape of --aspect already, so there is no room to --follow");
        own_info().size = size_;
    }

private:
    std::array<int, 2> corner_at(std::int64_t number) {
        const int room_x = bounds_.size.width - size_.width;
        const int room_y = bounds_.size.height - size_.height;
        if (!path_) return {bounds_.x + room_x / 4 * 2, bounds_.y + room_y / 4 * 2};
        const auto [x, y] = path_->place_at(number);
        const auto corner = [](double middle, int length, int least, int room) {
            return std::clamp(static_cast<int>(std::lround(middle - length / 2.0)), least, least + room);
        };
        return {corner(x * whole_.width, size_.width, bounds_.x, room_x),
                corner(y * whole_.height, size_.height, bounds_.y, room_y)};
    }

    void change(Frame& frame, SideInputs& side) override {
        if (size_ == whole_) return;
        const std::int64_t number = frame.stored_number.value_or(frame.number);
        const auto [last_x, last_y] = corner_at(number - 1);
        const auto [x, y] = corner_at(number);
        Window& window = side.window.emplace(Window{x, y, size_, whole_, x - last_x, y - last_y});
        // A window that moves must treat every frame alike, whether or not it happens to lie on whole samples.
        window.is_cut_out = !path_ && frame.picture.size == whole_ && can_slice(frame, {x, y, size_});
        if (window.is_cut_out) frame.picture = slice(frame.picture, {x, y, size_});
        for (Rectangle& area : side.protected_areas) area = {area.x - x, area.y - y, area.size};
        side.area_frame = size_;
        side.camera = seen_through(side.camera, window, x, y);
        if (side.previous_camera) side.previous_camera = seen_through(*side.previous_camera, window, last_x, last_y);
    }

    Size whole_;
    Rectangle bounds_;
    Size size_;
    std::optional<MattePath> path_;
};

}  // namespace

std::unique_ptr<Source> reframed(std::unique_ptr<Source> source, const SourceOptions& options) {
    if (options.framing.follows && options.framing.aspect == 0)
        fail(Fault::usage, "--follow moves the window of --aspect; add that, such as --aspect 9:16");
    if (options.framing.follows && options.gbuffer.mattes.empty())
        fail(Fault::usage,
             "--follow needs someone to follow; add --matte box:X,Y,W,H, which 'daub pick' helps to draw");
    if (!options.framing.is_set()) return source;
    return std::make_unique<ReframedSource>(std::move(source), options);
}

}  // namespace daub

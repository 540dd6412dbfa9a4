#include "tools/bench/bench_clip.h"

#include "core/side_inputs.h"
#include "kernels/dialect/random.h"

namespace daub {

namespace {

using kernels::Float2;

constexpr int longest_loop = 12;

/// `detail` gives a whole number for each plane and pixel of the full-size picture.
template <class Detail>
Picture paint(Size size, Detail detail) {
    Picture picture = bench_picture(bench_format, size);
    for (int plane = 0; plane < bench_format.plane_count(); ++plane) {
        const Size extent = bench_format.plane_size(size, plane);
        for (int y = 0; y < extent.height; ++y) {
            auto* row = picture.row<std::uint8_t>(plane, y);
            for (int x = 0; x < extent.width; ++x) {
                const int value = detail(plane, x, y);
                row[x] = static_cast<std::uint8_t>(plane == 0 ? 16 + value % 220 : 96 + value % 64);
            }
        }
    }
    return picture;
}

/// One moment of the loop, in frame heights.
class Shot {
public:
    Shot(Size size, int step, int loop_length)
        : height_(static_cast<float>(size.height)), aspect_(static_cast<float>(size.width) / height_) {
        const float turns = static_cast<float>(step) / static_cast<float>(loop_length);
        const float reach = static_cast<float>(loop_length) / longest_loop;
        camera_ = Float2{0.02f * kernels::sin_turns(turns), 0.005f * kernels::cos_turns(turns)} * reach;
        walk_ = Float2{0.04f * kernels::cos_turns(turns), 0.02f * kernels::sin_turns(turns)} * reach;
    }

    /// Each figure is half the frame high.
    [[nodiscard]] bool shows_figure(int x, int y) const { return reach(x, y) < 1; }
    /// Round figures in front of a sloping wall.
    [[nodiscard]] float depth(int x, int y) const {
        return shows_figure(x, y) ? 5 - 0.4f * kernels::sqrt(1 - kernels::square(reach(x, y))) : 12 - 6 * place(x, y).y;
    }
    [[nodiscard]] Float2 shift(bool figure) const { return figure ? walk_ : camera_; }

    [[nodiscard]] float brightness(int plane, int x, int y) const {
        const bool figure = shows_figure(x, y);
        const Float2 at = place(x, y) - shift(figure);
        const auto seed = static_cast<std::uint32_t>(2 * plane + (figure ? 1 : 0));
        return 0.6f * kernels::value_noise(seed, at * 9.f) + 0.39f * kernels::value_noise(seed, at * 70.f);
    }

private:
    [[nodiscard]] float reach(int x, int y) const {
        const Float2 at = place(x, y) - walk_ - Float2{aspect_ / 2, 0.55f};
        return length(Float2{(kernels::abs(at.x) - 0.3f) / 0.09f, at.y / 0.25f});
    }
    [[nodiscard]] Float2 place(int x, int y) const {
        return Float2{static_cast<float>(x), static_cast<float>(y)} / height_;
    }

    float height_;
    float aspect_;
    Float2 camera_{};
    Float2 walk_{};
};

std::shared_ptr<const SideInputs> passes_of(Size size, const Shot& now, const Shot& before, bool with_depth) {
    const Picture depth = bench_picture({.model = ColorModel::gray, .sample = SampleType::f32, .bits = 32}, size);
    const Picture matte = bench_picture({.model = ColorModel::gray}, size);
    Picture motion = bench_picture({.sample = SampleType::f32, .bits = 32}, size);
    motion.planes[2] = motion.planes[1];
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            const bool figure = now.shows_figure(x, y);
            const Float2 back = (before.shift(figure) - now.shift(figure)) * static_cast<float>(size.height);
            matte.row<std::uint8_t>(0, y)[x] = figure ? 255 : 0;
            depth.row<float>(0, y)[x] = now.depth(x, y);
            motion.row<float>(0, y)[x] = back.x;
            motion.row<float>(1, y)[x] = back.y;
        }
    }
    auto side = std::make_shared<SideInputs>();
    side->mattes.push_back({.kind = Matte::Kind::picture, .picture = {{.picture = matte}}});
    side->passes[PassName::motion] = {{.picture = motion}};
    if (with_depth) side->passes[PassName::depth] = {{.picture = depth}};
    return side;
}

}  // namespace

std::vector<Frame> bench_clip(Size size, const PassNeeds& needs) {
    const auto needs_pass = [&](PassName name) { return needs.passes[name] == Need::required; };
    const bool with_depth =
        needs_pass(PassName::depth) || needs_pass(PassName::normal) || needs_pass(PassName::position);
    const bool reads_matte = with_depth || needs_pass(PassName::matte);
    if (!reads_matte && needs.passes[PassName::motion] == Need::none) {
        // Gradients, edges and fine detail, so that no filter has an easy time.
        return {{.picture = paint(size, [](int plane, int x, int y) { return (x + plane * y) / 8 + ((x ^ y) & 63); })}};
    }
    // Float passes are large, and would outweigh the style's own memory.
    const int loop_length = with_depth ? 2 : reads_matte ? 4 : longest_loop;
    std::vector<Frame> frames(loop_length);
    for (int step = 0; step < loop_length; ++step) {
        const Shot shot(size, step, loop_length);
        frames[step].picture = paint(size, [&](int plane, int x, int y) {
            return static_cast<int>(plane == 0 ? 220 * shot.brightness(0, x, y)
                                               : 64 * shot.brightness(plane, 2 * x, 2 * y));
        });
        if (reads_matte) frames[step].side = passes_of(size, shot, Shot(size, step - 1, loop_length), with_depth);
    }
    return frames;
}

}  // namespace daub

#include "job/benchmark.h"

#include <algorithm>
#include <chrono>

#include "media/lut/lut_file.h"
#include "media/source.h"

namespace daub {
namespace {

using Clock = std::chrono::steady_clock;

constexpr PixelFormat video_format{
    .model = ColorModel::yuv, .full_range = false, .chroma_shift_x = 1, .chroma_shift_y = 1};
constexpr std::chrono::milliseconds duration{500};
constexpr int frames_per_batch = 4;
constexpr std::size_t fewest_batches = 3;

/// Gradients, edges and fine detail, so that no filter has an easy time.
Picture synthetic_picture(Size size) {
    Picture picture = make_picture(video_format, size);
    for (int plane = 0; plane < video_format.plane_count(); ++plane) {
        const Size extent = video_format.plane_size(size, plane);
        for (int y = 0; y < extent.height; ++y) {
            auto* row = picture.row<std::uint8_t>(plane, y);
            for (int x = 0; x < extent.width; ++x) {
                const int detail = (x + plane * y) / 8 + ((x ^ y) & 63);
                row[x] = static_cast<std::uint8_t>(plane == 0 ? 16 + detail % 220 : 96 + detail % 64);
            }
        }
    }
    return picture;
}

/// Keeps two frames under way, as a job does, so that a GPU overlaps its copies with its kernels.
double time_batch(Renderer& renderer, Frame& frame, const std::array<Picture, 2>& outputs) {
    const auto start = Clock::now();
    Renderer::Completion previous = [] {};
    for (int i = 0; i < frames_per_batch; ++i) {
        frame.time = static_cast<double>(++frame.number) / 60;
        Renderer::Completion current = renderer.submit(frame, {outputs[i % 2]});
        previous();
        previous = std::move(current);
    }
    previous();
    return std::chrono::duration<double>(Clock::now() - start).count();
}

}  // namespace

double seconds_per_frame(const std::shared_ptr<const Program>& program, const std::shared_ptr<Device>& device,
                         Size size) {
    Frame frame{.picture = synthetic_picture(size)};
    const std::array outputs{make_picture(video_format, size), make_picture(video_format, size)};
    Renderer renderer(program, device, video_format,
                      {.size = size, .read_image = read_image, .read_lut = read_lut, .notify = [](auto&) {}});
    time_batch(renderer, frame, outputs);

    std::vector<double> times;
    for (const auto end = Clock::now() + duration; times.size() < fewest_batches || Clock::now() < end;) {
        times.push_back(time_batch(renderer, frame, outputs));
    }
    std::ranges::sort(times);
    return times[times.size() / 2] / frames_per_batch;
}

}  // namespace daub

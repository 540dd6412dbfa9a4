#include "io/source.h"

#include "io/av/video_source.h"
#include "io/edit/depth_half.h"
#include "io/edit/time_range.h"
#include "io/file_types.h"
#include "io/image/image_reader.h"
#include "io/image/sequence_source.h"
#include "io/image/webp.h"
#include "io/input.h"
#include "io/side_source.h"

namespace daub {
namespace {

std::unique_ptr<Source> open_decoder(const Input& input, const SourceOptions& options) {
    switch (input.kind) {
        case InputKind::sequence:
            return open_sequence(input, options);
        case InputKind::image:
            return open_still(input.path, options);
        case InputKind::animated_webp:
            return open_animated_webp(input.path, options);
        default:
            return open_video(input.path, options);
    }
}

/// A decoder whose description also names the input, so that what reads beside it need not resolve the path again.
class InputSource final : public Source {
public:
    InputSource(const std::shared_ptr<const Input>& input, const SourceOptions& options)
        : decoder_(open_decoder(*input, options)), info_(decoder_->info()) {
        info_.input = input;
    }

    [[nodiscard]] const SourceInfo& info() const override { return info_; }
    std::optional<Frame> read() override { return decoder_->read(); }
    void add_lead_in(LeadIn lead_in) override { decoder_->add_lead_in(lead_in); }
    std::shared_ptr<Companions> claim_companions() override { return decoder_->claim_companions(); }

private:
    std::unique_ptr<Source> decoder_;
    SourceInfo info_;
};

}  // namespace

void TagOverrides::apply(Frame& frame) const {
    PixelFormat& format = frame.picture.format;
    if (format.model == ColorModel::yuv) format.matrix = matrix.value_or(format.matrix);
    if (format.sample != SampleType::f32) format.full_range = full_range.value_or(format.full_range);
    format.transfer = transfer.value_or(format.transfer);
    format.primaries = primaries.value_or(format.primaries);
    // A profile's curves and primaries make sense only together.
    if (primaries || (transfer && frame.profile)) format.gamut.reset();
    if (primaries || transfer) frame.profile = nullptr;
    frame.alpha_use = alpha;
    frame.fields = fields.value_or(frame.fields);
    frame.orientation = orientation.value_or(frame.orientation);
    frame.peak_nits = peak_nits.value_or(frame.peak_nits);
}

std::int64_t first_number(const SourceInfo& info) {
    return info.numbers.empty() ? info.frames.next_from(0).value_or(0) : info.numbers.front();
}

std::unique_ptr<Source> open_source(const std::string& input, const SourceOptions& options) {
    return open_input(resolve_input(input), options);
}

std::unique_ptr<Source> open_input(const std::shared_ptr<const Input>& input, const SourceOptions& options) {
    if (options.fps && (options.fps->num <= 0 || options.fps->den <= 0)) {
        fail(Fault::usage, "--fps must be above 0, such as 30 or 30000/1001");
    }
    SourceOptions complete = options;
    if (!complete.notify) complete.notify = [](const std::string&) {};
    if (!complete.cancelled) complete.cancelled = [] { return false; };
    complete.threads = std::max(complete.threads, 1);
    input->check();
    complete = with_times_as_frames(input, complete);
    return with_side_inputs(with_depth_half(std::make_unique<InputSource>(input, complete), complete), complete);
}

Frame read_image(const std::string& path) {
    if (!check_readable(path)) fail(Fault::input, "{}: is not a regular file; name an image", path);
    if (extension_of(path) == "gif" && image_format_of(path).empty())
        fail(Fault::input, "{}: a GIF is read only as a video; convert it to PNG", path);
    return ImageReader({}).read(path).frame;
}

}  // namespace daub

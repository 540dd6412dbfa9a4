#include "io/image/sequence_source.h"

#include <deque>
#include <future>

#include "io/frame_rates.h"
#include "io/image/frame_list.h"
#include "io/image/in_flight.h"
#include "io/timed_source.h"

namespace daub {
namespace {

constexpr Rational default_rate{24, 1};

class SequenceSource : public Source {
public:
    /// `files` are all of a sequence's, good or bad, and none for a still.
    SequenceSource(const std::string& name, std::map<std::int64_t, std::string> files, FrameList list,
                   const SourceOptions& options)
        : options_(options), files_(std::move(files)), list_(std::move(list)), reader_(options.layer) {
        std::optional<Still> first;
        while (!first && started_ < list_.numbers.size()) first = load(list_.numbers[started_++]);
        if (!first) fail(Fault::input, "{}: none of its frames can be read; render or copy them again", name);
        if (!first->notice.empty()) options.notify(name + ": " + first->notice);
        const bool is_corrected = options.tags.transfer || options.tags.primaries || !options.color.colorspace.empty();
        if (!first->color_notice.empty() && !is_corrected) options.notify(name + ": " + first->color_notice);
        info_ = std::move(first->info);
        info_.path = name;
        if (info_.container == "openexr" && !files_.empty()) info_.read_along = along_;
        info_.first_file = first->frame.file;
        info_.kind = files_.empty() ? MediaKind::image : MediaKind::sequence;
        const std::optional<Rational> own_rate = files_.empty() ? std::nullopt : first->rate;
        info_.frame_rate = options.fps.value_or(own_rate.value_or(default_rate));
        if (own_rate && !options.fps) info_.choices.emplace_back("the frame rate is the header's; --fps overrides it");
        info_.time_base = {info_.frame_rate.den, info_.frame_rate.num};
        info_.frames = options.frames;
        info_.numbers.assign(list_.numbers.begin() + static_cast<std::ptrdiff_t>(started_) - 1, list_.numbers.end());
        info_.expected_frames = std::ssize(info_.numbers);
        describe_first_frame(first->frame, info_);
        first_ = std::move(first->frame);
    }

    [[nodiscard]] const SourceInfo& info() const override { return info_; }

    void add_lead_in(LeadIn lead_in) override {
        if (files_.empty() || lead_in.count == 0 || options_.frames.is_all()) return;
        // The frame before may be any number of skipped ones away.
        if (options_.missing == MissingFrames::skip) lead_in.count = LeadIn::all;
        SourceOptions wider = options_;
        wider.frames = options_.frames.with_lead_in(lead_in.count, std::max(lead_in.earliest, files_.begin()->first));
        FrameList longer =
            check_frames(info_.path + " (the style needs the frames before --frames too)", files_, wider, reader_);
        if (longer.numbers == list_.numbers) return;
        list_ = std::move(longer);
        first_.reset();
        started_ = 0;
    }

    std::optional<Frame> read() override {
        std::optional<Frame> frame = std::exchange(first_, std::nullopt);
        for (read_ahead(); !frame && !loading_.empty(); read_ahead()) {
            if (options_.cancelled()) throw Cancelled();
            auto next = std::move(loading_.front());
            loading_.pop_front();
            if (auto still = next.get()) frame = std::move(still->frame);
        }
        if (!frame) return std::nullopt;
        frame->pts = frame->number;
        frame->duration = 1;
        frame->lead_in = !options_.frames.contains(frame->number);
        frame->time = to_seconds(frame->number, info_.time_base);
        // A video made of these has no holes where frames were skipped.
        if (options_.missing == MissingFrames::skip && !frame->lead_in)
            frame->pts = info_.numbers.front() + delivered_++;
        return frame;
    }

private:
    void read_ahead() {
        const std::size_t limit =
            files_in_flight(info_.format, info_.size, options_.threads, along_->bytes(info_.size));
        while (loading_.size() < limit && started_ < list_.numbers.size()) {
            loading_.push_back(std::async(std::launch::async, &SequenceSource::load, this, list_.numbers[started_++]));
        }
    }

    /// Nothing for a frame that is skipped.
    std::optional<Still> load(std::int64_t number) {
        const auto& files = list_.files;
        const auto own = files.find(number);
        std::optional<Still> still = own != files.end() ? try_read(own->second, true) : std::nullopt;
        if (options_.missing == MissingFrames::hold) {
            // The nearest good file before, or else after, whether or not it is in the range.
            for (auto file = std::make_reverse_iterator(files.lower_bound(number)); !still && file != files.rend();
                 ++file) {
                still = try_read(file->second, false);
            }
            for (auto file = files.upper_bound(number); !still && file != files.end(); ++file)
                still = try_read(file->second, false);
        }
        if (still) still->frame.number = number;
        return still;
    }

    /// `is_own` is false for a file that stands in for another.
    std::optional<Still> try_read(const std::string& path, bool is_own) {
        try {
            Still still = reader_.read(path, *along_);
            still.frame.file = path;
            const Size size = still.frame.orientation.upright(still.frame.picture.size);
            if (!is_own && list_.size != Size{} && size != list_.size) return std::nullopt;
            options_.tags.apply(still.frame);
            return still;
        } catch (const Error& error) {
            if (options_.missing == MissingFrames::error) throw;
            if (is_own) options_.notify(fmt::format("{} (going on without it)", error.what()));
            return std::nullopt;
        }
    }

    SourceOptions options_;
    std::map<std::int64_t, std::string> files_;
    FrameList list_;
    ImageReader reader_;
    std::shared_ptr<ReadAlong> along_ = std::make_shared<ReadAlong>();
    SourceInfo info_;
    std::optional<Frame> first_;
    std::size_t started_ = 0;
    std::int64_t delivered_ = 0;
    std::deque<std::future<std::optional<Still>>> loading_;  ///< last, so that it is waited for before the rest goes
};

}  // namespace

std::unique_ptr<Source> open_sequence(const Input& input, const SourceOptions& options) {
    ImageReader reader(options.layer);
    return std::make_unique<SequenceSource>(input.path, input.frames,
                                            check_frames(input.path, input.frames, options, reader), options);
}

std::unique_ptr<Source> open_still(const std::string& path, const SourceOptions& options) {
    if (!options.frames.contains(0)) fail(Fault::input, "{}: one image is frame 0, which --frames leaves out", path);
    SourceOptions strict = options;
    strict.missing = MissingFrames::error;
    return std::make_unique<SequenceSource>(path, std::map<std::int64_t, std::string>{},
                                            FrameList{.files = {{0, path}}, .numbers = {0}}, strict);
}

}  // namespace daub

#include "io/image/image_sink.h"

#include <deque>
#include <filesystem>
#include <future>
#include <set>

#include "io/file_types.h"
#include "io/image/image_writer.h"
#include "io/image/in_flight.h"
#include "io/output_file.h"
#include "io/output_paths.h"
#include "io/path_pattern.h"

namespace daub {
namespace fs = std::filesystem;
namespace {

void write_image(OutputFile& file, const ImageWriter& writer, const Picture& picture, const Frame& origin) {
    std::vector<unsigned char> bytes;
    try {
        bytes = writer.encode(picture, origin);
    } catch (const std::runtime_error& error) {
        fail(Fault::output, "{}: cannot be encoded: {}; choose another format", file.path().string(), error.what());
    }
    file.append({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

/// So that a file that waits to be written does not hold its input in memory.
Frame without_pixels(Frame frame) {
    frame.picture = {};
    frame.side = nullptr;
    return frame;
}

bool loses_pixel_aspect(const std::string& output, Rational aspect) {
    static const std::set<std::string> square_only{"jpg", "jpeg", "webp", "ppm", "pfm"};
    return aspect.num != aspect.den && square_only.contains(extension_of(output));
}

class StillSink : public Sink {
public:
    StillSink(const std::string& output, const SourceInfo& source, Size size, const SinkOptions& options)
        : writer_(output, source, size, options), size_(size), file_(output, options.overwrite) {
        // A video's length is only a guess, so there the second frame decides.
        if (source.numbers.size() > 1) refuse_many();
    }

    [[nodiscard]] PixelFormat format() const override { return writer_.format(); }
    [[nodiscard]] Size size() const override { return size_; }

    void write(const Picture& picture, const Frame& origin) override {
        if (std::exchange(written_, true)) refuse_many();
        write_image(file_, writer_, picture, origin);
    }

    void finish() override {
        if (!written_) fail(Fault::input, "{}: there is no frame to write; check --frames", file_.path().string());
        file_.commit();
    }

private:
    [[noreturn]] void refuse_many() const {
        const fs::path& path = file_.path();
        fail(Fault::usage,
             "{}: one image cannot hold several frames; use a pattern such as {}.####{}, or pick one with --frames",
             path.string(), path.stem().string(), path.extension().string());
    }

    ImageWriter writer_;
    Size size_;
    OutputFile file_;
    bool written_ = false;
};

/// Each frame takes its name as soon as it is whole, so a job that is stopped can be resumed.
class SequenceSink : public Sink {
public:
    SequenceSink(const std::string& output, PathPattern pattern, const SourceInfo& source, Size size,
                 const SinkOptions& options)
        : writer_(output, source, size, options),
          pattern_(std::move(pattern)),
          size_(size),
          overwrite_(options.overwrite),
          skip_existing_(options.skip_existing && !options.overwrite),
          limit_(files_in_flight(writer_.format(), size, options.threads)) {
        std::error_code problem;
        fs::create_directories(pattern_.folder(), problem);
        if (problem)
            fail(Fault::output, "{}: its folder cannot be made: {}; choose another output path", output,
                 problem.message());
        // Opening a file without committing it raises the error that writing it would.
        const OutputFile trial(pattern_.path(source.frames.first().value_or(0)), true);
        if (overwrite_ || skip_existing_) return;
        for (const std::string& path : output_files(output, source)) {
            if (fs::exists(path, problem)) const OutputFile refused(path, false);
        }
    }

    [[nodiscard]] PixelFormat format() const override { return writer_.format(); }
    [[nodiscard]] Size size() const override { return size_; }

    void write(const Picture& picture, const Frame& origin) override {
        const std::string path = pattern_.path(origin.number);
        std::error_code ignored;
        if (skip_existing_ && fs::exists(path, ignored)) return;
        wait_until_at_most(limit_ - 1);
        writing_.push_back(std::async(std::launch::async, [this, path, picture, label = without_pixels(origin)] {
            OutputFile file(path, overwrite_);
            write_image(file, writer_, picture, label);
            file.commit();
        }));
    }

    void finish() override { wait_until_at_most(0); }

private:
    void wait_until_at_most(std::size_t count) {
        while (writing_.size() > count) {
            std::future<void> oldest = std::move(writing_.front());
            writing_.pop_front();
            oldest.get();
        }
    }

    ImageWriter writer_;
    PathPattern pattern_;
    Size size_;
    bool overwrite_;
    bool skip_existing_;
    std::size_t limit_;
    std::deque<std::future<void>> writing_;  ///< last, so that it is waited for before the rest goes
};

}  // namespace

std::unique_ptr<Sink> open_image_sink(const std::string& output, const SourceInfo& source, Size size,
                                      const SinkOptions& options) {
    std::unique_ptr<Sink> sink;
    if (auto pattern = output_pattern(output, source)) {
        sink = std::make_unique<SequenceSink>(output, std::move(*pattern), source, size, options);
    } else {
        sink = std::make_unique<StillSink>(output, source, size, options);
    }
    if (source.format.alpha && !sink->format().alpha && options.pix_fmt.empty() && !options.raw_channels) {
        options.notify(output + ": alpha is dropped; PNG, TIFF, EXR, WebP and TGA keep it");
    }
    if (loses_pixel_aspect(output, source.pixel_aspect) && !options.raw_channels) {
        options.notify(fmt::format(
            "{}: the pixel aspect of {}:{} is dropped, so the picture will look stretched; PNG, TIFF and EXR keep it",
            output, source.pixel_aspect.num, source.pixel_aspect.den));
    }
    return sink;
}

}  // namespace daub

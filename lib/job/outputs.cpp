#include "job/outputs.h"
#include "engine/picture/color_coding.h"
#include "io/file_types.h"

namespace daub {

Outputs::Outputs(const Job& job, const JobControl& control, Source& source, Size size,
                 const std::vector<Renderer::DumpShape>& dumps, const std::vector<std::string>& styles,
                 const OpenSink& open_result)
    : size_(size), hashed_(control.hashed) {
    if (dumps.size() != job.dump_paths.size()) {
        fail(Fault::usage, "{}: {} textures are dumped to {} paths; give one path for each", job.input, dumps.size(),
             job.dump_paths.size());
    }
    if (!job.burn_in.empty()) burn_in_.emplace(job, source.info(), styles);
    if (!job.sink.timecode.empty() && !burn_in_ && has_image_extension(job.output) &&
        extension_of(job.output) != "exr" && extension_of(job.output) != "dpx")
        control.notify(job.output + ": the timecode is dropped; add --burn-in, or write .exr or .mov");
    SinkOptions options = job.sink;
    options.notify = control.notify;
    options.cancelled = [stop = control.stop] { return stop.stop_requested(); };
    if (!space_.emplace(job.source.color, source.info(), job.output, options).converts()) space_.reset();
    add(open_result ? open_result(source, size, options) : open_sink(job.output, source, size, options));
    for (std::size_t i = 0; i < dumps.size(); ++i) {
        const SinkOptions raw{.raw_channels = dumps[i].channels,
                              .sound = false,
                              .overwrite = options.overwrite,
                              .threads = options.threads,
                              .notify = options.notify,
                              .cancelled = options.cancelled};
        add(open_sink(job.dump_paths[i], source, dumps[i].size, raw));
    }
    if (!job.hashes_path.empty()) hashes_.emplace(job.hashes_path, options.overwrite);
}

void Outputs::add(std::unique_ptr<Sink> sink) {
    const PixelFormat format = sink->format();
    const Size size = sink->size();
    targets_.push_back({.sink = std::move(sink), .format = format, .size = size});
}

Primaries Outputs::primaries() const { return space_ ? Primaries::bt709 : working_primaries(targets_.front().format); }

std::vector<Picture> Outputs::take_pictures() {
    std::vector<Picture> pictures;
    pictures.reserve(targets_.size());
    for (Target& target : targets_) pictures.push_back(target.pool.take(target.format, target.size));
    if (space_) pictures.front() = light_pool_.take(space_->light_format(targets_.front().format), size_);
    return pictures;
}

void Outputs::write(std::vector<Picture> pictures, const Frame& origin) {
    if (Target& target = targets_.front(); space_) {
        const Picture light = std::exchange(pictures.front(), target.pool.take(target.format, target.size));
        space_->convert(light, pictures.front());
    }
    if (burn_in_) burn_in_->draw(pictures.front(), origin);
    if (hashes_ || hashed_) write_hash(pictures.front(), origin.number);
    for (std::size_t i = 0; i < targets_.size(); ++i) targets_[i].sink->write(pictures[i], origin);
}

void Outputs::write_hash(const Picture& picture, std::int64_t number) {
    const std::string line = fmt::format("{} {:016x}\n", number, hash_pixels(picture));
    if (hashes_) hashes_->append(line);
    if (hashed_) hashed_(line);
}

void Outputs::finish() {
    for (const Target& target : targets_) target.sink->finish();
    // Last, so that hashes never vouch for a result that could not be written.
    if (hashes_) hashes_->commit();
}

}  // namespace daub

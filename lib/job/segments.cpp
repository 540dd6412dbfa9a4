#include "job/segments.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include "engine/chain/program_data.h"
#include "io/av/splice.h"
#include "io/described_source.h"
#include "io/file_bytes.h"
#include "io/file_types.h"
#include "io/input.h"
#include "io/output_file.h"
#include "job/checkpoint_file.h"
#include "job/farm/piece_timing.h"
#include "job/holding_files.h"
#include "job/piece_record.h"
#include "job/pixel_settings.h"
#include "job/shards.h"
#include "job/side_files.h"

namespace daub {
namespace {

namespace fs = std::filesystem;

constexpr double segment_seconds = 8;
/// A video that is no longer than this is written at once.
constexpr double longest_unsplit = 10;

bool is_sound(const std::string& checkpoint) {
    try {
        read_checkpoint(checkpoint);
        return true;
    } catch (const Error&) {
        return false;
    }
}

}  // namespace

std::optional<std::int64_t> SegmentClock::ended_before(const Frame& frame) {
    const std::int64_t stored = frame.stored_number.value_or(frame.number);
    const std::int64_t last = std::exchange(last_, stored);
    // The frames that a faster rate makes of one stored frame stay together.
    if (start_ && (frame.time - *start_ < segment_seconds || stored == last)) return std::nullopt;
    return std::exchange(start_, frame.time) ? std::optional(last) : std::nullopt;
}

class Segments::RollingSink final : public Sink {
public:
    RollingSink(Segments& owner, const SourceInfo& source, Size size, SinkOptions options)
        : owner_(owner), source_(source), size_(size), options_(std::move(options)) {
        options_.sound = false;
        options_.overwrite = true;
        open(source.frames.first().value_or(first_number(source)));
        options_.notify = [](const std::string&) {};
    }

    [[nodiscard]] PixelFormat format() const override { return sink_->format(); }
    [[nodiscard]] Size size() const override { return sink_->size(); }

    void write(const Picture& picture, const Frame& origin) override {
        if (const std::optional<std::int64_t> last = clock_.ended_before(origin)) {
            close(last);
            open(*last + 1);
        }
        sink_->write(picture, origin);
    }

    void finish() override { close(std::nullopt); }

private:
    void open(std::int64_t first) {
        SourceInfo part = source_;
        part.frames = source_.frames.clipped(first, source_.frames.last());
        options_.piece = piece_record(owner_.job_, owner_.program_, part, size_);
        description_ = std::make_unique<DescribedSource>(std::move(part));
        sink_ = daub::open_sink(open_path(), *description_, size_, options_);
    }

    /// A segment's name says where it ends, which is known only now.
    void close(std::optional<std::int64_t> last) {
        sink_->finish();
        sink_.reset();
        std::error_code problem;
        fs::rename(open_path(), owner_.segment_path(last), problem);
        if (problem)
            fail(Fault::output, "{}: cannot be renamed: {}; choose another output path", open_path(),
                 problem.message());
        owner_.finished_.push_back(owner_.segment_path(last));
        if (const auto before = std::exchange(owner_.last_, last)) fs::remove(owner_.checkpoint_path(*before), problem);
    }

    [[nodiscard]] std::string open_path() const { return owner_.path_of("open." + extension_of(owner_.job_.output)); }

    Segments& owner_;
    SourceInfo source_;
    Size size_;
    SinkOptions options_;
    SegmentClock clock_;
    std::unique_ptr<DescribedSource> description_;
    std::unique_ptr<Sink> sink_;
};

bool Segments::apply_to(const Job& job) {
    const InputKind kind = job.resolved->kind;
    if (!job.sink.skip_existing || job.tracks_only || job.source.salvage || is_stream(job.output) ||
        job.resolved->problem || (kind != InputKind::video && kind != InputKind::sequence))
        return false;
    try {
        if (has_image_extension(job.output) || !can_be_piece(job.output)) return false;
        check_joinable(job);
        const SourceInfo source = open_input(job.resolved, {.frames = job.source.frames,
                                                            .fps = job.source.fps,
                                                            .missing = job.source.missing,
                                                            .layer = job.source.layer})
                                      ->info();
        return !source.expected_frames || static_cast<double>(*source.expected_frames) * source.frame_rate.den >
                                              longest_unsplit * source.frame_rate.num;
    } catch (const Error&) {
        // The run itself says what is wrong, if anything is.
        return false;
    }
}

Segments::Segments(const Job& job, const Program& program, const JobControl& control)
    : job_(job), program_(program), control_(control) {
    const fs::path output = job.output;
    folder_ = output.parent_path() / fmt::format(".{}.segments", TemporaryName::stem_of(output));
    {
        const OutputFile trial(job.output, true);
    }
    take_folder();
    SourceInfo named = named_side_files(job);
    named.side_files.insert(named.side_files.end(), program.clips.begin(), program.clips.end());
    const std::string identity = fmt::format(
        "{} {} {} {} {}\n", DAUB_VERSION, piece_settings_hash(job, program, job.size), side_files_hash(job, named),
        content_digest(job.resolved->path).value_or(""), to_string(job.source.frames));
    if (const std::string found = read_file_bytes(path_of("job")); found == identity) {
        find_progress();
    } else if (!found.empty()) {
        control.notify(job.output + ": an unfinished run had other settings or files, so it starts again");
    }
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder_, ignored)) {
        const std::string path = entry.path().string();
        const bool is_needed = std::ranges::count(finished_, path) > 0 || (last_ && path == checkpoint_path(*last_)) ||
                               (!finished_.empty() && path == path_of("piece")) || path == path_of("lock") ||
                               path == path_of("job");
        if (!is_needed) fs::remove(path, ignored);
    }
    write_file_bytes(path_of("job"), identity, true);
    if (!finished_.empty())
        control.notify(
            fmt::format("{}: goes on after the {} frames that an earlier run finished", job.output, kept_frames_));
}

Segments::~Segments() {
    std::error_code ignored;
    if (finished_.empty()) fs::remove_all(folder_, ignored);
    close(lock_);
}

void Segments::take_folder() {
    constexpr mode_t file_mode = 0666;
    std::error_code problem;
    fs::create_directory(folder_, problem);
    lock_ = ::open(path_of("lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, file_mode);
    if (lock_ < 0)
        fail(Fault::output, "{}: cannot be made, to hold the unfinished video; choose another output path",
             folder_.string());
    if (flock(lock_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
    close(lock_);
    fail(Fault::output, "{}: another daub is writing it; wait for that to end", job_.output);
}

std::string Segments::path_of(std::string_view name) const { return (folder_ / name).string(); }

std::string Segments::segment_path(std::optional<std::int64_t> last) const {
    return path_of(fmt::format("to.{}.{}", last ? std::to_string(*last) : "end", extension_of(job_.output)));
}

std::string Segments::checkpoint_path(std::int64_t stored_frame) const {
    return path_of(fmt::format("at.{}.state", stored_frame));
}

void Segments::find_progress() {
    std::map<std::int64_t, std::string> segments;
    const std::optional<PathPattern> pattern = PathPattern::parse("to.%d." + extension_of(job_.output));
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder_, ignored)) {
        if (const auto last = pattern ? pattern->match(entry.path().filename().string()) : std::nullopt)
            segments[*last] = entry.path().string();
    }
    segments[LeadIn::all] = segment_path(std::nullopt);
    const std::int64_t clip_start = job_.resolved->first_number();
    for (const auto& [last, path] : segments) {
        try {
            const Piece piece = read_piece(path);
            if (piece.record.first != (last_ ? *last_ + 1 : job_.source.frames.first().value_or(clip_start))) break;
            kept_frames_ += std::ssize(piece.order);
        } catch (const Error&) {
            break;
        }
        finished_.push_back(path);
        last_ = last;
    }
    is_rendered_ = last_ == LeadIn::all;
    // Without its checkpoint the state is replayed, but a warm-up would then start elsewhere.
    if (is_rendered_ || !last_ || !program_.remembers() || !job_.state.warmup || is_sound(checkpoint_path(*last_)))
        return;
    finished_.clear();
    last_.reset();
    kept_frames_ = 0;
}

std::optional<Job> Segments::rest() const {
    if (is_rendered_) return std::nullopt;
    Job rest = job_;
    if (!last_) return rest;
    rest.source.frames = job_.source.frames.clipped(*last_ + 1, job_.source.frames.last());
    if (program_.remembers() && is_sound(checkpoint_path(*last_))) {
        rest.state.load = checkpoint_path(*last_);
        rest.state.warmup.reset();
    }
    return rest;
}

std::unique_ptr<Sink> Segments::open_sink(Source& source, Size size, const SinkOptions& options) {
    // The output of a range is a piece of the whole clip, as it would be if it were written at once.
    if (finished_.empty() && options.piece) {
        PieceRecord record = *options.piece;
        record.time_base = source.info().time_base;
        write_file_bytes(path_of("piece"), record.text(), true);
    }
    return std::make_unique<RollingSink>(*this, source.info(), size, options);
}

void Segments::join() {
    std::vector<Piece> pieces;
    pieces.reserve(finished_.size());
    for (const std::string& path : finished_) pieces.push_back(read_piece(path));
    settle_times(pieces, job_.resolved.get());
    const HoldingFiles holding(control_);
    const bool has_sound = job_.sink.sound && job_.resolved->kind == InputKind::video;
    splice(pieces, has_sound ? job_.resolved->path : "", job_.output,
           {.overwrite = true,
            .notify = control_.notify,
            .cancelled = [stop = control_.stop] { return stop.stop_requested(); },
            .piece = PieceRecord::parse(read_file_bytes(path_of("piece")))});
    finished_.clear();
}

}  // namespace daub

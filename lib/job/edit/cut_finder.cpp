#include "job/edit/cut_finder.h"

#include <fstream>
#include <sstream>

#include "core/hash.h"
#include "engine/frame/tape.h"
#include "io/input.h"
#include "io/user_cache.h"
#include "job/edit/reframing.h"
#include "job/farm/analysis.h"
#include "job/inner_program.h"
#include "job/side_files.h"

namespace daub {
namespace {

constexpr std::int64_t block_frames = 32;

/// It remembers, so that the renderer looks for cuts, and does next to nothing else.
constexpr const char* watching_lines = "texture last -size 1,1 -persistent\ncopy last last\ncopy last dest\n";

/// Names all that decides the picture in which cuts are sought.
std::string identity_of(Job job, const Program& program, const Input& input, Size size, Primaries primaries) {
    job.seed = 0;
    std::string text = fmt::format("{} {} {} {}\n", DAUB_VERSION, kernel_edition(),
                                   content_digest(input.path).value_or(""), static_cast<int>(primaries));
    for (const auto& [name, value] : pixel_settings(job, program, size)) {
        if (!name.starts_with("style")) text += fmt::format("{}={}\n", name, value);
    }
    for (const std::string& area : job.source.protect) text += area + "\n";
    return fmt::format("{:016x}", hash_bytes(text + std::to_string(side_files_hash(job, named_side_files(job)))));
}

}  // namespace

CutFinder::CutFinder(const Job& job, SourceOptions options, Size size, Primaries primaries)
    : input_(input_of(job)),
      options_(std::move(options)),
      program_(compile_lines(watching_lines, options_.gbuffer.track.quality, false)),
      size_(size),
      primaries_(primaries),
      clip_start_(input_->first_number()) {
    if (input_->kind == InputKind::stream)
        fail(Fault::usage,
             "{}: $shot and $shotTime read the input a second time, which a pipe does not allow; name a file, or list "
             "the --cuts",
             input_->name);
    options_.gbuffer.needs = {};
    options_.notify = [](const std::string&) {};
    options_.is_share = true;
    // A block may reach beyond the job's frames, and faults there are none of the job's.
    options_.salvage = true;
    if (options_.missing == MissingFrames::error) options_.missing = MissingFrames::hold;
    if (const std::filesystem::path folder = daub_cache(); !folder.empty())
        cache_ = folder / "cuts" / identity_of(job, *program_, *input_, size, primaries);
    load();
}

/// A line is a block, its cuts and a full stop. Many processes add to the file, so a line without that is passed over.
void CutFinder::load() {
    std::ifstream file(cache_);
    for (std::string line; std::getline(file, line);) {
        std::istringstream words(line);
        std::int64_t block = 0;
        std::size_t count = 0;
        words >> block >> count;
        std::vector<Cut> cuts;
        for (Cut cut;
             cuts.size() < count && words >> cut.frame >> cut.stored_frame >> cut.time >> cut.lead >> cut.stored_lead;)
            cuts.push_back(cut);
        if (std::string end; words >> end && end == "." && !(words >> end)) blocks_[block] = std::move(cuts);
    }
}

void CutFinder::open_at(std::int64_t block) {
    const std::int64_t first = clip_start_ + block * block_frames;
    options_.frames = input_->frames.empty()
                          ? FrameRange::from(first)
                          : FrameRange::of({{first, std::max(input_->frames.rbegin()->first, first), 1}});
    source_.reset();
    source_ = reframed(open_input(input_, options_), options_);
    source_->add_lead_in(short_lead_in(*input_, options_));
    renderer_ = std::make_unique<Renderer>(program_, options_.gbuffer.track.device, source_->info().format,
                                           RenderOptions{.size = size_});
    recent_.clear();
    ahead_ = source_->read();
}

void CutFinder::scan(std::int64_t block) {
    if (block != next_block_) open_at(block);
    next_block_ = -1;
    std::vector<Cut> cuts;
    std::string line;
    for (; ahead_; ahead_ = source_->read()) {
        const std::int64_t stored = ahead_->stored_number.value_or(ahead_->number);
        if (stored >= clip_start_ + (block + 1) * block_frames) break;
        renderer_->replay(*ahead_, primaries_)();
        const std::vector<std::int64_t> found = renderer_->cuts();
        if (!ahead_->lead_in && !found.empty() && found.back() == ahead_->number) {
            const Cut& cut = cuts.emplace_back(
                Cut{ahead_->number, stored, ahead_->time, recent_.front().first, recent_.front().second});
            line += fmt::format(" {} {} {} {} {}", cut.frame, cut.stored_frame, cut.time, cut.lead, cut.stored_lead);
        }
        if (recent_.size() == 2) recent_.pop_front();
        recent_.emplace_back(ahead_->number, stored);
    }
    next_block_ = block + 1;
    if (std::error_code ignored; !cache_.empty()) {
        std::filesystem::create_directories(cache_.parent_path(), ignored);
        std::ofstream(cache_, std::ios::app) << fmt::format("{} {}{} .\n", block, cuts.size(), line);
    }
    blocks_[block] = std::move(cuts);
}

std::vector<Cut> CutFinder::cuts_near(std::int64_t first, std::int64_t last) {
    std::vector<Cut> cuts;
    for (std::int64_t block = std::max<std::int64_t>(first - clip_start_, 0) / block_frames;
         block * block_frames <= last - clip_start_; ++block) {
        if (!blocks_.contains(block)) scan(block);
        cuts.insert(cuts.end(), blocks_[block].begin(), blocks_[block].end());
    }
    return cuts;
}

LeadIn lead_in_from_last_cut(const Job& job, const SourceOptions& options, Size size, Primaries primaries) {
    const Input& input = *job.resolved;
    const std::int64_t clip_start = input.first_number();
    const std::int64_t first = job.source.frames.first().value_or(clip_start);
    // Two seconds of 1080p60.
    constexpr double long_way = 120.0 * 1920 * 1080;
    bool has_told = false;
    const auto tell_if_long = [&](std::int64_t frames) {
        if (static_cast<double>(frames) * size.width * size.height < long_way || std::exchange(has_told, true)) return;
        options.notify(
            fmt::format("the style remembers earlier frames, and there is no cut in the {} before frame {}, so they "
                        "are replayed first; "
                        "add --warmup 30 for a quick look that is close but not exact",
                        frames, first));
    };
    const LeadIn everything{.count = LeadIn::all};
    if (first - clip_start <= block_frames || input.kind == InputKind::stream) return everything;
    if (!job.state.cuts.detect) {
        // With --fps, listed cuts are not stored frames.
        const auto listed = options.fps && input.frames.empty() ? std::nullopt : job.state.cuts.listed;
        std::int64_t start = clip_start;
        for (auto cut = listed ? listed->next_from(start) : std::nullopt; cut && *cut <= first;
             cut = listed->next_from(*cut + 1))
            start = *cut;
        tell_if_long(first - start);
        // The frame before a listed cut still gives it its elapsed time and its last camera.
        const auto file = input.frames.lower_bound(start);
        return {.count = LeadIn::all,
                .earliest = file == input.frames.begin() ? start - 1 : std::min(std::prev(file)->first, start - 1)};
    }
    try {
        CutFinder finder(job, options, size, primaries);
        // Each step back costs a seek, so the steps grow.
        for (std::int64_t end = first, length = 4 * block_frames; end >= clip_start; end -= length, length *= 3) {
            const std::int64_t start = std::max(end - length + 1, clip_start);
            const std::vector<Cut> cuts = finder.cuts_near(start, end);
            const auto last =
                std::find_if(cuts.rbegin(), cuts.rend(), [&](const Cut& cut) { return cut.stored_frame <= first; });
            tell_if_long(first - (last == cuts.rend() ? start : last->stored_frame));
            if (last != cuts.rend())
                return {.count = LeadIn::all, .earliest = last->lead, .earliest_stored = last->stored_lead};
        }
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch)
        // The job's own reader says what is wrong, such as a range beyond the end.
    }
    return everything;
}

}  // namespace daub

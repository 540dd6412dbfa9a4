#include "job/farm/join.h"

#include <algorithm>
#include <filesystem>

#include "core/suggest.h"
#include "io/av/splice.h"
#include "io/av/stored_times.h"
#include "io/catalog.h"
#include "io/file_types.h"
#include "io/input.h"
#include "job/farm/piece_timing.h"
#include "job/holding_files.h"

namespace daub {

namespace {

namespace fs = std::filesystem;
using Problems = std::vector<std::string>;

std::vector<Piece> read_pieces(const JoinOptions& options, Problems& problems) {
    std::vector<std::string> paths;
    for (const std::string& given : options.pieces) {
        std::error_code ignored;
        if (given == "-") fail(Fault::usage, "a piece cannot come from standard input; name a file");
        if (!fs::is_directory(given, ignored)) {
            paths.push_back(given);
            continue;
        }
        for (const Clip& clip : list_clips(given)) {
            if (clip.kind == MediaKind::video) paths.push_back(clip.input);
        }
    }
    std::vector<Piece> pieces;
    for (const std::string& path : paths) {
        std::error_code ignored;
        if (fs::equivalent(path, options.output, ignored))
            fail(Fault::usage, "{}: is also a piece; write to another name or folder", options.output);
        try {
            pieces.push_back(read_piece(path));
        } catch (const Error& error) {
            problems.emplace_back(error.what());
        }
    }
    if (paths.empty()) problems.push_back(options.pieces.front() + ": holds no video; name the pieces");
    std::ranges::stable_sort(pieces, {}, [](const Piece& piece) { return piece.record.first; });
    return pieces;
}

/// The odd ones out are those that differ from most.
void check_settings(const std::vector<Piece>& pieces, Problems& problems) {
    const auto agree = [](const Piece& a, const Piece& b) {
        return a.record.settings == b.record.settings && a.record.input_bytes == b.record.input_bytes &&
               a.encoding == b.encoding && a.record.time_base == b.record.time_base;
    };
    const Piece& usual = *std::ranges::max_element(pieces, {}, [&](const Piece& piece) {
        return std::ranges::count_if(pieces, [&](const Piece& other) { return agree(piece, other); });
    });
    for (const Piece& piece : pieces) {
        if (!agree(piece, usual))
            problems.push_back(fmt::format("{}: came from other settings or another input than {}; render it again",
                                           piece.path, usual.path));
    }
    const auto recorded = std::ranges::find_if(pieces, [](const Piece& piece) { return piece.record.side_files != 0; });
    for (const Piece& piece : pieces) {
        if (piece.record.side_files == 0 || piece.record.side_files == recorded->record.side_files) continue;
        problems.push_back(fmt::format(
            "{} and {}: a camera, matte, pass, mask or scene file was edited between them; render the older again",
            recorded->path, piece.path));
    }
}

std::string frames_text(std::int64_t first, std::int64_t last) {
    return first == last ? fmt::format("frame {} is", first) : fmt::format("frames {}-{} are", first, last);
}

/// The last frame that it holds.
std::int64_t end_of(const Piece& piece) {
    const PieceRecord& record = piece.record;
    if (!record.is_resampled) return record.first + std::ssize(piece.order) - 1;
    return record.last < record.first ? LeadIn::all : record.last;
}

std::string shards_between(Shard before, Shard after) {
    if (before.count == 0 || before.count != after.count || after.index - before.index < 2) return "";
    return after.index - before.index == 2
               ? fmt::format(" (shard {}/{})", before.index + 1, before.count)
               : fmt::format(" (shards {} to {} of {})", before.index + 1, after.index - 1, before.count);
}

/// 0.1.0 began a shard of a sequence at its first file, and so after any frames that `--missing skip` left out.
bool may_follow_a_gap(const Piece& before, const Piece& after) {
    const PieceRecord& record = after.record;
    return !after.has_exact_times && record.is_resampled && record.input_bytes == 0 &&
           record.shard.count == before.record.shard.count && record.shard.index == before.record.shard.index + 1;
}

/// The input's last frame, if it goes on after this one.
std::optional<std::int64_t> last_frame_after(const std::shared_ptr<const Input>& original, std::int64_t frame) {
    std::int64_t count = count_frames(original);
    // Counting packets is quicker, but takes in those that do not decode.
    if (frame + 1 < count && original->kind == InputKind::video)
        count = std::ssize(read_stored_times(original->path).starts);
    return frame + 1 < count ? std::optional(count - 1) : std::nullopt;
}

void check_seams(const std::vector<Piece>& pieces, Problems& problems) {
    for (std::size_t i = 1; i < pieces.size(); ++i) {
        const Piece& before = pieces[i - 1];
        const Piece& after = pieces[i];
        if (after.record.first <= end_of(before)) {
            problems.push_back(fmt::format("{} and {} overlap from frame {}; leave one out", before.path, after.path,
                                           after.record.first));
        } else if (after.record.first > end_of(before) + 1 && !may_follow_a_gap(before, after)) {
            problems.push_back(fmt::format(
                "{} missing{} between {} and {}; render them", frames_text(end_of(before) + 1, after.record.first - 1),
                shards_between(before.record.shard, after.record.shard), before.path, after.path));
        }
    }
}

void check_ends(const std::vector<Piece>& pieces, const std::shared_ptr<const Input>& original, Problems& problems) {
    const auto missing = [&](const std::string& what, std::string_view side, const Piece& piece) {
        problems.push_back(fmt::format("{} {} {}; render them, or add --partial", what, side, piece.path));
    };
    const PieceRecord& first = pieces.front().record;
    const PieceRecord& last = pieces.back().record;
    if (first.shard.index > 1)
        missing("frames are missing" + shards_between({0, first.shard.count}, first.shard), "before", pieces.front());
    if (last.shard.index < last.shard.count)
        missing("frames are missing" + shards_between(last.shard, {last.shard.count + 1, last.shard.count}), "after",
                pieces.back());
    if (first.shard.count == 0 && first.input_bytes > 0 && first.first > 0)
        missing(frames_text(0, first.first - 1) + " missing", "before", pieces.front());
    if (last.shard.count != 0 || !original) return;
    if (const auto end = last_frame_after(original, end_of(pieces.back())))
        missing(frames_text(end_of(pieces.back()) + 1, *end) + " missing", "after", pieces.back());
}

/// Empty if there is none to be had.
std::shared_ptr<const Input> find_original(const JoinOptions& options, const Piece& piece) {
    const auto fits = [&](const fs::path& path) {
        std::error_code problem;
        return piece.record.input_bytes > 0 && fs::file_size(path, problem) == piece.record.input_bytes;
    };
    // The pieces of a folder's one video record the folder, and no length.
    const auto fits_as_folder = [&](const Input& input) {
        return piece.record.input_bytes == 0 && input.path != input.name && input.media_kind() == MediaKind::video;
    };
    if (!options.original.empty()) {
        auto given = resolve_input(options.original);
        if (!fits(given->path) && !fits_as_folder(*given))
            fail(Fault::input, "{}: is not the video that {} was made from, {}; name that one", options.original,
                 piece.path, piece.record.input);
        return given;
    }
    const fs::path recorded = piece.record.input;
    for (const fs::path& path :
         {recorded, recorded.filename(), fs::path(piece.path).parent_path() / recorded.filename()}) {
        if (fits(path)) return resolve_input(path.string());
    }
    if (!options.sound || !piece.record.has_sound) return nullptr;
    if (auto folder = resolve_input(piece.record.input); fits_as_folder(*folder)) return folder;
    fail(Fault::input, "{}: the sound is in {}, which is not here; give its path with --source, or add --no-audio",
         piece.path, piece.record.input);
}

}  // namespace

std::size_t join_pieces(const JoinOptions& options, const JobControl& control) {
    if (!has_video_extension(options.output) || has_image_extension(options.output))
        fail(Fault::usage, "{}: join writes one video; name a file of the pieces' own type, or an .mkv file",
             options.output);
    Problems problems;
    std::vector<Piece> pieces = read_pieces(options, problems);
    std::shared_ptr<const Input> original;
    if (problems.empty()) check_settings(pieces, problems);
    if (problems.empty()) {
        original = find_original(options, pieces.front());
        check_seams(pieces, problems);
        if (!options.partial) check_ends(pieces, original, problems);
    }
    if (!problems.empty())
        fail(Fault::input, "{}: the pieces cannot be joined:\n  {}", options.output, join(problems, "\n  "));
    if (std::error_code ignored; original && fs::equivalent(original->path, options.output, ignored))
        fail(Fault::usage, "{}: is the pieces' own input; write to another name", options.output);

    // Sound may run on after the last frame, as it does in a whole run.
    // Shards of a closed range, and pieces that leave out the start, stand for a run that ends with its range.
    if (PieceRecord& last = pieces.back().record; original && last.shard.count == 0 &&
                                                  pieces.front().record.first == 0 && last.last >= last.first &&
                                                  !last_frame_after(original, last.last))
        last.last = last.first - 1;
    settle_times(pieces, original.get());
    const HoldingFiles holding(control);
    const bool copies_sound = options.sound && original && original->kind != InputKind::animated_webp;
    splice(pieces, copies_sound ? original->path : "", options.output,
           {.overwrite = options.overwrite, .notify = control.notify, .cancelled = [stop = control.stop] {
                return stop.stop_requested();
            }});
    std::size_t frames = 0;
    for (const Piece& piece : pieces) frames += piece.order.size();
    return frames;
}

}  // namespace daub

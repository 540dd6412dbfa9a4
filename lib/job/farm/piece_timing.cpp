#include "job/farm/piece_timing.h"

#include <algorithm>

#include "io/av/stored_times.h"

namespace daub {
namespace {

void move_to(Piece& piece, std::int64_t start) {
    const std::int64_t shift = start - piece.times.frames.front().start;
    for (av::FrameTime& frame : piece.times.frames) frame.start += shift;
}

std::int64_t start_of(const Piece& piece) { return piece.times.frames.front().start; }

/// A piece that has only its container's timestamps gets the input's own, if its frames are the input's.
void take_stored_times(Piece& piece, const StoredTimes& stored) {
    const PieceRecord& record = piece.record;
    std::vector<av::FrameTime>& frames = piece.times.frames;
    if (piece.may_be_late)
        move_to(piece, av_rescale_q(stored.starts.front(), av::to_av(stored.unit), av::to_av(record.time_base)));
    const std::int64_t count = std::ssize(stored.starts);
    if (record.is_resampled || record.time_base != stored.unit || record.first < 0 ||
        record.first + std::ssize(frames) > count)
        return;
    const auto start = [&](std::int64_t number) { return number < count ? stored.starts[number] : stored.end; };
    std::vector<av::FrameTime> exact;
    for (std::int64_t number = record.first; exact.size() < frames.size(); ++number)
        exact.push_back({.start = start(number), .duration = start(number + 1) - start(number)});
    // Otherwise the packets are not one a frame, or the source has mended their timestamps.
    const auto is_near = [&](av::FrameTime a, av::FrameTime b) {
        return 2 * std::abs(a.start - b.start) <= a.duration;
    };
    if (std::ranges::equal(exact, frames, is_near))
        piece.times = {.frame_rate = av::to_av(stored.frame_rate), .frames = std::move(exact)};
}

/// With no input to ask, a piece is late by as much as it runs into the next.
void end_before(Piece& piece, const Piece& next) {
    const av::FrameTime last = piece.times.frames.back();
    const std::int64_t overlap = last.start + last.duration - start_of(next);
    move_to(piece, start_of(piece) - std::clamp<std::int64_t>(overlap, 0, std::max<std::int64_t>(start_of(piece), 0)));
}

/// A sequence's frames take one tick each, and a video made with `--missing skip` has no holes between them.
void close_gaps(std::vector<Piece>& pieces) {
    const auto is_of_sequence = [](const Piece& piece) {
        return piece.record.is_resampled && piece.record.input_bytes == 0 &&
               piece.times.frames.back().start - start_of(piece) + 1 == std::ssize(piece.order);
    };
    if (!std::ranges::all_of(pieces, is_of_sequence)) return;
    for (std::size_t index = 1; index < pieces.size(); ++index)
        move_to(pieces[index], pieces[index - 1].times.frames.back().start + 1);
}

/// A range that `--fps` takes no frame from still gives one, whose time belongs to the next range.
void drop_stand_ins(std::vector<Piece>& pieces) {
    const std::int64_t start = pieces.front().record.start;
    for (std::size_t index = pieces.size() - 1; index-- > 0;) {
        const Piece& piece = pieces[index];
        if (piece.record.is_resampled && piece.order.size() == 1 && start_of(piece) == start_of(pieces[index + 1]))
            pieces.erase(pieces.begin() + static_cast<std::ptrdiff_t>(index));
    }
    pieces.front().record.start = start;
}

}  // namespace

void settle_times(std::vector<Piece>& pieces, const Input* original) {
    if (original != nullptr && original->kind == InputKind::video) {
        std::optional<StoredTimes> stored;
        for (Piece& piece : pieces) {
            if (piece.has_exact_times) continue;
            if (!stored) stored = read_stored_times(original->path);
            take_stored_times(piece, *stored);
        }
    } else if (pieces.size() > 1 && pieces.front().may_be_late) {
        end_before(pieces[0], pieces[1]);
    }
    drop_stand_ins(pieces);
    close_gaps(pieces);
}

}  // namespace daub

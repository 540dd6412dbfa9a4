#include "io/piece.h"

#include <sstream>

namespace daub {

std::string PieceRecord::text() const {
    return fmt::format("{}{} {} {} {} {} {} {:d} {:d} {} {} {}{} {}", prefix, first, last, shard.index, shard.count,
                       settings, input_bytes, has_sound, is_resampled, start, time_base.num, time_base.den,
                       side_files == 0 ? "" : fmt::format("/{}", side_files), input);
}

std::optional<PieceRecord> PieceRecord::parse(const std::string& text) {
    if (!text.starts_with(prefix)) return std::nullopt;
    PieceRecord record;
    std::istringstream words(text.substr(prefix.size()));
    words >> record.first >> record.last >> record.shard.index >> record.shard.count >> record.settings >>
        record.input_bytes >> record.has_sound >> record.is_resampled >> record.start >> record.time_base.num >>
        record.time_base.den;
    if (words.peek() == '/') words.ignore() >> record.side_files;
    const auto is_sane = [](std::int64_t number) { return number > -LeadIn::all && number < LeadIn::all; };
    if (!words || words.get() != ' ' || record.time_base.num <= 0 || record.time_base.den <= 0) return std::nullopt;
    if (!is_sane(record.first) || !is_sane(record.last) || !is_sane(record.start)) return std::nullopt;
    std::getline(words, record.input, '\0');
    return record;
}

}  // namespace daub

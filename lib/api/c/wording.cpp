#include "api/c/wording.h"

#include <algorithm>
#include <array>
#include <span>
#include <string_view>

#include "core/replaced.h"

namespace daub::c {
namespace {

using Phrase = std::pair<std::string_view, std::string_view>;

constexpr auto job_phrases = std::to_array<Phrase>({
    {"see 'daub run --help'", "see the options of run in the manual"},
    {"--matte motion are", "what moves are"},
    {" -s ", " --style "},
    {" -o ", " --output "},
    {" -o,", " --output,"},
});

constexpr auto frame_phrases = std::to_array<Phrase>({
    {"point at the character with --matte box:X,Y,W,H, which 'daub pick' helps to draw",
     "give the frame a matte or a tracker"},
    {"; 'daub pick' helps to find them", ""},
    {", as 'daub pick' does", ""},
    {" (--matte motion)", ""},
    {"--matte motion are", "what moves are"},
    {"its own --matte", "its own tracker"},
    {"--matte", "matte"},
    {"--set ", "param "},
    {"--device ", "device "},
    {"--seed ", "seed "},
    {"--quality ", "quality "},
    {"--max-diff", "max_diff"},
    {"choose a --bit-depth of", "convert the picture to a depth of"},
    {"use daub run", "run a job instead"},
    {"supply it in its SideInputs", "give it with the frame"},
});

std::string with_phrases(std::string message, std::span<const Phrase> phrases) {
    for (const auto& [old, with] : phrases) message = replaced(std::move(message), old, with);
    return message;
}

/// The length of the flag that starts here, or 0.
std::size_t flag_at(std::string_view text, std::size_t at) {
    const bool starts_word = at == 0 || std::string_view(" ('\n").find(text[at - 1]) != std::string_view::npos;
    if (!starts_word || !text.substr(at).starts_with("--")) return 0;
    const std::size_t end = std::min(text.find_first_not_of("-abcdefghijklmnopqrstuvwxyz", at), text.size());
    return end > at + 2 && text[at + 2] != '-' ? end - at : 0;
}

bool has_flag(std::string_view text) {
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (flag_at(text, at) > 0) return true;
    }
    return false;
}

}  // namespace

std::string for_jobs(const std::string& message, const std::vector<std::string>& kept) {
    const auto has_phrase = [](const std::string& word) { return with_phrases(word, job_phrases) != word; };
    const std::string text = std::ranges::any_of(kept, has_phrase) ? message : with_phrases(message, job_phrases);
    std::string result;
    for (std::size_t at = 0; at < text.size();) {
        const auto own = std::ranges::find_if(
            kept, [&](const std::string& word) { return has_flag(word) && text.compare(at, word.size(), word) == 0; });
        const std::size_t flag = own == kept.end() ? flag_at(text, at) : 0;
        const std::size_t length = own != kept.end() ? own->size() : std::max<std::size_t>(flag, 1);
        std::string piece = text.substr(at, length);
        if (flag > 0) {
            std::ranges::replace(piece.erase(0, 2), '-', '_');
            if (at == 0 || text[at - 1] != '\'') piece.insert(0, "`").append("`");
        }
        result += piece;
        at += length;
    }
    return result;
}

std::string for_frames(const std::string& message) {
    const std::string text = with_phrases(message, frame_phrases);
    std::string kept;
    for (std::size_t at = 0; at < text.size();) {
        const std::size_t end = std::min(text.find("; ", at + 1), text.size());
        const std::string_view clause = std::string_view(text).substr(at, end - at);
        if (at == 0 || !has_flag(clause)) kept += clause;
        at = end;
    }
    return for_jobs(kept);
}

}  // namespace daub::c

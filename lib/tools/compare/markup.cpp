#include "tools/compare/markup.h"

#include <algorithm>

#include "core/embedded.h"
#include "core/suggest.h"

namespace daub {

namespace {

/// Of the UTF-8 character that starts the text; 0 if it is malformed or XML forbids it.
std::size_t character_length(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text[0]);
    if (lead < 0x80) return lead >= ' ' || lead == '\n' || lead == '\t' ? 1 : 0;
    const std::size_t length = 2 + (lead >= 0xe0 ? 1 : 0) + (lead >= 0xf0 ? 1 : 0);
    if (lead < 0xc2 || lead > 0xf4 || text.size() < length) return 0;
    std::uint32_t code = lead & (0x7fU >> length);
    for (const char byte : text.substr(1, length - 1)) {
        if ((byte & 0xc0) != 0x80) return 0;
        code = code << 6 | (byte & 0x3fU);
    }
    const bool overlong = code < (length == 4 ? 0x10000U : 0x800U) && length > 2;
    return overlong || code > 0x10ffff || (code >= 0xd800 && code < 0xe000) || (code | 1) == 0xffff ? 0 : length;
}

}  // namespace

std::string escape_markup(std::string_view text) {
    std::string escaped;
    while (!text.empty()) {
        const std::size_t length = character_length(text);
        if (length == 0) {
            escaped += "\xef\xbf\xbd";
        } else if (std::string_view("<>&\"'\n\t").find(text[0]) != std::string_view::npos) {
            escaped += fmt::format("&#{};", static_cast<int>(text[0]));
        } else {
            escaped += text.substr(0, length);
        }
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return escaped;
}

std::string base64(std::string_view bytes) {
    constexpr std::string_view letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text;
    for (std::size_t at = 0; at < bytes.size(); at += 3) {
        std::uint32_t group = 0;
        for (std::size_t i = at; i < at + 3; ++i)
            group = group << 8 | (i < bytes.size() ? static_cast<unsigned char>(bytes[i]) : 0U);
        for (std::size_t i = 0; i < 4; ++i) text += at + i <= bytes.size() ? letters[group >> (18 - 6 * i) & 63] : '=';
    }
    return text;
}

std::string filled_page(std::string_view name, std::string_view mark, std::string_view content) {
    std::string page(embedded_config(name));
    return page.replace(page.find(mark), mark.size(), content);
}

std::string junit_report(const std::vector<ClipVerdict>& clips) {
    std::string cases;
    for (const ClipVerdict& clip : clips) {
        std::vector<std::string> lines = clip.describe();
        if (!clip.accept_command.empty()) lines.push_back("to accept it: " + clip.accept_command);
        const std::string text = escape_markup(join(lines, "\n"));
        std::string content;
        if (!clip.passes()) {
            content = fmt::format(R"(<failure message="{}">{}</failure>)", escape_markup(lines.front()), text);
        } else if (!clip.accepted.empty() || !clip.ignored.empty()) {
            content = fmt::format("<system-out>{}</system-out>", text);
        }
        cases += fmt::format(R"(    <testcase classname="daub.compare" name="{}">{}</testcase>)"
                             "\n",
                             escape_markup(clip.name), content);
    }
    return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="{0}" failures="{1}">
  <testsuite name="daub compare" tests="{0}" failures="{1}" errors="0">
{2}  </testsuite>
</testsuites>
)",
                       clips.size(), std::ssize(clips) - std::ranges::count_if(clips, &ClipVerdict::passes), cases);
}

}  // namespace daub

#include "tools/compare/html_report.h"

#include <algorithm>

#include "core/suggest.h"
#include "tools/compare/markup.h"

namespace daub {
namespace {

constexpr int most_rows = 200;

std::string figure(const ClipVerdict& clip, const Evidence& evidence) {
    const auto image = [](std::string_view role, const std::string& png) {
        return png.empty()
                   ? ""
                   : fmt::format(R"(<img class="{0}" alt="{0}" src="data:image/png;base64,{1}">)", role, base64(png));
    };
    std::string switches;
    if (!evidence.heat_map.empty()) switches += R"(<label><input type="checkbox" value="heated"> Heat map</label>)";
    if (!evidence.ignored.empty()) {
        switches += R"(<label><input type="checkbox" value="marked" checked> What was ignored: )"
                    R"(<span class="area">areas</span> and <span class="edge">anti-aliasing</span></label>)";
    }
    return fmt::format(
        R"(<figure><div class="sides"><p>{}</p><p>{}</p></div><div class="scroller"><div class="stack">{}{}{}{}</div></div>
<input type="range" min="0" max="100" step="0.1" value="50" aria-label="Where the first picture gives way to the second">
{}<label><input type="checkbox" value="zoomed"> Zoom</label>{}</figure>)",
        escape_markup(clip.first), escape_markup(clip.second), image("second", evidence.second),
        image("first", evidence.first), image("heat", evidence.heat_map), image("ignored", evidence.ignored), switches,
        evidence.stops < 0 ? fmt::format("Both are shown {} stops darker.", -evidence.stops) : "");
}

std::string frame_table(const ClipVerdict& clip) {
    const auto cell = [](std::optional<double> value) {
        return value ? fmt::format("<td>{:.4g}</td>", *value) : "<td></td>";
    };
    std::string rows;
    int count = 0;
    for (const FrameVerdict& frame : clip.frames) {
        if (frame.is_equal() || ++count > most_rows) continue;
        const auto& m = frame.measures;
        rows += fmt::format(
            "<tr><td>{}</td>{}<td>{}</td></tr>\n", frame.frame,
            m ? cell(m->max_difference) + cell(100 * m->share) + cell(m->psnr) + cell(m->ssim) + cell(m->flip)
              : R"(<td colspan="5"></td>)",
            escape_markup(frame.failure));
    }
    if (count == 0) return "";
    return fmt::format(
        "<details><summary>Frames that differ: {}{}</summary><table><tr><th>Frame</th><th>Largest "
        "difference</th><th>Pixels, %</th>"
        "<th>PSNR, dB</th><th>SSIM</th><th>Mean FLIP</th><th>Failure</th></tr>\n{}</table></details>",
        count, count > most_rows ? fmt::format(" (the first {} are listed)", most_rows) : "", rows);
}

/// In the order of the page.
constexpr std::array<std::string_view, 3> statuses{"failed", "accepted", "passed"};

std::string_view status_of(const ClipVerdict& clip) {
    if (!clip.passes()) return "failed";
    return clip.accepted.empty() ? "passed" : "accepted";
}

std::string section(const ClipVerdict& clip) {
    std::vector<std::string> lines = clip.describe();
    const std::string verdict = lines.front();
    lines.erase(lines.begin());
    if (!clip.passes() && clip.worst && clip.frames[*clip.worst].measures && !clip.evidence)
        lines.emplace_back("The page has no room for more pictures; --heat-maps writes one for every frame.");
    const std::string command =
        clip.accept_command.empty()
            ? ""
            : fmt::format(R"(<p class="accept">To accept it: <code>{}</code> <button type="button">Copy</button></p>)",
                          escape_markup(clip.accept_command));
    return fmt::format(R"(<details class="test"{0}><summary><span class="{1}">{1}</span> <b>{2}</b> {3}</summary>)"
                       "<p>{4}</p>{5}{6}{7}</details>\n",
                       clip.passes() ? "" : " open", status_of(clip), escape_markup(clip.name), escape_markup(verdict),
                       escape_markup(join(lines, "\n")), command, clip.evidence ? figure(clip, *clip.evidence) : "",
                       frame_table(clip));
}

}  // namespace

std::string html_report(const std::vector<ClipVerdict>& clips) {
    const auto accepted = std::ranges::count(clips, "accepted", status_of);
    std::string body = fmt::format("<h1>{} of {} failed{}</h1>\n", std::ranges::count(clips, "failed", status_of),
                                   clips.size(), accepted > 0 ? fmt::format(", {} accepted", accepted) : "");
    body += R"(<input type="search" placeholder="Filter by name" aria-label="Filter the tests by name">)";
    for (const std::string_view status : statuses) {
        for (const ClipVerdict& clip : clips) {
            if (status_of(clip) == status) body += section(clip);
        }
    }
    return filled_page("report/comparison.html", "<!-- verdicts -->", body);
}

}  // namespace daub

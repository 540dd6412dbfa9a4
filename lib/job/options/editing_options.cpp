#include "job/options/editing_options.h"

#include "core/clock_time.h"
#include "core/numbers.h"
#include "core/suggest.h"
#include "io/protection.h"
#include "job/options/fields.h"

namespace daub {
namespace {

using namespace fields;

Access crop_access() {
    const auto take = [](RunRequest& request, const std::string& given) {
        Framing& framing = request.job.source.framing;
        framing.crops_bars = given == "auto";
        try {
            framing.crop = parse_rectangle(given);
        } catch (const Error&) {
            framing.crop.reset();
        }
        if (!framing.crop && !framing.crops_bars)
            fail(Fault::usage,
                 "'{}' is no rectangle; write X,Y,W,H in whole pixels from the top left, or auto to cut off black bars",
                 given);
    };
    const auto show = [](const RunRequest& request) {
        const Framing& framing = request.job.source.framing;
        if (!framing.crop) return framing.crops_bars ? Json("auto") : Json();
        return Json(fmt::format("{},{},{},{}", framing.crop->x, framing.crop->y, framing.crop->size.width,
                                framing.crop->size.height));
    };
    return {.take = take, .show = show};
}

double parse_aspect(std::string given) {
    constexpr double most_uneven = 100;
    const std::string typed = given;
    std::ranges::replace(given, ':', ',');
    const auto sides = typed.find(',') == std::string::npos ? parse_numbers(given) : std::nullopt;
    const double aspect =
        !sides || sides->empty() || sides->size() > 2 ? 0 : sides->front() / (sides->size() == 2 ? sides->back() : 1);
    if (!(aspect >= 1 / most_uneven && aspect <= most_uneven) || sides->front() < 0)
        fail(Fault::usage, "'{}' is no shape; write WIDTH:HEIGHT, such as 9:16, 1:1 or 2.39:1", typed);
    return aspect;
}

/// `1.5-3,7-9`. A range that has no end lasts to the clip's.
std::vector<StyleUse::Range> parse_ranges(const std::string& given) {
    std::vector<StyleUse::Range> ranges;
    for (const std::string& item : split_list(not_empty(given))) {
        const std::size_t dash = item.find('-');
        if (dash == std::string::npos)
            fail(Fault::usage, "'{}' is not a range of time; write them like 1.5-3,7-9 or 12:06-12:08", item);
        const std::string end = item.substr(dash + 1);
        ranges.push_back(
            {parse_clock_time(item.substr(0, dash)), end.empty() ? StyleUse::for_ever : parse_clock_time(end)});
        if (ranges.back().end <= ranges.back().start)
            fail(Fault::usage, "'{}' does not end after it starts; check the times", item);
    }
    return ranges;
}

std::string ranges_text(const StyleUse& use) {
    std::vector<std::string> items;
    items.reserve(use.during.size());
    for (const auto& [start, end] : use.during)
        items.push_back(end == StyleUse::for_ever ? fmt::format("{}-", start) : fmt::format("{}-{}", start, end));
    return join(items, ",");
}

/// For an option that belongs to the `-s` before it. It shows a text for each style, or null if none has it.
Access of_last_style(const std::function<void(StyleUse&, const std::string&)>& set,
                     const std::function<std::string(const StyleUse&)>& text) {
    const auto take = [set](RunRequest& request, const std::string& given) {
        ProgramOptions& program = request.program;
        if (program.styles.empty()) fail(Fault::usage, "belongs to the style before it; put it after a -s");
        program.uses.resize(program.styles.size());
        set(program.uses.back(), not_empty(given));
    };
    const auto show = [text](const RunRequest& request) {
        std::vector<std::string> texts(request.program.styles.size());
        std::ranges::transform(request.program.uses, texts.begin(), text);
        return std::ranges::all_of(texts, &std::string::empty) ? Json() : Json(texts);
    };
    return {.take = take, .show = show, .repeats = true, .is_in_order = true};
}

Access text_of_last_style(std::string StyleUse::* field) {
    return of_last_style([field](StyleUse& use, const std::string& given) { use.*field = given; },
                         [field](const StyleUse& use) { return use.*field; });
}

}  // namespace

OptionGroup framing_options() {
    const auto unless_zero = [](double aspect) { return aspect > 0 ? Json(aspect) : Json(); };
    return {Topic::framing,
            "Framing, before --size and the style",
            {{.names = "--crop",
              .value = "X,Y,W,H|auto",
              .help = "Keep only this rectangle of the upright input; auto cuts off its black bars",
              .access = crop_access()},
             {.names = "--aspect",
              .value = "W:H",
              .help = "Keep the largest window of this shape, such as 9:16, in the middle of the picture",
              .access = parsed(DAUB_FIELD(job.source.framing.aspect), parse_aspect, unless_zero)},
             {.names = "--follow",
              .help = "Let the window of --aspect glide after the --matte",
              .access = flag(DAUB_FIELD(job.source.framing.follows))}}};
}

OptionGroup timeline_options() {
    const auto parse_wipe = [](const std::string& given) { return given.empty() ? ".5" : given; };
    return {
        Topic::timeline,
        "Timeline (all but --wipe belong to the -s before them)",
        {{.names = "--only",
          .value = "MATTE",
          .help = "Keep the style to the matte of this name, or with 'matte' to all of them",
          .access = text_of_last_style(&StyleUse::only)},
         {.names = "--except",
          .value = "MATTE",
          .help = "Keep the style off the matte of this name, or with 'matte' off all of them",
          .access = text_of_last_style(&StyleUse::except)},
         {.names = "--during",
          .value = "RANGES",
          .help = "Show the style only at these times of the input, such as 1.5-3,7-9 or 12:06-12:08",
          .access = of_last_style(
              [](StyleUse& use, const std::string& given) {
                  if (!use.during.empty())
                      fail(Fault::usage, "is given twice for one style; list the ranges, as in 1-2,3-4");
                  use.during = parse_ranges(given);
              },
              ranges_text)},
         {.names = "--fade",
          .value = "SECONDS",
          .help = "Ease the style in and out for this long, inside each range of --during",
          .access = of_last_style([](StyleUse& use, const std::string& given) { use.fade = parse_clock_time(given); },
                                  [](const StyleUse& use) { return use.fade > 0 ? fmt::format("{}", use.fade) : ""; })},
         {.names = "--strength",
          .value = "X",
          .help = "Blend the style with the picture before it, from 0 to 1; an expression such as $beat will do",
          .access = text_of_last_style(&StyleUse::strength)},
         {.names = "--wipe",
          .value = "[X]",
          .help = "Show the input to the left of a line at this share of the width, such as $clipTime/4 (default: .5)",
          .access = parsed(DAUB_FIELD(program.wipe), parse_wipe, unless_empty)}}};
}

}  // namespace daub

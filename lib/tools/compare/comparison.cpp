#include "tools/compare/comparison.h"

#include <algorithm>
#include <deque>
#include <filesystem>
#include <future>

#include "io/file_bytes.h"
#include "io/file_types.h"
#include "io/image/image_writer.h"
#include "io/path_pattern.h"

namespace daub {

namespace {

namespace fs = std::filesystem;

std::string png_bytes(const Picture& picture) {
    const auto bytes =
        ImageWriter("a.png", {.size = picture.size, .format = picture.format}, picture.size, {}).encode(picture, {});
    return {bytes.begin(), bytes.end()};
}

/// Failing is worse than passing, and what cannot be measured is worst of all.
auto badness(const FrameVerdict& verdict) {
    const Measures measures = verdict.measures.value_or(Measures{});
    return std::tuple(!verdict.failure.empty(), !verdict.measures, -measures.psnr,
                      measures.ignored_differences + measures.antialiased_pixels);
}

/// Lists the frames that only one side has, as runs.
class Unpaired {
public:
    void add(std::int64_t number) {
        if (spans_.empty() || spans_.back().last != number - 1) spans_.push_back({number, number, 1});
        spans_.back().last = number;
        ++count;
    }
    [[nodiscard]] std::string text(const std::string& holder) const {
        constexpr std::ptrdiff_t most_named = 10;
        if (count == 0) return "";
        const auto named = FrameRange::of({spans_.begin(), spans_.begin() + std::min(std::ssize(spans_), most_named)});
        return fmt::format("; only {} has frame{} {}{}", holder, count == 1 ? "" : "s", to_string(named),
                           std::ssize(spans_) > most_named ? " and more" : "");
    }

    std::size_t count = 0;

private:
    std::vector<FrameRange::Span> spans_;
};

class ClipComparison {
public:
    ClipComparison(ClipVerdict verdict, const CompareOptions& options)
        : verdict_(std::move(verdict)),
          options_(options),
          differ_(options.thresholds, options.measures_all, options.threads, options.ignored) {
        for (const IgnoredArea& area : options.ignored.areas) verdict_.ignored.push_back(area.text);
        if (options.ignored.antialiasing) verdict_.ignored.emplace_back("anti-aliasing");
    }

    ClipVerdict run(const std::string& second_input) {
        const auto first = open_feed(verdict_.first, options_.frames, options_.threads);
        const auto second = open_feed(second_input, options_.frames, options_.threads);
        const bool by_number = first->is_numbered() && second->is_numbered();
        Unpaired only_first;
        Unpaired only_second;
        auto a = first->next();
        auto b = second->next();
        while (a || b) {
            const bool takes_a = a && (!b || !by_number || a->number <= b->number);
            const bool takes_b = b && (!a || !by_number || b->number <= a->number);
            if (takes_a && takes_b)
                start(first->is_numbered() || !second->is_numbered() ? a->number : b->number, *a, *b);
            if (takes_a && !takes_b) only_first.add(a->number);
            if (takes_b && !takes_a) only_second.add(b->number);
            if (takes_a) a = first->next();
            if (takes_b) b = second->next();
        }
        finish_until(0);
        const std::size_t paired = verdict_.frames.size();
        if (only_first.count + only_second.count > 0) {
            verdict_.failure =
                fmt::format("they have {} and {} frames{}{}", paired + only_first.count, paired + only_second.count,
                            only_first.text(verdict_.first), only_second.text(verdict_.second));
        } else if (paired == 0) {
            fail(Fault::input, "{}: --frames names none of its frames", verdict_.first);
        }
        for (const std::string& area : differ_.idle_areas())
            verdict_.notes.push_back(fmt::format("--ignore {} covers no pixel of the picture", area));
        illustrate_worst();
        return std::move(verdict_);
    }

private:
    struct Loading {
        std::int64_t number;
        std::future<Specimen> a;
        std::future<Specimen> b;
    };

    void start(std::int64_t number, const Feed::Entry& a, const Feed::Entry& b) {
        constexpr int most_pairs_loading = 4;
        const auto load = [](const Feed::Entry& entry) {
            return std::async(entry.file.empty() ? std::launch::deferred : std::launch::async, entry.load);
        };
        loading_.push_back({number, load(a), load(b)});
        finish_until(std::min(options_.threads - 1, most_pairs_loading));
    }

    void finish_until(std::size_t left) {
        for (; loading_.size() > left; loading_.pop_front()) {
            std::pair pair{loading_.front().a.get(), loading_.front().b.get()};
            const FrameVerdict& frame =
                verdict_.frames.emplace_back(differ_.compare(loading_.front().number, pair.first, pair.second));
            if (frame.is_equal() && !frame.has_ignored_differences()) continue;
            if (!frame.is_equal() && frame.measures && !options_.heat_maps.empty())
                write_heat_map(frame.frame, differ_.heat_map(pair.first, pair.second));
            if (verdict_.worst && badness(frame) <= badness(verdict_.frames[*verdict_.worst])) continue;
            verdict_.worst = verdict_.frames.size() - 1;
            worst_pair_ = std::move(pair);
        }
    }

    void write_heat_map(std::int64_t number, const Picture& map) const {
        std::error_code ignored;
        fs::create_directories(options_.heat_maps, ignored);
        const std::string name = options_.heat_name.empty() ? plain_file_name(verdict_.name) : options_.heat_name;
        write_file_bytes(fs::path(options_.heat_maps) / fmt::format("{}.heat.{:04}.png", name, number), png_bytes(map),
                         options_.overwrite);
    }

    void illustrate_worst() {
        const auto& [a, b] = worst_pair_;
        if (!verdict_.worst || a.hash || b.hash) return;
        FrameVerdict& worst = verdict_.frames[*verdict_.worst];
        const bool keeps_pictures = options_.keeps_pictures && (options_.illustrates_passes || !verdict_.passes());
        if (worst.measures && worst.measures->flip && !keeps_pictures) return;
        differ_.compare(worst.frame, a, b);
        const bool has_errors = worst.measures && !worst.is_equal();
        if (worst.measures && has_errors) differ_.add_perception(a, b, *worst.measures);
        if (!keeps_pictures) return;
        verdict_.evidence = {
            .first = png_bytes(differ_.show(a)),
            .second = png_bytes(differ_.show(b)),
            .heat_map = has_errors ? png_bytes(differ_.heat_map(a, b)) : "",
            .ignored = worst.measures && options_.ignored.any() ? png_bytes(differ_.ignored_map()) : "",
            .stops = differ_.shown_stops()};
    }

    ClipVerdict verdict_;
    const CompareOptions& options_;
    Differ differ_;
    std::deque<Loading> loading_;
    std::pair<Specimen, Specimen> worst_pair_;
};

}  // namespace

std::string plain_file_name(std::string name) {
    std::ranges::replace_if(
        name, [](char letter) { return std::string_view("#%@$/").find(letter) != std::string_view::npos; }, '_');
    return name;
}

std::string clip_stem(const std::string& input) {
    const auto pattern = PathPattern::parse(input);
    if (!pattern)
        return input == "-" ? "stdin"
                            : (input.ends_with('/') ? fs::path(input).parent_path() : fs::path(input)).stem().string();
    const std::string zero = fs::path(pattern->path(0)).filename().string();
    std::string stem(zero.begin(), std::ranges::mismatch(zero, fs::path(pattern->path(-1)).filename().string()).in1);
    stem.erase(stem.find_last_not_of("._- ") + 1);
    return stem.empty() ? "frames" : stem;
}

ClipVerdict compare_clips(const std::string& name, const std::string& first, const std::string& second,
                          const CompareOptions& options, const std::string& second_name) {
    return ClipComparison({name, first, second_name.empty() ? second : second_name}, options).run(second);
}

}  // namespace daub

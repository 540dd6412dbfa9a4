#include <algorithm>
#include <filesystem>
#include <set>

#include "io/catalog.h"
#include "io/file_types.h"
#include "io/input.h"
#include "tools/compare/accept.h"
#include "tools/compare/comparison.h"
#include "tools/compare/feed.h"
#include "tools/compare/picture_budget.h"
#include "tools/compare/rules.h"

namespace daub {
namespace {

namespace fs = std::filesystem;

/// The media and hash lists, by their path within the folder.
std::set<std::string> files_under(const std::string& folder) {
    std::set<std::string> files;
    std::error_code problem;
    for (fs::recursive_directory_iterator entry(folder, problem); !problem && entry != end(entry);
         entry.increment(problem)) {
        const std::string name = entry->path().filename().string();
        std::error_code ignored;
        if (name.starts_with('.')) {
            entry.disable_recursion_pending();
        } else if (entry->is_regular_file(ignored) &&
                   (has_image_extension(name) || has_video_extension(name) || extension_of(name) == "hashes" ||
                    starts_as_hash_list(entry->path().string()))) {
            files.insert(entry->path().lexically_relative(folder).string());
        }
    }
    if (problem) fail(Fault::input, "{}: cannot be listed: {}; check the path", folder, problem.message());
    return files;
}

/// Puts a pattern in place of the files of each sequence that both folders have some of.
void group_sequences(const fs::path& first, const fs::path& second, std::set<std::string>& names) {
    std::set<fs::path> subfolders;
    for (const std::string& name : names) {
        if (has_image_extension(name) && fs::exists(first / name)) subfolders.insert(fs::path(name).parent_path());
    }
    for (const fs::path& subfolder : subfolders) {
        for (const Clip& clip : list_clips((first / subfolder).string())) {
            const std::string name = (subfolder / fs::path(clip.input).filename()).string();
            if (clip.kind != MediaKind::sequence) continue;
            const auto theirs = resolve_input((second / name).string());
            if (theirs->frames.empty()) continue;
            for (const auto& sequence : {resolve_input(clip.input), theirs}) {
                for (const std::string& path : sequence->files)
                    names.erase((subfolder / fs::path(path).filename()).string());
            }
            names.insert(name);
        }
    }
}

void accept_if_asked(ClipVerdict& verdict, const CompareOptions& options) {
    const auto fits = [&](const std::string& glob) { return matches_any(glob, verdict.names()); };
    if (!verdict.passes() && std::ranges::any_of(options.accept, fits)) accept_second(verdict, options);
}

bool is_there(const std::string& path) {
    std::error_code ignored;
    return fs::exists(path, ignored) || !resolve_input(path)->files.empty();
}

/// Compares each pair, of which only the names and sides are filled in. One that is bad fails alone.
std::vector<ClipVerdict> compare_pairs(std::vector<ClipVerdict> pairs, const std::string& first,
                                       const std::string& second, const CompareOptions& options) {
    std::set<std::string> heat_names;
    PictureBudget budget;
    for (ClipVerdict& pair : pairs) {
        CompareOptions own = budget.limit(with_rules(options, pair.names()));
        if (is_there(pair.first) && is_there(pair.second)) {
            own.heat_name = plain_file_name(pair.name);
            while (!heat_names.insert(own.heat_name).second) own.heat_name += "_";
            try {
                pair = compare_clips(pair.name, pair.first, pair.second, own);
            } catch (const Error& error) {
                if (error.fault() != Fault::input) throw;
                pair.failure = error.what();
            }
        } else {
            pair.failure = "it is missing from " + (is_there(pair.first) ? second : first);
        }
        budget.count(pair);
    }
    // Only now, so that an error which ends the comparison leaves the goldens as they were.
    for (ClipVerdict& pair : pairs) accept_if_asked(pair, options);
    return pairs;
}

std::vector<ClipVerdict> pair_folders(const fs::path& first, const fs::path& second, bool each_file) {
    std::set<std::string> names = files_under(first.string());
    names.merge(files_under(second.string()));
    if (names.empty())
        fail(Fault::input, "{} and {} hold no image, video or hash list; check the paths", first.string(),
             second.string());
    if (!each_file) group_sequences(first, second, names);
    std::vector<ClipVerdict> pairs;
    pairs.reserve(names.size());
    for (const std::string& name : names) pairs.push_back({name, (first / name).string(), (second / name).string()});
    return pairs;
}

std::vector<ClipVerdict> pair_frames(const Input& first, const Input& second, const FrameRange& frames) {
    std::set<std::int64_t> numbers;
    for (const Input* side : {&first, &second}) {
        for (const auto& [number, path] : side->frames) {
            if (frames.contains(number)) numbers.insert(number);
        }
    }
    second.check();
    if (numbers.empty()) fail(Fault::input, "{}: --frames names none of its frames", second.name);
    std::vector<ClipVerdict> pairs;
    for (const std::int64_t number : numbers) {
        const auto file = [&](const Input& side) {
            return side.frames.contains(number) || !side.pattern ? side.frames.at(number) : side.pattern->path(number);
        };
        pairs.push_back({fs::path(file(second)).filename().string(), file(first), file(second)});
    }
    return pairs;
}

}  // namespace

std::vector<ClipVerdict> compare(const std::string& first, const std::string& second, const CompareOptions& options) {
    std::error_code ignored;
    if (fs::is_directory(first, ignored) && fs::is_directory(second, ignored))
        return compare_pairs(pair_folders(first, second, options.each_file), first, second, options);
    if (first == "-" && second == "-") fail(Fault::usage, "standard input can be only one side; name a file");
    if (options.each_file) {
        const auto a = resolve_input(first);
        const auto b = resolve_input(second);
        if (a->pattern && b->pattern) return compare_pairs(pair_frames(*a, *b, options.frames), first, second, options);
        if (a->pattern || b->pattern)
            fail(Fault::usage, "--each-file needs images on both sides, and only {} is a sequence; leave it out",
                 a->pattern ? first : second);
    }
    const std::string name = fs::is_directory(second, ignored) ? second : fs::path(second).filename().string();
    ClipVerdict verdict = compare_clips(name, first, second, with_rules(options, {name, first, second}));
    verdict.aliases = {first, second};
    accept_if_asked(verdict, options);
    return {verdict};
}

}  // namespace daub

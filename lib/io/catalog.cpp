#include "io/catalog.h"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>
#include <set>

#include "core/suggest.h"
#include "io/dash/manifest.h"
#include "io/file_types.h"
#include "io/image/image_reader.h"
#include "io/input.h"
#include "io/path_pattern.h"
#include "io/subfolders.h"

namespace daub {
namespace fs = std::filesystem;
namespace {

/// The text before a frame number, and the text after it.
using Affixes = std::pair<std::string, std::string>;

struct Group {
    std::vector<std::string> names;
    std::size_t width = std::string::npos;  ///< of the shortest number
};

void add_image(std::map<Affixes, Group>& groups, const std::string& name) {
    constexpr const char* digits = "0123456789";
    const std::size_t dot = name.rfind('.');
    const std::size_t last = name.find_last_of(digits, dot);
    if (last == std::string::npos) {
        groups[{name, ""}].names.push_back(name);
        return;
    }
    const std::size_t first = name.find_last_not_of(digits, last) + 1;
    Group& group = groups[{name.substr(0, first), name.substr(last + 1, dot - last) + extension_of(name)}];
    group.names.push_back(name);
    group.width = std::min(group.width, last + 1 - first);
}

/// A hyphen before the number is a minus sign if it follows a separator, or if the same name goes on from 0 without it.
void merge_negative_numbers(std::map<Affixes, Group>& groups) {
    for (auto group = groups.begin(); group != groups.end();) {
        const auto& [prefix, suffix] = group->first;
        const Affixes unsigned_key{prefix.substr(0, prefix.size() - 1), suffix};
        const std::string& stem = unsigned_key.first;
        const bool is_sign = prefix.ends_with('-') && (stem.empty() || stem.ends_with('.') || stem.ends_with('_') ||
                                                       groups.contains(unsigned_key));
        if (!is_sign) {
            ++group;
            continue;
        }
        Group& whole = groups[unsigned_key];
        whole.names.insert(whole.names.end(), group->second.names.begin(), group->second.names.end());
        whole.width = std::min(whole.width, group->second.width + 1);
        group = groups.erase(group);
    }
}

void add_clips(std::vector<Clip>& clips, const fs::path& folder, const Affixes& affixes, const Group& group) {
    const std::string text = (folder / fmt::format("{}%0{}d{}", affixes.first, group.width, affixes.second)).string();
    const auto pattern = PathPattern::parse(text);
    const auto fits = [&](const std::string& name) { return pattern && pattern->match(name); };
    if (group.names.size() > 1 && std::ranges::all_of(group.names, fits)) {
        clips.push_back({text, MediaKind::sequence});
        return;
    }
    for (const std::string& name : group.names) clips.push_back({(folder / name).string(), MediaKind::image});
}

/// `shot.0001.exr` or `0001.exr`. Two digits are too few: a time of day ends in those.
bool is_named_like_a_render(const std::string& path) {
    const std::string stem = fs::path(path).stem().string();
    const std::string number = stem.substr(stem.rfind('.') + 1);
    return number.size() >= 3 && number.size() <= 6 && number.find_first_not_of("0123456789") == std::string::npos;
}

/// A JPEG's header reads even when the rest is gone. Phones append data to whole ones, so this is only a suspicion.
bool may_be_cut_jpeg(const std::string& path) {
    if (image_format_of(path) != "jpeg") return false;
    std::ifstream file(path, std::ios::binary);
    file.seekg(-2, std::ios::end);
    return file.get() != 0xFF || file.get() != 0xD9;
}

/// Why numbered images do not look like the frames of one shot; empty if they do.
std::string sign_of_stills(const std::map<std::int64_t, std::string>& files, const SourceOptions& options) {
    if (files.empty() || is_named_like_a_render(files.rbegin()->second)) return "";
    if (files.rbegin()->first - files.begin()->first >= std::ssize(files)) return "the numbers have gaps";
    try {
        ImageReader reader(options.layer);
        const Size size = reader.read_size(files.begin()->second);
        const auto fits = [&](const auto& file) { return reader.read_size(file.second) == size; };
        if (!std::ranges::all_of(files, fits)) return "the sizes differ";
        for (const auto& [number, path] : files) {
            if (may_be_cut_jpeg(path)) reader.read(path);
        }
        return "";
    } catch (const Error&) {
        return "not all can be read";
    }
}

/// Unlike `find_files`, this has both of `a1.png` and `a01.png`.
std::vector<std::string> every_match(const PathPattern& pattern) {
    std::vector<std::string> files;
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(pattern.folder(), ignored)) {
        if (pattern.match(entry.path().filename().string()) && entry.is_regular_file(ignored)) {
            files.push_back(entry.path().string());
        }
    }
    return files;
}

/// The names of the files that belong to the folder's DASH recordings.
std::set<std::string> chunks_in(const std::string& folder) {
    std::set<std::string> names;
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(folder, ignored)) {
        if (!dash::is_manifest(entry.path()) || !entry.is_regular_file(ignored)) continue;
        const auto recording = resolve_input(entry.path());
        for (const fs::path file : recording->files) {
            if (file != entry.path() && file.parent_path() == entry.path().parent_path()) names.insert(file.filename());
        }
    }
    return names;
}

void tell_passed_over(const std::string& folder, bool with_subfolders, const Notify& notify) {
    constexpr std::size_t most_named = 5;
    const std::set<std::string> chunks = chunks_in(folder);
    std::vector<std::string> names;
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(folder, ignored)) {
        const std::string name = entry.path().filename().string();
        const bool is_clip = entry.is_regular_file(ignored) && (has_video_extension(name) || has_image_extension(name));
        if (entry.is_directory(ignored) && !with_subfolders) continue;
        if (!is_clip && !name.starts_with('.') && !chunks.contains(name))
            names.push_back(entry.is_directory(ignored) ? name + "/" : name);
    }
    if (names.empty()) return;
    std::ranges::sort(names);
    const std::string rest = names.size() > most_named ? fmt::format(" and {} more", names.size() - most_named) : "";
    names.resize(std::min(names.size(), most_named));
    notify(fmt::format("{}: passed over {}{}; {}unknown extensions are read only when named as inputs", folder,
                       join(names), rest, with_subfolders ? "subfolders need --recursive, and " : ""));
}

/// May be none.
std::vector<Clip> clips_in(const std::string& folder, bool each_file) {
    std::vector<Clip> clips;
    std::map<Affixes, Group> groups;
    const std::set<std::string> chunks = chunks_in(folder);
    std::error_code problem;
    for (const auto& entry : fs::directory_iterator(folder, problem)) {
        const std::string name = entry.path().filename().string();
        std::error_code ignored;
        if (name.starts_with('.') || chunks.contains(name) || !entry.is_regular_file(ignored)) continue;
        if (has_video_extension(name)) clips.push_back({entry.path().string(), MediaKind::video});
        if (has_image_extension(name) && each_file) clips.push_back({entry.path().string(), MediaKind::image});
        if (has_image_extension(name) && !each_file) add_image(groups, name);
    }
    if (problem) fail(Fault::input, "{}: cannot be listed: {}; check the path", folder, problem.message());
    merge_negative_numbers(groups);
    for (const auto& [affixes, group] : groups) add_clips(clips, folder, affixes, group);
    std::ranges::sort(clips, {}, &Clip::input);
    return clips;
}

std::vector<Clip> unless_none(std::vector<Clip> clips, const std::string& folder) {
    if (clips.empty()) {
        fail(Fault::input,
             "{}: the folder holds no video or image; name one of its subfolders, or add --recursive to daub run",
             folder);
    }
    return clips;
}

std::vector<Clip> with_stills_apart(std::vector<Clip> listed, const SourceOptions& options, const Notify& notify) {
    if (!options.frames.is_all() || options.missing != MissingFrames::error) return listed;
    std::vector<Clip> clips;
    for (const Clip& clip : listed) {
        const auto pattern = clip.kind == MediaKind::sequence ? PathPattern::parse(clip.input) : std::nullopt;
        if (!pattern) {
            clips.push_back(clip);
            continue;
        }
        const auto frames = pattern->find_files();
        const std::vector<std::string> files = every_match(*pattern);
        const std::string sign = files.size() > frames.size() ? "numbers repeat" : sign_of_stills(frames, options);
        if (sign.empty()) {
            clips.push_back(clip);
            continue;
        }
        notify(fmt::format("{}: {}, so these are taken as separate images; name the pattern to read a sequence",
                           clip.input, sign));
        for (const std::string& path : files) clips.push_back({path, MediaKind::image});
    }
    std::ranges::sort(clips, {}, &Clip::input);
    clips.erase(std::ranges::unique(clips).begin(), clips.end());
    return clips;
}

}  // namespace

std::vector<Clip> list_clips(const std::string& folder) { return unless_none(clips_in(folder, false), folder); }

std::vector<Clip> list_captures(const std::string& folder, const SourceOptions& options, const Notify& notify,
                                const FolderSearch& search) {
    if (!search.recursive) {
        std::vector<Clip> listed = unless_none(clips_in(folder, search.each_file), folder);
        tell_passed_over(folder, true, notify);
        return with_stills_apart(std::move(listed), options, notify);
    }
    std::vector<Clip> clips;
    for (const fs::path& subfolder : list_subfolders(folder, search.avoided, notify)) {
        const std::string path = subfolder.empty() ? folder : (folder / subfolder).string();
        for (Clip& clip : with_stills_apart(clips_in(path, search.each_file), options, notify)) {
            clip.subfolder = subfolder.string();
            clips.push_back(std::move(clip));
        }
        tell_passed_over(path, false, notify);
    }
    if (clips.empty())
        fail(Fault::input, "{}: the folder and its subfolders hold no video or image; check the path", folder);
    return clips;
}

}  // namespace daub

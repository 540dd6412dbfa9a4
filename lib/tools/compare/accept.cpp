#include "tools/compare/accept.h"

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "io/file_types.h"
#include "io/input.h"
#include "io/output_file.h"

namespace daub {
namespace {

namespace fs = std::filesystem;

using NumberedFiles = std::map<std::int64_t, std::string>;

NumberedFiles files_of(const std::string& text, const FrameRange& frames) {
    const auto pattern = PathPattern::parse(text);
    auto files = pattern ? pattern->find_files() : NumberedFiles{};
    std::erase_if(files, [&](const auto& file) { return !frames.contains(file.first); });
    return files;
}

bool is_same_picture(const std::string& golden, const std::string& frame, int threads) {
    try {
        return compare_clips("", golden, frame, {.threads = threads}).passes();
    } catch (const Error&) {
        // A damaged golden is one more reason to replace it.
        return false;
    }
}

/// Block by block, since a video may be larger than memory. The old file stays until the new one is whole.
std::string copy_over(const std::string& from, const fs::path& to) {
    constexpr std::size_t block_bytes = std::size_t{1} << 20;
    std::error_code ignored;
    const bool existed = fs::exists(to, ignored);
    fs::create_directories(to.parent_path(), ignored);
    std::ifstream source(from, std::ios::binary);
    OutputFile file(to, true);
    std::string block(block_bytes, '\0');
    while (source) {
        source.read(block.data(), std::ssize(block));
        file.append({block.data(), static_cast<std::size_t>(source.gcount())});
    }
    if (!source.eof()) fail(Fault::input, "{}: cannot be read to its end; check the file", from);
    file.commit();
    return fmt::format("{} {}", existed ? "changed" : "added", to.string());
}

void remove_all(const NumberedFiles& files, std::vector<std::string>& changes) {
    for (const auto& [number, path] : files) {
        if (std::error_code problem; !fs::remove(path, problem))
            fail(Fault::output, "{}: cannot be removed: {}; remove it yourself", path, problem.message());
        changes.push_back("removed " + path);
    }
}

/// Why `result` cannot take the place of `golden`; empty if it can.
std::string obstacle(const Input& golden, const Input& result, const CompareOptions& options) {
    // A test that has crashed leaves no result, and its golden is still good.
    if (result.files.empty()) return "a golden is never deleted for want of a result; delete it yourself";
    if (golden.kind == InputKind::stream || result.kind == InputKind::stream) return "one side is a pipe";
    if (golden.pattern.has_value() != result.pattern.has_value() ||
        extension_of(golden.path) != extension_of(result.path))
        return "the two sides are different kinds of file";
    if (!result.pattern && result.files.size() > 1) return "the result is made of several files; copy them yourself";
    if (!result.pattern && result.kind != InputKind::image && !options.frames.is_all())
        return "the whole file would be replaced; leave out --frames";
    try {
        const ClipVerdict itself =
            compare_clips("", result.path, result.path, {.frames = options.frames, .threads = options.threads});
        return itself.passes() ? "" : "the result holds a NaN";
    } catch (const Error& error) {
        return error.what();
    }
}

}  // namespace

std::vector<std::string> replace_frames(const std::string& goldens, const std::string& results,
                                        const FrameRange& frames, int threads) {
    const auto pattern = PathPattern::parse(goldens);
    if (!pattern) fail(Fault::output, "{}: is a file, and not a pattern of frames; remove it", goldens);
    std::vector<std::string> changes;
    NumberedFiles old = files_of(goldens, frames);
    for (const auto& [number, frame] : files_of(results, frames)) {
        const auto golden = old.extract(number);
        if (golden && is_same_picture(golden.mapped(), frame, threads)) continue;
        changes.push_back(copy_over(frame, golden ? golden.mapped() : pattern->path(number)));
    }
    remove_all(old, changes);
    return changes;
}

std::vector<std::string> remove_frames(const std::string& pattern, const FrameRange& frames) {
    std::vector<std::string> changes;
    remove_all(files_of(pattern, frames), changes);
    return changes;
}

bool is_fault_of_ignore(const ClipVerdict& verdict) {
    return std::ranges::any_of(verdict.frames, &FrameVerdict::is_fault_of_ignore);
}

void accept_second(ClipVerdict& verdict, const CompareOptions& options) {
    const auto golden = resolve_input(verdict.first);
    const auto result = resolve_input(verdict.second);
    if (is_fault_of_ignore(verdict)) {
        verdict.notes.emplace_back("not accepted: the fault is in --ignore, and a new golden would fail as well");
        return;
    }
    if (const std::string reason = obstacle(*golden, *result, options); !reason.empty()) {
        verdict.notes.push_back("not accepted: " + reason);
        return;
    }
    verdict.accepted = result->pattern ? replace_frames(golden->path, result->path, options.frames, options.threads)
                                       : std::vector{copy_over(result->path, golden->path)};
}

}  // namespace daub

#include "io/image/frame_list.h"

#include <algorithm>
#include <atomic>
#include <future>

#include "core/impostors.h"
#include "core/suggest.h"

namespace daub {
namespace {

struct Header {
    std::int64_t number = 0;
    std::string path;
    Size size;
    std::string error;
};

void read_headers(std::vector<Header>& headers, const SourceOptions& options, ImageReader& reader) {
    std::atomic<std::size_t> next = 0;
    const auto work = [&] {
        for (std::size_t i = next++; i < headers.size(); i = next++) {
            if (options.cancelled()) throw Cancelled();
            try {
                headers[i].size = reader.read_size(headers[i].path);
            } catch (const Error& error) {
                headers[i].error = error.what();
            }
        }
    };
    std::vector<std::future<void>> workers;
    for (int i = 1; i < options.threads; ++i) workers.push_back(std::async(std::launch::async, work));
    work();
    for (auto& worker : workers) worker.get();
}

/// The most common, so that one odd frame at the start does not condemn the rest. The earliest among equals.
Size usual_size(const std::vector<Header>& headers) {
    std::map<std::pair<int, int>, int> counts;
    for (const Header& header : headers)
        counts[{header.size.width, header.size.height}] += header.error.empty() ? 1 : 0;
    return std::ranges::max(headers, {},
                            [&](const Header& header) { return counts[{header.size.width, header.size.height}]; })
        .size;
}

bool are_one_size(std::vector<Header> headers) {
    std::erase_if(headers, [](const Header& header) { return !header.error.empty(); });
    return std::ranges::adjacent_find(headers, std::not_equal_to{}, &Header::size) == headers.end();
}

/// The usual size of the whole sequence, so that what is held or skipped does not depend on the range. `known` are the
/// range's. The rest are all read only if a sample of them disagrees.
Size sequence_size(const std::map<std::int64_t, std::string>& files, std::vector<Header> known,
                   const SourceOptions& options, ImageReader& reader) {
    constexpr std::size_t sampled = 16;
    std::vector<Header> others;
    for (const auto& [number, path] : files) {
        if (!options.frames.contains(number)) others.push_back({number, path});
    }
    std::vector<Header> sample;
    const std::size_t count = std::min(sampled, others.size());
    sample.reserve(count + known.size());
    for (std::size_t index = 0; index < count; ++index) sample.push_back(others[others.size() * index / count]);
    read_headers(sample, options, reader);
    sample.insert(sample.end(), known.begin(), known.end());
    if (const Size size = usual_size(sample); size != Size{} && are_one_size(sample)) return size;
    read_headers(others, options, reader);
    known.insert(known.end(), others.begin(), others.end());
    std::ranges::sort(known, {}, &Header::number);
    return usual_size(known);
}

/// Goes from file to file, since numbers may be too far apart to count through.
std::vector<std::string> find_gaps(const std::map<std::int64_t, std::string>& files, const FrameRange& range) {
    std::vector<std::string> gaps;
    const auto note = [&](std::int64_t from, std::int64_t to) {
        const auto first = range.next_from(from);
        if (!first || *first > to) return;
        const bool alone = range.next_from(*first + 1).value_or(INT64_MAX) > to;
        gaps.push_back(alone ? fmt::format("frame {} is missing", *first)
                             : fmt::format("frames {}-{} are missing", *first, to));
    };
    const std::int64_t last = range.last().value_or(files.rbegin()->first);
    std::int64_t from = range.first().value_or(files.begin()->first);
    for (const auto& [number, path] : files) {
        note(from, std::min(number - 1, last));
        from = std::max(from, number + 1);
    }
    note(from, last);
    return gaps;
}

std::string unreadable(const std::string& path) {
    return path + (is_lfs_pointer(head_of(path)) ? " is a Git LFS pointer" : " cannot be read");
}

std::string summary(std::vector<std::string> problems) {
    constexpr std::size_t most_listed = 20;
    if (problems.size() > most_listed) {
        const std::size_t rest = problems.size() - most_listed;
        problems.resize(most_listed);
        problems.push_back(fmt::format("and {} more", rest));
    }
    return join(problems);
}

std::vector<std::int64_t> every_number(const std::string& name, const FrameRange& range, std::int64_t first,
                                       std::int64_t last) {
    constexpr std::size_t most_frames = 10'000'000;
    std::vector<std::int64_t> numbers;
    last = range.last().value_or(last);
    for (auto at = range.next_from(range.first().value_or(first)); at && *at <= last; at = range.next_from(*at + 1)) {
        if (numbers.size() == most_frames) {
            fail(Fault::input, "{}: holding would make over {} frames; use --missing skip or --frames", name,
                 most_frames);
        }
        numbers.push_back(*at);
    }
    return numbers;
}

}  // namespace

FrameList check_frames(const std::string& name, std::map<std::int64_t, std::string> files, const SourceOptions& options,
                       ImageReader& reader) {
    const std::int64_t first = files.begin()->first;
    const std::int64_t last = files.rbegin()->first;
    const bool holds = options.missing == MissingFrames::hold;
    std::vector<Header> headers;
    for (const auto& [number, path] : files) {
        if (options.frames.contains(number)) headers.push_back({number, path});
    }
    if (headers.empty() && !(holds && options.frames.next_from(first).value_or(INT64_MAX) <= last)) {
        fail(Fault::input, "{}: has files from {} to {}, and --frames names none of them", name, first, last);
    }
    read_headers(headers, options, reader);

    FrameList list{.size = options.missing == MissingFrames::error ? usual_size(headers)
                                                                   : sequence_size(files, headers, options, reader)};
    std::vector<std::string> problems = find_gaps(files, options.frames);
    for (const Header& header : headers) {
        if (header.error.empty() && header.size == list.size) {
            list.numbers.push_back(header.number);
            continue;
        }
        files.erase(header.number);
        problems.push_back(header.error.empty()
                               ? fmt::format("{} is {}x{} instead of {}x{}", header.path, header.size.width,
                                             header.size.height, list.size.width, list.size.height)
                               : unreadable(header.path));
    }
    if (list.numbers.empty() && !headers.empty() && (!holds || files.empty())) {
        if (!headers.front().error.empty()) throw Error(Fault::input, headers.front().error);
        fail(Fault::input, "{}: {}, so every frame is skipped; widen --frames, or leave out --missing", name,
             summary(problems));
    }
    if (!problems.empty() && options.missing == MissingFrames::error) {
        fail(Fault::input, "{}: {}; add --missing hold or --missing skip to go on", name, summary(problems));
    }
    if (!problems.empty())
        options.notify(
            fmt::format("{}: {}; {}", name, summary(problems), holds ? "the frame before is held" : "skipped"));
    if (holds) list.numbers = every_number(name, options.frames, first, last);
    list.files = std::move(files);
    return list;
}

FrameList check_quietly(const Input& input, SourceOptions options) {
    options.notify = [](const std::string&) {};
    if (!options.cancelled) options.cancelled = [] { return false; };
    ImageReader reader(options.layer);
    return check_frames(input.path, input.frames, options, reader);
}

void check_same_size(const Input& input, const SourceOptions& options, const std::vector<std::int64_t>& numbers) {
    std::vector<Header> headers;
    for (const std::int64_t number : numbers) {
        if (const auto file = input.frames.find(number); file != input.frames.end())
            headers.push_back({number, file->second});
    }
    ImageReader reader(options.layer);
    read_headers(headers, {.threads = options.threads, .cancelled = [] { return false; }}, reader);
    if (!are_one_size(std::move(headers))) check_quietly(input, options);
}

}  // namespace daub

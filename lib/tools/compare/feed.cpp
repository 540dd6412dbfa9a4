#include "tools/compare/feed.h"

#include <algorithm>
#include <charconv>
#include <deque>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "core/limits.h"
#include "core/text_file.h"
#include "io/file_types.h"
#include "io/image/image_io.h"
#include "io/image/image_reader.h"
#include "io/input.h"

namespace daub {

namespace {

constexpr std::size_t longest_hash_list = std::size_t{256} << 20;

void read_every_channel(const std::string& path, Specimen& specimen) {
    try {
        const auto file = image_io().open(path, "openexr");
        for (int index = 0; index < std::ssize(file->parts()); ++index) {
            const ImagePart& part = file->parts()[index];
            check_size(part.data.size.width, part.data.size.height, path);
            std::vector<ChannelRead> reads;
            for (const ImageChannel& channel : part.channels) {
                const Picture plane =
                    make_picture({.model = ColorModel::gray, .sample = SampleType::f32, .bits = 32}, part.data.size);
                reads.push_back({static_cast<int>(reads.size()), plane.planes[0]});
                const std::string name = index == 0 ? channel.name : fmt::format("{} of part {}", channel.name, index);
                specimen.channels[name] = plane;
                specimen.corners[name] = {std::int64_t{part.data.x} - part.display.x,
                                          std::int64_t{part.data.y} - part.display.y};
            }
            file->read(index, reads, SampleType::f32);
        }
    } catch (const Error&) {
        throw;
    } catch (const std::runtime_error& error) {
        fail(Fault::input, "{}: cannot be read: {}; write it again", path, error.what());
    }
}

Specimen load_image(const std::string& path) {
    Specimen specimen;
    if (image_format_of(path) != "openexr") return {.frame = read_image(path)};
    try {
        specimen.frame = read_image(path);
    } catch (const Error&) {
        // A file of data passes has no picture. One that is damaged fails again below.
        read_every_channel(path, specimen);
        specimen.frame = {.picture = specimen.channels.begin()->second};
        return specimen;
    }
    // Luminance and chroma have two sizes, and are compared as the picture that they make.
    const auto names = image_io().open(path, "openexr")->parts().front().channels;
    if (std::ranges::count(names, "RY", &ImageChannel::name) == 0) read_every_channel(path, specimen);
    return specimen;
}

class ListedFeed final : public Feed {
public:
    explicit ListedFeed(bool numbered) : numbered_(numbered) {}

    void add(Entry entry, const FrameRange& frames) {
        if (frames.contains(entry.number)) entries_.push_back(std::move(entry));
    }
    void add_image(std::int64_t number, const std::string& path, const FrameRange& frames) {
        add({number, path, [path] { return load_image(path); }}, frames);
    }

    std::optional<Entry> next() override {
        if (entries_.empty()) return std::nullopt;
        Entry entry = std::move(entries_.front());
        entries_.pop_front();
        return entry;
    }
    [[nodiscard]] bool is_numbered() const override { return numbered_; }

private:
    bool numbered_;
    std::deque<Entry> entries_;
};

class VideoFeed final : public Feed {
public:
    explicit VideoFeed(std::unique_ptr<Source> source) : source_(std::move(source)) {}

    std::optional<Entry> next() override {
        const std::optional<Frame> frame = source_->read();
        if (!frame) return std::nullopt;
        return Entry{frame->number, "", [frame = *frame] { return Specimen{.frame = frame}; }};
    }
    [[nodiscard]] bool is_numbered() const override { return false; }

private:
    std::unique_ptr<Source> source_;
};

template <class Number>
bool read_number(const std::string& word, Number& number, int base) {
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number, base);
    return error == std::errc{} && end == word.data() + word.size();
}

bool is_hash_list(const std::string& path) {
    if (has_image_extension(path) || has_video_extension(path) || !std::filesystem::is_regular_file(path)) return false;
    return extension_of(path) == "hashes" || extension_of(path) == "txt" || starts_as_hash_list(path);
}

}  // namespace

bool starts_as_hash_list(const std::string& path) {
    std::string head(128, '\0');
    std::ifstream(path, std::ios::binary).read(head.data(), std::ssize(head));
    // Byte-order marks, and the other half of each UTF-16 letter.
    std::erase_if(head, [](char byte) { return byte == 0 || (byte & 0x80) != 0; });
    std::string frame;
    std::string hash;
    std::istringstream(head) >> frame >> hash;
    std::int64_t number = 0;
    std::uint64_t value = 0;
    return read_number(frame, number, 10) && hash.size() == 16 && read_number(hash, value, 16);
}

std::map<std::int64_t, std::uint64_t> parse_hash_list(const std::string& text, const std::string& path) {
    std::map<std::int64_t, std::uint64_t> hashes;
    std::istringstream lines(text);
    int count = 0;
    for (std::string line; std::getline(lines, line);) {
        ++count;
        std::string frame;
        std::string hash;
        std::string rest;
        std::istringstream(line) >> frame >> hash >> rest;
        if (frame.empty()) continue;
        std::int64_t number = 0;
        std::uint64_t value = 0;
        if (!read_number(frame, number, 10) || std::abs(number / LeadIn::all) > 0 || hash.size() != 16 ||
            !read_number(hash, value, 16) || !rest.empty())
            fail(Fault::input, "{}:{}: is not a frame number and 16 hex digits; name a file that --hashes wrote", path,
                 count);
        if (!hashes.emplace(number, value).second)
            fail(Fault::input, "{}:{}: frame {} is listed twice; remove one", path, count, number);
    }
    if (hashes.empty()) fail(Fault::input, "{}: lists no frame; write it again with --hashes", path);
    return hashes;
}

std::unique_ptr<Feed> open_feed(const std::string& input, const FrameRange& frames, int threads) {
    const auto resolved = resolve_input(input);
    if (resolved->kind == InputKind::folder) {
        fail(Fault::usage, "{}: the folder holds {} clips; compare it with a folder, or name one", input,
             resolved->clips.size());
    }
    if (resolved->kind == InputKind::sequence) {
        resolved->check();
        auto feed = std::make_unique<ListedFeed>(true);
        for (const auto& [number, path] : resolved->frames) feed->add_image(number, path, frames);
        return feed;
    }
    if (is_hash_list(input)) {
        auto feed = std::make_unique<ListedFeed>(true);
        for (const auto& [number, hash] :
             parse_hash_list(read_text_file(input, longest_hash_list, Fault::input), input))
            feed->add({number, "", [value = hash] { return Specimen{.hash = value}; }}, frames);
        return feed;
    }
    // An empty image is one bad frame, which the comparison reports like any other.
    const bool is_empty_image =
        resolved->kind == InputKind::missing && !resolved->files.empty() && has_image_extension(resolved->path);
    if (resolved->kind != InputKind::image && !is_empty_image)
        return std::make_unique<VideoFeed>(open_input(resolved, {.frames = frames, .threads = threads}));
    auto feed = std::make_unique<ListedFeed>(false);
    feed->add_image(0, resolved->path, {});
    return feed;
}

}  // namespace daub

#include "io/gbuffer/exr_batch.h"

#include <future>
#include <set>
#include <utility>

#include "core/impostors.h"
#include "core/limits.h"
#include "io/image/windows.h"

namespace daub {

namespace {

template <class Action>
void naming_file(const std::string& path, Action action) {
    const ImageIo& io = image_io();
    try {
        action(io);
    } catch (const std::runtime_error& error) {
        fail(Fault::input, "{}: cannot be read: {}; the file may be damaged or unfinished, so write it again", path,
             error.what());
    }
}

}  // namespace

const std::vector<ImagePart>& ExrBatch::parts(const std::string& path) {
    std::unique_ptr<ImageFile>& file = files_[path];
    if (!file) refuse_impostor(head_of(path), path);
    if (!file) naming_file(path, [&](const ImageIo& io) { file = io.open(path, "openexr"); });
    return file->parts();
}

Picture ExrBatch::request(const std::string& path, int part, const std::vector<int>& channels) {
    const ImagePart& header = parts(path)[part];
    check_size(header.data.size.width, header.data.size.height, path);
    check_size(header.display.size.width, header.display.size.height, path);
    if (std::cmp_greater(header.channels.size(), max_channels))
        fail(Fault::input, "{}: has over {} channels; write fewer", path, max_channels);
    Request made{.channels = channels, .stored = take_offer(path, part, channels)};
    made.is_read = made.stored.size == header.data.size;
    if (!made.is_read) made.stored = ChannelsAlong::take_picture(pool_, channels.size(), header.data.size);
    made.shown = header.data == header.display
                     ? made.stored
                     : ChannelsAlong::take_picture(pool_, channels.size(), header.display.size);
    return requests_[{path, part}].emplace_back(std::move(made)).shown;
}

Picture ExrBatch::take_offer(const std::string& path, int part, const std::vector<int>& channels) {
    for (ChannelsAlong& set : offers_[path].sets) {
        if (set.part == part && set.channels == channels && set.picture.owner) return std::exchange(set.picture, {});
    }
    return {};
}

ReadAlong ExrBatch::requested(const std::string& path) const {
    ReadAlong along;
    for (const auto& [place, requests] : requests_) {
        if (place.first != path) continue;
        for (const Request& request : requests) along.sets.push_back({place.second, request.channels});
    }
    return along;
}

void ExrBatch::read_file(const std::string& path) {
    ImageFile& file = *files_.at(path);
    for (const auto& entry : requests_) {
        if (entry.first.first != path) continue;
        const int part = entry.first.second;
        std::vector<ChannelRead> reads;
        for (const Request& request : entry.second) {
            for (std::size_t i = 0; !request.is_read && i < request.channels.size(); ++i)
                reads.push_back({request.channels[i], request.stored.planes[i]});
        }
        if (!reads.empty()) naming_file(path, [&](const ImageIo&) { file.read(part, reads, SampleType::f32); });
        const ImagePart& header = file.parts()[part];
        if (header.data == header.display) continue;
        for (const Request& request : entry.second) {
            clear(request.shown);
            copy_overlap(request.stored, header.data, request.shown, header.display);
        }
    }
}

void ExrBatch::read() {
    std::set<std::string> paths;
    for (const auto& entry : requests_) paths.insert(entry.first.first);
    std::vector<std::future<void>> readers;
    for (const std::string& path : paths) {
        const bool has_own_thread = !readers.empty() && std::ssize(readers) < threads_;
        readers.push_back(
            std::async(has_own_thread ? std::launch::async : std::launch::deferred, &ExrBatch::read_file, this, path));
    }
    for (std::future<void>& reader : readers) reader.get();
    requests_.clear();
}

}  // namespace daub

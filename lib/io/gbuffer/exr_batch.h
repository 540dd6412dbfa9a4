#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "io/image/image_io.h"
#include "io/image/read_along.h"

namespace daub {

/// The EXR files of one frame. Channels are asked for first and read together, since each read decompresses them all.
class ExrBatch {
public:
    explicit ExrBatch(PicturePool& pool, int threads = 1) : pool_(pool), threads_(threads) {}

    const std::vector<ImagePart>& parts(const std::string& path);
    /// A float picture of the display window, which `read` fills. Beyond the data window it is 0.
    Picture request(const std::string& path, int part, const std::vector<int>& channels);
    /// Files are read side by side.
    void read();

    /// Requests for these channels of that file take them, and need no reading.
    void offer(const std::string& path, ReadAlong along) { offers_[path] = std::move(along); }
    /// What has been requested of a file and not yet read.
    [[nodiscard]] ReadAlong requested(const std::string& path) const;

private:
    struct Request {
        std::vector<int> channels;
        Picture stored;
        Picture shown;
        bool is_read = false;
    };

    Picture take_offer(const std::string& path, int part, const std::vector<int>& channels);
    void read_file(const std::string& path);

    PicturePool& pool_;
    int threads_;
    std::map<std::string, std::unique_ptr<ImageFile>> files_;
    std::map<std::pair<std::string, int>, std::vector<Request>> requests_;
    std::map<std::string, ReadAlong> offers_;
};

}  // namespace daub

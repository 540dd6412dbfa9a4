#pragma once

#include <string>
#include <vector>

#include "io/av/libav.h"

namespace daub::av {

/// A file or a pipe as libav reads and writes it. Going through this, rather than libav's protocols, means that a
/// name is never taken for an address and that a wait on a pipe can be cancelled.
class ByteStream {
public:
    enum class Mode { read, write };

    /// `-` is standard input or output. A file to be written must exist.
    ByteStream(const std::string& path, Mode mode, CancelCheck cancelled);
    /// Reads regular files as if they were joined end to end.
    ByteStream(const std::vector<std::string>& files, CancelCheck cancelled);
    ~ByteStream();
    ByteStream(const ByteStream&) = delete;
    ByteStream& operator=(const ByteStream&) = delete;

    [[nodiscard]] AVIOContext* io() const { return io_.get(); }
    /// Nothing for a pipe.
    [[nodiscard]] std::optional<std::int64_t> size() const;
    void throw_if_cancelled() const;

    /// Up to `count` bytes, without moving on. A pipe has only the first of those that have been read.
    std::string peek(std::int64_t position, int count);
    /// Makes a file seem to end there. Call it before the first read.
    void end_at(std::int64_t position) { end_ = position; }

private:
    void make_context(bool writing);
    int read_at(std::int64_t position, std::uint8_t* bytes, int count);
    int read(std::uint8_t* bytes, int count);
    int write(const std::uint8_t* bytes, int count);
    std::int64_t seek(std::int64_t offset, int whence);
    /// False if cancelled first.
    [[nodiscard]] bool wait_for(short event) const;

    CancelCheck cancelled_;
    int descriptor_ = -1;
    bool seekable_ = false;
    struct Part {
        std::string path;
        std::int64_t start;
    };
    std::vector<Part> parts_;  ///< of joined files, only one of which is open at a time
    const Part* open_part_ = nullptr;
    std::optional<std::int64_t> end_;
    std::int64_t position_ = 0;  ///< kept here only once there is an `end_`
    std::string head_;           ///< of a pipe
    Owned<AVIOContext> io_;
};

}  // namespace daub::av

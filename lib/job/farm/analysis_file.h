#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>

#include "engine/frame/tape.h"
#include "io/output_file.h"
#include "job/checkpoint_file.h"

// An analysis holds the tapes of a run of frames. With the checkpoint before those frames, it gives the one after them.
// It is scratch data that passes between the tasks of one plan, so only the build that wrote it need read it.
namespace daub {

/// The two files that a folder of state may hold for a frame.
std::string checkpoint_path(const std::string& folder, std::int64_t frame);
std::string analysis_path(const std::string& folder, std::int64_t frame);

struct AnalysisHead {
    std::int64_t after = 0;         ///< the frame whose checkpoint it goes on from
    std::set<std::string> carried;  ///< the items of that checkpoint that the tapes need
    std::uint64_t fingerprint = 0;  ///< of the rest of that checkpoint, as the analysis found it to be
};

/// A hash of everything in a checkpoint but the content of the carried items.
std::uint64_t fingerprint(const Checkpoint& checkpoint, const std::set<std::string>& carried);

class AnalysisWriter {
public:
    AnalysisWriter(const std::string& path, const AnalysisHead& head);
    void add(const Tape& tape);
    /// `rest` is the checkpoint after the last tape, less the carried items.
    void finish(const Checkpoint& rest);

private:
    void put_record(std::string_view bytes);

    OutputFile file_;
    std::set<std::uint64_t> last_blobs_;  ///< the hashes of those in the last tape, which are not written again
};

/// Every member throws an input error if the file is damaged, or comes from another build.
class AnalysisReader {
public:
    /// `descriptor` is open on `path`, and stays the caller's.
    AnalysisReader(int descriptor, std::string path);
    [[nodiscard]] const AnalysisHead& head() const { return head_; }
    /// Nothing after the last.
    std::optional<Tape> next();
    /// Call after the last tape.
    Checkpoint rest();

private:
    [[noreturn]] void refuse(std::string_view cause) const;
    void need(std::uint64_t bytes) const;
    void read(void* into, std::size_t bytes);
    std::string get_record();
    Blob get_blob(std::uint64_t hash, std::size_t bytes);

    int descriptor_;
    std::string path_;
    std::uint64_t length_ = 0;
    std::uint64_t place_ = 0;
    AnalysisHead head_;
    PicturePool pool_;
    std::map<std::uint64_t, Blob> last_blobs_;
};

}  // namespace daub

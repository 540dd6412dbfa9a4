#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "io/color/output_space.h"
#include "io/output_file.h"
#include "job/burn_in.h"
#include "job/job.h"

namespace daub {

/// Everything that a job writes: the result, the dumps and the hashes. Unless finished, it removes what it began.
class Outputs {
public:
    /// Takes the place of `open_sink` for the result.
    using OpenSink = std::function<std::unique_ptr<Sink>(Source& source, Size size, const SinkOptions& options)>;

    Outputs(const Job& job, const JobControl& control, Source& source, Size size,
            const std::vector<Renderer::DumpShape>& dumps, const std::vector<std::string>& styles,
            const OpenSink& open_result = nullptr);

    [[nodiscard]] Size size() const { return targets_.front().size; }
    [[nodiscard]] Primaries primaries() const;
    /// Pictures for `Renderer::submit` to fill. May be called while another thread writes.
    std::vector<Picture> take_pictures();
    void write(std::vector<Picture> pictures, const Frame& origin);
    void finish();

private:
    struct Target {
        std::unique_ptr<Sink> sink;
        PixelFormat format;
        Size size;
        PicturePool pool = PicturePool::pinnable();
    };

    void add(std::unique_ptr<Sink> sink);
    void write_hash(const Picture& picture, std::int64_t number);

    std::vector<Target> targets_;
    std::optional<OutputSpace> space_;  ///< only if it converts
    Size size_;                         ///< before any padding
    PicturePool light_pool_;
    std::optional<BurnIn> burn_in_;
    std::optional<OutputFile> hashes_;
    std::function<void(const std::string&)> hashed_;
};

}  // namespace daub

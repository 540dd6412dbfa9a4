#include "job/path_clash.h"

#include <sys/stat.h>

#include <filesystem>
#include <map>
#include <set>

#include "io/input.h"
#include "io/output_paths.h"
#include "io/path_pattern.h"

namespace daub {
namespace {

namespace fs = std::filesystem;

/// Equal for two names of one file, whether or not it exists yet. Empty for a pipe or a device, which hold nothing.
std::string identity(const std::string& path) {
    struct stat status{};
    if (stat(path.c_str(), &status) == 0) {
        return S_ISREG(status.st_mode) ? fmt::format("{}:{}", status.st_dev, status.st_ino) : "";
    }
    std::error_code ignored;
    return fs::weakly_canonical(fs::absolute(path, ignored), ignored).string();
}

/// Who reads and writes each file. All reads are entered before the first write.
class Ledger {
public:
    void read(const std::vector<std::string>& paths) {
        for (const std::string& path : paths) read_.emplace(identity(path), path);
    }

    void read_side(const std::string& name) { read(resolve_input(name)->files); }

    /// `origin` is the input that the file is made from, if any.
    void write(const std::string& path, const std::string& origin) {
        const std::string key = path.empty() ? "" : identity(path == "-" ? "/dev/stdout" : path);
        if (key.empty()) return;
        if (const auto input = read_.find(key); input != read_.end()) {
            fail(Fault::usage, "{}: is also an input{}; write to another name or folder", path,
                 input->second == path ? "" : fmt::format(" ({})", input->second));
        }
        const auto [earlier, is_new] = written_.emplace(key, origin);
        if (is_new) return written_paths_.push_back(path);
        if (origin.empty() || earlier->second.empty() || origin == earlier->second) {
            fail(Fault::usage, "{}: would be written twice; give each output its own name", path);
        }
        fail(Fault::usage, "{}: would be written twice, from {} and from {}; rename one, or run them into two folders",
             path, earlier->second, origin);
    }

    void write_outputs(const Job& job, const SourceInfo& source) {
        // A run may replace the checkpoint that it went on from with a later one, but with nothing else.
        if (!job.state.load.empty() && identity(job.state.load) != identity(job.state.save)) read({job.state.load});
        write_clip(job.output, source, job.input);
        for (const std::string& path : job.dump_paths) write_clip(path, source, job.input);
        write(job.hashes_path, job.input);
        write(job.state.save, job.input);
    }

    /// After all writes: enters the later frames of videos, where some other output has such a frame's name.
    void write_later_frames() {
        const std::vector<std::string> paths = written_paths_;
        for (const auto& [pattern, frames, origin] : open_ended_) {
            std::set<std::int64_t> entered{frames.first().value_or(0)};
            for (const std::string& path : paths) {
                const auto number = pattern.match(fs::path(path).filename().string());
                if (number && frames.contains(*number) && entered.insert(*number).second)
                    write(pattern.path(*number), origin);
            }
        }
    }

private:
    void write_clip(const std::string& output, const SourceInfo& source, const std::string& origin) {
        if (output == "-") write(output, origin);
        const std::vector<std::string> files = output_files(output, source);
        for (const std::string& path : files) write(path, origin);
        // A video's frames are not known yet, so its first stands for them all.
        const auto pattern = files.empty() ? PathPattern::parse(output) : std::nullopt;
        if (!pattern) return;
        write(pattern->path(source.frames.first().value_or(0)), origin);
        open_ended_.push_back({*pattern, source.frames, origin});
    }

    struct OpenEnded {
        PathPattern pattern;
        FrameRange frames;
        std::string origin;
    };

    std::map<std::string, std::string> read_;
    std::map<std::string, std::string> written_;
    std::vector<std::string> written_paths_;
    std::vector<OpenEnded> open_ended_;
};

/// As much as `output_files` needs, without opening the input.
SourceInfo foresee(const Job& job) {
    const auto input = input_of(job);
    SourceInfo source{.path = input->path, .kind = input->media_kind(), .frames = job.source.frames};
    if (source.kind == MediaKind::image) source.numbers = {0};
    for (const auto& [number, path] : input->frames) {
        if (source.frames.contains(number)) source.numbers.push_back(number);
    }
    return source;
}

}  // namespace

void refuse_path_clashes(const Job& job, const SourceInfo& source, const std::vector<std::string>& style_files) {
    Ledger ledger;
    ledger.read(style_files);
    ledger.read((source.input ? source.input : input_of(job))->files);
    for (const std::string& side : source.side_files) ledger.read_side(side);
    ledger.write_outputs(job, source);
}

void refuse_path_clashes(const std::vector<Job>& jobs, const std::vector<std::string>& style_files,
                         const std::vector<std::string>& also_written) {
    Ledger ledger;
    ledger.read(style_files);
    for (const Job& job : jobs) {
        ledger.read(input_of(job)->files);
        // A rectangle names no file, so it adds nothing.
        for (const std::string& mask : job.source.protect) ledger.read_side(mask);
        for (const std::string& side : named_files(job.source.gbuffer)) ledger.read_side(side);
        ledger.read({job.source.color.config});
    }
    for (const Job& job : jobs) ledger.write_outputs(job, foresee(job));
    for (const std::string& path : also_written) ledger.write(path, "");
    ledger.write_later_frames();
}

}  // namespace daub

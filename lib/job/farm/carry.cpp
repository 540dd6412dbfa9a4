#include "job/farm/carry.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <chrono>
#include <filesystem>
#include <future>
#include <thread>

#include "engine/frame/tape_player.h"
#include "io/path_pattern.h"
#include "job/farm/analysis_file.h"
#include "job/holding_files.h"

namespace daub {
namespace {

namespace fs = std::filesystem;

bool is_there(const std::string& path) {
    std::error_code ignored;
    return fs::exists(path, ignored);
}

/// An open analysis. Its lock says that some process is playing it, and goes with that process if it is killed.
class Claim {
public:
    // A network file system locks only a file that is open for writing.
    Claim(const std::string& folder, std::int64_t frame)
        : frame(frame), path(analysis_path(folder, frame)), descriptor_(open(path.c_str(), O_RDWR | O_CLOEXEC)) {}
    ~Claim() {
        if (is_open()) close(descriptor_);
    }
    Claim(const Claim&) = delete;
    Claim& operator=(const Claim&) = delete;

    [[nodiscard]] bool is_open() const { return descriptor_ >= 0; }
    [[nodiscard]] AnalysisReader reader() const { return {descriptor_, path}; }
    /// Where there are no locks, two processes may do the same work, which only wastes time.
    [[nodiscard]] bool try_lock() const { return flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK; }

    const std::int64_t frame;
    const std::string path;

private:
    int descriptor_;
};

class Carrier {
public:
    explicit Carrier(const Carry& carry) : carry_(carry), holding_(carry.control) {}

    /// Whether the checkpoint is there and sound. One that is damaged is removed, so that no piece stops at it.
    bool has_checkpoint(std::int64_t frame) {
        if (at_ == frame) return true;
        const std::string path = checkpoint_path(carry_.folder, frame);
        if (!is_there(path)) return false;
        const std::string bytes = read_checkpoint_bytes(path);
        try {
            checkpoint_ = decode_checkpoint(bytes, path);
        } catch (const Error&) {
            carry_.control.notify(path + ": the checkpoint is damaged, so it is removed");
            unlink(path.c_str());
            return false;
        }
        at_ = frame;
        is_loaded_ = false;
        return true;
    }

    /// `claim` is locked. Returns whether its checkpoint exists, or is being written.
    bool make(const std::shared_ptr<Claim>& claim) {
        if (has_checkpoint(claim->frame)) {
            unlink(claim->path.c_str());
            return true;
        }
        AnalysisReader reader = claim->reader();
        const AnalysisHead& head = reader.head();
        if (!has_checkpoint(head.after)) return false;
        if (fingerprint(checkpoint_, head.carried) != head.fingerprint) {
            fail(Fault::input, "{}: the analysis does not follow from {}", claim->path,
                 checkpoint_path(carry_.folder, head.after));
        }
        play(reader);
        at_ = claim->frame;
        finish();
        writing_ = std::async(std::launch::async, [this, claim, checkpoint = checkpoint_] {
            write_checkpoint(checkpoint_path(carry_.folder, claim->frame), checkpoint, true);
            unlink(claim->path.c_str());
            carry_.on_checkpoint(claim->frame);
        });
        return true;
    }

    /// Waits until the last checkpoint is written.
    void finish() {
        if (writing_.valid()) std::exchange(writing_, {}).get();
    }

    void stop_if_asked() const {
        if (carry_.control.stop.stop_requested()) throw Cancelled();
    }

private:
    void play(AnalysisReader& reader) {
        if (!player_) player_.emplace(carry_.open_device());
        if (!std::exchange(is_loaded_, true)) player_->load(checkpoint_.state);
        at_.reset();
        const auto read_ahead = [&] { return std::async(std::launch::async, [&] { return reader.next(); }); };
        for (auto next = read_ahead(); const std::optional<Tape> tape = next.get();) {
            stop_if_asked();
            next = read_ahead();
            player_->play(*tape);
        }
        checkpoint_ = reader.rest();
        checkpoint_.state.items.merge(player_->save().items);
    }

    const Carry& carry_;
    HoldingFiles holding_;
    std::optional<TapePlayer> player_;
    Checkpoint checkpoint_;
    std::optional<std::int64_t> at_;  ///< the frame of `checkpoint_`
    bool is_loaded_ = false;          ///< the player holds its items
    std::future<void> writing_;       ///< last, so that it is waited for before the rest goes
};

/// Runs `work`, which says whether it reached its checkpoint.
bool unless_unusable(const Carry& carry, const std::function<bool(Carrier&)>& work) {
    if (std::error_code ignored; !fs::is_directory(carry.folder, ignored))
        fail(Fault::input, "{}: is not a folder; name the one that --analyse wrote to", carry.folder);
    Carrier carrier(carry);
    bool is_reached = false;
    try {
        is_reached = work(carrier);
    } catch (const Error& error) {
        if (error.fault() != Fault::input) throw;
        carry.control.notify(fmt::format("{}. Until then, later pieces replay their earlier frames", error.what()));
    }
    carrier.finish();
    return is_reached;
}

std::optional<std::int64_t> next_analysis(const std::string& folder, std::int64_t frame) {
    static const std::optional<PathPattern> pattern = PathPattern::parse("at.####.analysis");
    std::optional<std::int64_t> next;
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
        const auto number = pattern ? pattern->match(entry.path().filename().string()) : std::nullopt;
        if (number && *number >= frame && (!next || *number < *next)) next = number;
    }
    return next;
}

}  // namespace

void carry_from(const Carry& carry, std::int64_t frame) {
    unless_unusable(carry, [&](Carrier& carrier) {
        if (is_there(checkpoint_path(carry.folder, frame))) carry.on_checkpoint(frame);
        for (auto next = next_analysis(carry.folder, frame); next;) {
            const auto claim = std::make_shared<Claim>(carry.folder, *next);
            // Only a process that can go on takes the lock, so whoever finds it taken may leave.
            if (!claim->is_open() || !carrier.has_checkpoint(claim->reader().head().after) || !claim->try_lock() ||
                !carrier.make(claim))
                break;
            next = next_analysis(carry.folder, claim->frame + 1);
            if (next && Claim(carry.folder, *next).is_open() &&
                Claim(carry.folder, *next).reader().head().after == claim->frame)
                continue;
            // An analysis that ends while this checkpoint is being written does not see it, and is left to us.
            carrier.finish();
            next = next_analysis(carry.folder, claim->frame + 1);
        }
        return true;
    });
}

bool carry_to(const Carry& carry, std::int64_t frame) {
    constexpr std::chrono::milliseconds pause(100);
    return unless_unusable(carry, [&](Carrier& carrier) {
        std::vector<std::int64_t> missing;
        for (std::int64_t at = frame; !carrier.has_checkpoint(at);) {
            const Claim claim(carry.folder, at);
            // It may have become a checkpoint just now.
            if (!claim.is_open() && carrier.has_checkpoint(at)) break;
            if (!claim.is_open()) return false;
            missing.push_back(at);
            at = claim.reader().head().after;
            if (at >= claim.frame) return false;
        }
        for (auto at = missing.rbegin(); at != missing.rend(); ++at) {
            const auto claim = std::make_shared<Claim>(carry.folder, *at);
            while (claim->is_open() && !claim->try_lock()) {
                carrier.stop_if_asked();
                std::this_thread::sleep_for(pause);
            }
            if (!(claim->is_open() ? carrier.make(claim) : carrier.has_checkpoint(*at))) return false;
        }
        return true;
    });
}

}  // namespace daub

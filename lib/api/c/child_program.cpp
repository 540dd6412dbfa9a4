#include "api/c/child_program.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <optional>
#include <utility>

#include "core/child_process.h"
#include "core/library_folder.h"
#include "io/source.h"

namespace daub::c {
namespace {

std::string program_path() {
    std::error_code ignored;
    const std::string installed = beside_library(DAUB_INSTALLED_PROGRAM);
    const std::string built = beside_library(DAUB_BUILT_PROGRAM);
    return !std::filesystem::exists(installed, ignored) && std::filesystem::exists(built, ignored) ? built : installed;
}

/// What the child writes to one of its streams.
class Lines {
public:
    Lines() {
        if (pipe2(ends_.data(), O_CLOEXEC) != 0)
            fail(Fault::output, "a job cannot be started: {}; close some files",
                 std::generic_category().message(errno));
    }
    ~Lines() {
        for (const int end : ends_) close(end);
    }
    Lines(const Lines&) = delete;
    Lines& operator=(const Lines&) = delete;

    /// -1 after the last line.
    [[nodiscard]] int own_end() const { return ends_[0]; }
    [[nodiscard]] int childs_end() const { return ends_[1]; }
    void close_childs_end() { close(std::exchange(ends_[1], -1)); }

    std::vector<std::string> read_some() {
        std::array<char, 1 << 14> chunk{};
        const ssize_t got = read(ends_[0], chunk.data(), chunk.size());
        if (got == 0 || (got < 0 && errno != EINTR)) close(std::exchange(ends_[0], -1));
        rest_.append(chunk.data(), std::max<ssize_t>(got, 0));
        std::vector<std::string> lines;
        for (auto end = rest_.find('\n'); end != std::string::npos; end = rest_.find('\n')) {
            lines.push_back(rest_.substr(0, end));
            rest_.erase(0, end + 1);
        }
        return lines;
    }

private:
    std::array<int, 2> ends_{-1, -1};
    std::string rest_;
};

void throw_unless_done(std::optional<int> code, const std::string& message) {
    if (!code)
        fail(Fault::usage, "the job's result is lost, since this process ignores SIGCHLD or waits for any child");
    if (*code == 0) return;
    const int signal = *code - ChildProcess::signalled;
    if (signal == SIGTERM || signal == SIGINT || signal == SIGHUP) throw Cancelled();
    if (*code <= static_cast<int>(Fault::device)) throw Error(static_cast<Fault>(*code), message);
    if (signal == SIGKILL) fail(Fault::device, "the job was killed, which may be for lack of memory");
    throw std::runtime_error(fmt::format("the job ended with code {}: {}", *code, message));
}

}  // namespace

void run_child(std::vector<std::string> arguments, const ChildWatch& watch) {
    constexpr int tick_milliseconds = 100;
    constexpr std::string_view prefix = "daub: ";
    Lines out;
    Lines errors;
    ChildProcess child(program_path(), std::move(arguments),
                       {.output = out.childs_end(), .errors = errors.childs_end()});
    out.close_childs_end();
    errors.close_childs_end();
    // An error is the last message, so each is held back until the job is seen to go on.
    std::string held;
    const auto pass_on = [&] {
        if (!held.empty()) watch.notify(std::exchange(held, ""));
    };
    bool is_stopping = false;
    while (out.own_end() >= 0 || errors.own_end() >= 0) {
        std::array<pollfd, 2> streams{{{out.own_end(), POLLIN}, {errors.own_end(), POLLIN}}};
        poll(streams.data(), streams.size(), tick_milliseconds);
        const bool has_output = streams[0].revents != 0;
        for (const std::string& line : has_output ? out.read_some() : std::vector<std::string>{}) {
            pass_on();
            watch.on_line(line);
        }
        // Only then, so that no output from before an error can seem to follow it.
        const bool has_errors = streams[1].revents != 0 && !has_output;
        for (const std::string& line : has_errors ? errors.read_some() : std::vector<std::string>{}) {
            if (line.starts_with(prefix)) pass_on();
            held += line.starts_with(prefix) ? line.substr(prefix.size()) : (held.empty() ? "" : "\n") + line;
        }
        if (!is_stopping && watch.is_cancelled()) {
            is_stopping = true;
            child.stop();
        }
    }
    throw_unless_done(child.wait(), held);
    pass_on();
}

std::string as_operand(const std::string& path) { return path.starts_with('-') ? "./" + path : path; }

}  // namespace daub::c

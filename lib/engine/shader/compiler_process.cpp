#include "engine/shader/compiler_process.h"

#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <memory>
#include <mutex>

#include "core/child_process.h"
#include "core/error.h"
#include "core/library_folder.h"
#include "engine/shader/glsl/protocol.h"

namespace daub::shader {
namespace {

template <class Call>
auto retrying(Call call) {
    auto result = call();
    while (result < 0 && errno == EINTR) result = call();
    return result;
}

/// It talks through a socket, which unlike a pipe can be written to without risking a signal.
class Process {
public:
    Process() {
        std::array<int, 2> ends{};
        if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
            fail(Fault::input, "the shader compiler cannot be started: {}; close some files",
                 std::generic_category().message(errno));
        try {
            child_.emplace(beside_library(DAUB_GLSL_PROGRAM), std::vector<std::string>{},
                           ChildProcess::Streams{.input = ends[1], .output = ends[1]});
        } catch (...) {
            for (const int end : ends) close(end);
            throw;
        }
        close(ends[1]);
        socket_ = ends[0];
    }
    ~Process() { close(socket_); }
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;

    [[nodiscard]] std::string compile(std::string_view text) {
        while (!text.empty()) {
            const ssize_t sent = retrying([&] { return send(socket_, text.data(), text.size(), MSG_NOSIGNAL); });
            text.remove_prefix(sent > 0 ? sent : text.size());
        }
        shutdown(socket_, SHUT_WR);
        std::string reply;
        std::array<char, 1 << 14> chunk{};
        const auto receive = [&] { return read(socket_, chunk.data(), chunk.size()); };
        for (ssize_t got = retrying(receive); got > 0; got = retrying(receive)) reply.append(chunk.data(), got);
        child_->wait();
        return reply;
    }

private:
    std::optional<ChildProcess> child_;
    int socket_ = -1;
};

std::mutex ready_mutex;
std::unique_ptr<Process> ready;

}  // namespace

void keep_compiler_ready() {
    const std::scoped_lock lock(ready_mutex);
    if (!ready) ready = std::make_unique<Process>();
}

std::optional<Compiled> run_compiler(std::string_view text) {
    std::unique_lock lock(ready_mutex);
    const std::unique_ptr<Process> process = ready ? std::move(ready) : std::make_unique<Process>();
    lock.unlock();
    const std::string reply = process->compile(text);
    ReplyHead head;
    if (reply.size() < sizeof head) return std::nullopt;
    std::memcpy(&head, reply.data(), sizeof head);
    if (reply.size() != sizeof head + head.bytes) return std::nullopt;
    return Compiled{.is_refused = head.verdict == Verdict::refused, .output = reply.substr(sizeof head)};
}

}  // namespace daub::shader

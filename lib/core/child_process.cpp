#include "core/child_process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <system_error>
#include <utility>

#include "core/error.h"

namespace daub {

ChildProcess::ChildProcess(std::string program, std::vector<std::string> arguments, const Streams& streams) {
    std::vector<char*> words{program.data()};
    for (std::string& argument : arguments) words.push_back(argument.data());
    words.push_back(nullptr);

    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    const auto pairs = {
        std::pair{streams.input, STDIN_FILENO}, {streams.output, STDOUT_FILENO}, {streams.errors, STDERR_FILENO}};
    for (const auto& [file, stream] : pairs) {
        if (file >= 0) posix_spawn_file_actions_adddup2(&files, file, stream);
    }
    // These come last, since in a host that has closed a standard stream, one of the files may have its number.
    for (const auto& [file, stream] : pairs) {
        if (file < 0) posix_spawn_file_actions_addopen(&files, stream, "/dev/null", O_RDWR, 0);
    }
    // The host may block or ignore the signal that stops it.
    posix_spawnattr_t signals;
    posix_spawnattr_init(&signals);
    sigset_t set;
    sigemptyset(&set);
    posix_spawnattr_setsigmask(&signals, &set);
    sigaddset(&set, SIGTERM);
    posix_spawnattr_setsigdefault(&signals, &set);
    posix_spawnattr_setflags(&signals, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    const int problem = posix_spawn(&id_, program.c_str(), &files, &signals, words.data(), environ);
    posix_spawnattr_destroy(&signals);
    posix_spawn_file_actions_destroy(&files);
    if (problem != 0)
        fail(Fault::input, "{}: cannot be started: {}; install daub again", program,
             std::generic_category().message(problem));
}

ChildProcess::~ChildProcess() {
    stop();
    wait();
}

void ChildProcess::stop() const {
    if (id_ != 0) kill(id_, SIGTERM);
}

std::optional<int> ChildProcess::wait() {
    if (id_ == 0) return std::nullopt;
    int status = 0;
    pid_t ended = 0;
    while ((ended = waitpid(id_, &status, 0)) < 0 && errno == EINTR) continue;
    id_ = 0;
    if (ended < 0) return std::nullopt;
    return WIFEXITED(status) ? WEXITSTATUS(status) : signalled + WTERMSIG(status);
}

}  // namespace daub

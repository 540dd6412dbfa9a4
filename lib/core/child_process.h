#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

namespace daub {

/// One of daub's own programs, running. Unless it was waited for, it is stopped when the object goes.
class ChildProcess {
public:
    static constexpr int signalled = 128;

    /// Open files that become its standard streams. One that is left out leads nowhere.
    struct Streams {
        int input = -1;
        int output = -1;
        int errors = -1;
    };

    /// Throws an input error if the program is missing.
    ChildProcess(std::string program, std::vector<std::string> arguments, const Streams& streams);
    ~ChildProcess();
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;

    void stop() const;
    /// Its exit code, or `signalled` + N. Nothing if this process ignores SIGCHLD, or another thread has taken the
    /// code.
    std::optional<int> wait();

private:
    pid_t id_ = 0;
};

}  // namespace daub

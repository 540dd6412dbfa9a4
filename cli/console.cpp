#include "cli/console.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <mutex>

#include "core/error.h"

namespace daub::cli {
namespace {

std::mutex status_mutex;
std::string status;

/// Spaces rather than an escape code, so that a bar sent to a log stays readable.
std::string status_eraser() { return status.empty() ? "" : '\r' + std::string(status.size(), ' ') + '\r'; }

/// A failure is ignored: there is nowhere left to report it.
void write_error(const std::string& text) { std::fwrite(text.data(), 1, text.size(), stderr); }

}  // namespace

void write_out(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) return;
    if (errno == EPIPE) throw PipeClosed();
    fail(Fault::output, "standard output: {}; send it somewhere else", std::strerror(errno));
}

void print_table(const Table& rows, std::string_view indent) {
    std::vector<std::size_t> widths;
    for (const auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
    }
    for (const auto& row : rows) {
        std::string line(indent);
        for (std::size_t i = 0; i < row.size(); ++i) line += fmt::format("{:{}}", row[i], widths[i] + 2);
        print("{}\n", line.substr(0, line.find_last_not_of(' ') + 1));
    }
}

void tell(const std::string& message) {
    const std::scoped_lock lock(status_mutex);
    write_error(status_eraser() + "daub: " + message + '\n' + status);
}

void show_status(const std::string& text) {
    const std::scoped_lock lock(status_mutex);
    write_error(status_eraser() + text);
    status = text;
}

int terminal_columns() {
    const char* terminal = std::getenv("TERM");
    if (isatty(STDERR_FILENO) == 0 || (terminal != nullptr && std::string_view(terminal) == "dumb")) return 0;
    winsize window{};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col : 80;
}

}  // namespace daub::cli

#include "io/output_file.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <system_error>
#include <utility>

#include "core/error.h"

namespace daub {
namespace fs = std::filesystem;
namespace {

constexpr mode_t file_mode = 0666;

[[noreturn]] void refuse_existing(const fs::path& path) {
    fail(Fault::output, "{}: already exists; add --overwrite to replace it or --skip-existing to keep it",
         path.string());
}

fs::path temporary_beside(const fs::path& target) {
    static std::atomic<unsigned> counter;
    return target.parent_path() / fmt::format(".{}.{}-{}.part", TemporaryName::stem_of(target), getpid(), counter++);
}

const char* way_out(int code) {
    if (code == ENOENT) return "create its folder first";
    if (code == ENOSPC || code == EDQUOT) return "free some space or write elsewhere";
    return "choose another output path";
}

}  // namespace

std::string TemporaryName::stem_of(const fs::path& target) {
    constexpr std::size_t longest = 200;
    return target.filename().string().substr(0, longest);
}

std::optional<TemporaryName> TemporaryName::parse(std::string_view name) {
    constexpr std::string_view ending = ".part";
    if (!name.starts_with('.') || !name.ends_with(ending)) return std::nullopt;
    name.remove_suffix(ending.size());
    const std::size_t dot = name.rfind('.');
    if (dot == 0 || dot == std::string_view::npos ||
        name.find_first_not_of("0123456789-", dot + 1) != std::string_view::npos)
        return std::nullopt;
    TemporaryName parsed{.stem = std::string(name.substr(1, dot - 1))};
    const auto [end, error] = std::from_chars(name.begin() + dot + 1, name.end(), parsed.process);
    return error == std::errc{} && parsed.process > 0 && end != name.end() ? std::optional(parsed) : std::nullopt;
}

bool is_stream(const fs::path& path) {
    std::error_code ignored;
    const fs::file_status status = fs::status(path, ignored);
    return fs::is_fifo(status) || fs::is_character_file(status) || path == "/dev/stdout" || path == "/dev/stderr" ||
           path.parent_path() == "/dev/fd";
}

OutputFile::OutputFile(fs::path path, bool overwrite) : path_(std::move(path)), overwrite_(overwrite) {
    if (is_stream(path_)) {
        temporary_ = path_;
        descriptor_ = open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
        if (descriptor_ < 0) fail_with_errno();
        return;
    }
    std::error_code problem;
    if (fs::is_directory(path_, problem) || !path_.has_filename()) {
        fail(Fault::output, "{}: is a folder; name a file inside it", path_.string());
    }
    const bool exists = fs::exists(path_, problem);
    errno = problem.value();
    if (problem) fail_with_errno();
    if (exists && !overwrite) refuse_existing(path_);
    target_ = exists ? fs::canonical(path_, problem) : path_;
    if (problem) target_ = path_;
    // Another machine with the same process number may be writing into the same shared folder.
    do {
        temporary_ = temporary_beside(target_);
        descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, file_mode);
    } while (descriptor_ < 0 && errno == EEXIST);
    if (descriptor_ < 0) fail_with_errno();
    // Tells a later run that the file is not one that a killed run has left. Where there are no locks, none is removed.
    flock(descriptor_, LOCK_EX | LOCK_NB);
}

OutputFile::~OutputFile() {
    if (descriptor_ >= 0) close(descriptor_);
    if (!target_.empty()) unlink(temporary_.c_str());
}

void OutputFile::append(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) fail_with_errno();
        if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
    }
}

void OutputFile::commit() {
    const bool replaces = !target_.empty() && access(target_.c_str(), F_OK) == 0;
    if (replaces && !overwrite_) refuse_existing(path_);
    // An older file is given up only for data that has reached the disk.
    if (replaces && fsync(descriptor_) != 0 && errno != EINVAL) fail_with_errno();
    // Network file systems report a full disk only here.
    if (close(std::exchange(descriptor_, -1)) != 0) fail_with_errno();
    if (!target_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail_with_errno();
    target_.clear();
}

void OutputFile::fail_with_errno() const {
    const int code = errno;
    fail(Fault::output, "{}: cannot be written: {}; {}", path_.string(), std::generic_category().message(code),
         way_out(code));
}

}  // namespace daub

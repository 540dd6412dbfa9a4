#include "cli/signals.h"

#include <semaphore.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <mutex>
#include <shared_mutex>
#include <thread>

#include "cli/console.h"

namespace daub::cli {
namespace {

/// Long enough for an encoder to finish a frame; only a stalled pipe or disk takes longer.
constexpr std::chrono::seconds patience{20};

std::atomic<int> received_signal{0};
sem_t signal_came;
/// Jobs on several GPUs each hold a share.
std::shared_timed_mutex files_held;

/// A handler may do very little, so it wakes a thread that does the rest.
void on_signal(int number) {
    int none = 0;
    if (received_signal.compare_exchange_strong(none, number)) sem_post(&signal_came);
}

[[noreturn]] void exit_for_signal() {
    // Never unlocked: a second thread that gets here waits for the exit.
    static std::mutex leaving;
    leaving.lock();
    show_status("");
    tell(fmt::format("stopped by signal {}", received_signal.load()));
    std::_Exit(128 + received_signal);
}

void watch(std::stop_source& stop) {
    while (sem_wait(&signal_came) != 0) {
    }
    stop.request_stop();
    if (!files_held.try_lock_for(patience)) tell("an output is stalled, so a temporary file may be left beside it");
    exit_for_signal();
}

void handle(int number) {
    struct sigaction action{};
    action.sa_handler = on_signal;
    action.sa_flags = SA_RESTART;
    sigaction(number, &action, nullptr);
}

bool is_ignored(int number) {
    struct sigaction action{};
    return sigaction(number, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

}  // namespace

void ignore_write_signals() {
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
}

void stop_on_signals(JobControl& control) {
    std::stop_source stop;
    control.stop = stop.get_token();
    control.holding_files = [](bool holding) { holding ? files_held.lock_shared() : files_held.unlock_shared(); };
    sem_init(&signal_came, 0, 0);
    std::thread([stop]() mutable { watch(stop); }).detach();
    handle(SIGINT);
    handle(SIGTERM);
    // nohup ignores it so that the job outlives the terminal.
    if (!is_ignored(SIGHUP)) handle(SIGHUP);
}

void exit_if_signalled() {
    if (received_signal != 0) exit_for_signal();
}

}  // namespace daub::cli

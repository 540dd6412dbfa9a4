#include <csignal>
#include <new>

#include "cli/command.h"
#include "cli/commands/manual.h"
#include "cli/console.h"
#include "cli/gpu_notices.h"
#include "cli/process.h"
#include "cli/signals.h"
#include "core/error.h"
#include "core/memory.h"

namespace daub::cli {
namespace {

/// `EX_SOFTWARE`: none of the documented codes fits a fault of our own.
constexpr int internal_error = 70;

int report(int code, const std::string& message) {
    // Ctrl-C also ends the other programs in a pipe, and the errors that follow from that are not news.
    exit_if_signalled();
    tell(message);
    return code;
}

int run_program(int argc, const char* const* argv) {
    try {
        std::vector<Command> commands{run_command(),    gallery_command(), pick_command(),    matte_command(),
                                      models_command(), compare_command(), farm_command(),    carry_command(),
                                      join_command(),   probe_command(),   lut_command(),     check_command(),
                                      styles_command(), filters_command(), devices_command(), bench_command()};
        commands.push_back(manual_command(commands));
        if (const Command* command = parse_command_line(commands, argc, argv)) command->run();
        exit_if_signalled();
        return 0;
    } catch (const Error& error) {
        return report(static_cast<int>(error.fault()), error.what());
    } catch (const PipeClosed&) {
        return 128 + SIGPIPE;
    } catch (const std::bad_alloc&) {
        return report(static_cast<int>(Fault::device), out_of_memory_advice);
    } catch (const std::exception& error) {
        if (is_out_of_memory(error.what())) return report(static_cast<int>(Fault::device), out_of_memory_advice);
        return report(internal_error, fmt::format("internal error: {}; please report it", error.what()));
    }
}

}  // namespace
}  // namespace daub::cli

int main(int argc, char** argv) {
    daub::cli::occupy_closed_streams();
    daub::cli::report_uncaught_lack_of_memory();
    daub::cli::ignore_write_signals();
    daub::cli::announce_gpu_trials();
    return daub::cli::run_program(argc, argv);
}

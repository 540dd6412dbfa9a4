#pragma once

#include "job/job.h"

namespace daub::cli {

/// Turns the signals of a closed pipe and of a file size limit into write errors, which clean up and explain.
void ignore_write_signals();

/// From now on SIGINT, SIGTERM and SIGHUP stop the jobs run under `control`, wait until their unfinished files are
/// gone, and end the process with 128 + N. Call it once.
void stop_on_signals(JobControl& control);

/// Does not return if such a signal has come.
void exit_if_signalled();

}  // namespace daub::cli

#pragma once

#include "cli/run_settings.h"

namespace daub::cli {

/// `daub run --watch`. Ends by a signal, or by an error that no edit can mend.
void watch(const RunSettings& settings, const std::shared_ptr<Device>& device, const JobControl& control);

}  // namespace daub::cli

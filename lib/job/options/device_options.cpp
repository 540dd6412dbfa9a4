#include "job/options/device_options.h"

#include "job/options/fields.h"

namespace daub {
namespace {

using namespace fields;

constexpr int most_threads = 1024;

/// Shows how many the job runs with, which is known only after 0 has been replaced.
Access threads_access() {
    Access access = integer(DAUB_FIELD(device.threads), 0, most_threads);
    access.show = [](const RunRequest& request) { return Json(request.job.sink.threads); };
    return access;
}

}  // namespace

OptionGroup device_options() {
    return {Topic::device,
            "Device (every choice gives the same pixels)",
            {{.names = "--device",
              .value = "auto|cpu|cuda[:N]",
              .help = "auto takes a GPU when one works; cuda never falls back",
              .effect = Effect::none,
              .access = text(DAUB_FIELD(device.name)),
              .key = unreported,
              .usual_values = [] { return std::vector<std::string>{"auto", "cpu", "cuda"}; }},
             {.names = "--threads",
              .value = "N",
              .help = "CPU threads (default, or 0: as many as the job was given CPUs)",
              .effect = Effect::none,
              .access = threads_access()},
             {.names = "--isa",
              .value = "NAME",
              .help = "CPU instruction set, from 'daub devices' (default: the best)",
              .effect = Effect::none,
              .access = text(DAUB_FIELD(device.instruction_set)),
              .key = unreported,
              .usual_values = [] { return std::vector<std::string>{"avx512", "avx2", "sse4", "neon", "scalar"}; }},
             {.names = "--no-fuse",
              .help = "Run each kernel over the whole frame; slower, for exactness checks",
              .effect = Effect::none,
              .access = flag(DAUB_FIELD(device.fuse), false),
              .key = unreported},
             {.names = "--check-kernels",
              .help = "Rerun each kernel to check the rows that it declares and the rule for fused kernels; slow",
              .effect = Effect::none,
              .access = flag(DAUB_FIELD(device.check_kernels)),
              .key = unreported}}};
}

}  // namespace daub

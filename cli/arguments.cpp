#include "cli/arguments.h"

#include <limits>

#include "cli/values.h"

namespace daub::cli {
namespace {

constexpr int max_threads = 1024;

std::string not_empty(const std::string& value) {
    if (value.empty()) fail(Fault::usage, "the value is empty; give one");
    return value;
}

}  // namespace

std::function<void(const std::string&)> into(std::string& text) {
    return [&text](const std::string& value) { text = not_empty(value); };
}

std::function<void(const std::string&)> into(std::vector<std::string>& texts) {
    return [&texts](const std::string& value) { texts.push_back(not_empty(value)); };
}

std::function<void(const std::string&)> into(bool& flag) {
    return [&flag](const std::string&) { flag = true; };
}

Argument json_argument(bool& json) { return {"--json", "", "Print JSON", into(json)}; }

Argument one_frame_argument(std::string& input) {
    return {.names = "INPUT",
            .help = "A video, an image or a sequence; the first of --frames is taken",
            .take = into(input),
            .required = true};
}

Argument set_argument(ProgramOptions& program) {
    return {.names = "--set",
            .value = "NAME=VALUE",
            .help = "Set a style's param ('daub styles NAME' lists them); may repeat",
            .take = [&program](const auto& text) { program.sets.push_back(parse_assignment(text, "NAME=VALUE")); },
            .repeats = true};
}

Argument params_argument(ProgramOptions& program) {
    return {.names = "--params",
            .value = "FILE.json",
            .help = "Values and keyframed tracks for params; may repeat",
            .take = into(program.params_files),
            .repeats = true};
}

std::shared_ptr<const Program> compile_telling(const ProgramOptions& options, const Notify& notify) {
    auto program = compile(options);
    for (const std::string& notice : notices_of(*program)) notify(notice);
    return program;
}

Argument quality_argument(ProgramOptions& program) {
    return {"--quality", "low|mid|high", "Lower levels leave out passes and take fewer samples (default: high)",
            [&program](const auto& text) {
                program.quality = static_cast<Quality>(parse_choice(text, {"low", "mid", "high"}));
            }};
}

Argument seed_argument(std::uint32_t& seed) {
    return {"--seed", "N", "Seed of the grain, strokes and scratches (default: 0)", [&seed](const auto& text) {
                seed = static_cast<std::uint32_t>(parse_integer(text, 0, std::numeric_limits<std::uint32_t>::max()));
            }};
}

ArgumentGroup device_arguments(DeviceOptions& device) {
    return {"Device (every choice gives the same pixels)",
            {{.names = "--device",
              .value = "auto|cpu|cuda[:N]",
              .help = "auto takes a GPU when one works; cuda never falls back",
              .take = into(device.name),
              .usual_values = [] { return std::vector<std::string>{"auto", "cpu", "cuda"}; }},
             {"--threads", "N", "CPU threads (default, or 0: as many as the job was given CPUs)",
              [&device](const auto& text) { device.threads = static_cast<int>(parse_integer(text, 0, max_threads)); }},
             {.names = "--isa",
              .value = "NAME",
              .help = "CPU instruction set, from 'daub devices' (default: the best)",
              .take = into(device.instruction_set),
              .usual_values = [] { return std::vector<std::string>{"avx512", "avx2", "sse4", "scalar"}; }},
             {"--no-fuse", "", "Run each kernel over the whole frame; slower, for exactness checks",
              [&device](const auto&) { device.fuse = false; }}}};
}

}  // namespace daub::cli

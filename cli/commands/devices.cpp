#include <memory>

#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/json.h"
#include "core/suggest.h"

namespace daub::cli {
namespace {

Json device_json(const DeviceInfo& device) {
    return Json::Object{{"name", device.name}, {"description", device.description}};
}

Json list_json(const DeviceList& list) {
    return Json::Object{{"devices", json_array(list.devices, device_json)},
                        {"instruction_sets", instruction_sets()},
                        {"cuda_problem", list.cuda_problem.empty() ? Json() : Json(list.cuda_problem)}};
}

void print_list(const DeviceList& list) {
    Table rows;
    for (const DeviceInfo& device : list.devices) rows.push_back({device.name, device.description});
    print_table(rows);
    print("\nInstruction sets for --isa: {}\n", join(instruction_sets()));
    if (!list.cuda_problem.empty()) print("No CUDA device: {}\n", list.cuda_problem);
}

}  // namespace

Command devices_command() {
    const auto json = std::make_shared<bool>(false);
    return {.name = "devices",
            .summary = "List the devices that --device can name",
            .groups = {{"Options", {json_argument(*json)}}},
            .examples = {"daub devices --json"},
            .run = [json] { *json ? print_json(list_json(list_devices())) : print_list(list_devices()); }};
}

}  // namespace daub::cli

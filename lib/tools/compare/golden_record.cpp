#include "tools/compare/golden_record.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/json_reader.h"

namespace daub {
namespace {

constexpr int record_version = 1;

PixelSettings only(PixelSettings settings, const std::string& name) {
    std::erase_if(settings, [&](const auto& setting) { return setting.first != name; });
    return settings;
}

}  // namespace

GoldenRecord read_golden_record(const std::string& path) {
    const JsonNode root = JsonNode::read_file(path);
    if (root.at("version").number() != record_version) root.refuse("is from a later daub");
    GoldenRecord record;
    for (const JsonNode& group : root.at("goldens").items()) {
        GoldenOrigin origin{.version = group.at("daub").text()};
        for (const auto& [name, value] : group.at("settings").members())
            origin.settings.emplace_back(name, value.text());
        std::ranges::sort(origin.settings);
        for (const JsonNode& frame : group.at("frames").items()) {
            const double number = frame.number();
            if (number != std::floor(number) || std::abs(number) > static_cast<double>(LeadIn::all))
                frame.refuse("is not a frame number");
            record[static_cast<std::int64_t>(number)] = origin;
        }
    }
    return record;
}

Json golden_record_json(const GoldenRecord& record) {
    using Group = std::pair<GoldenOrigin, std::vector<std::int64_t>>;
    std::vector<Group> groups;
    for (const auto& [frame, origin] : record) {
        const auto found = std::ranges::find(groups, origin, &Group::first);
        (found != groups.end() ? *found : groups.emplace_back(origin, Group::second_type())).second.push_back(frame);
    }
    const auto group_json = [](const Group& group) {
        const auto& [origin, frames] = group;
        return Json::Object{{"frames", frames},
                            {"daub", origin.version},
                            {"settings", Json::Object(origin.settings.begin(), origin.settings.end())}};
    };
    return Json::Object{{"version", record_version}, {"goldens", json_array(groups, group_json)}};
}

std::vector<std::string> origin_differences(const GoldenOrigin& golden, const GoldenOrigin& now) {
    std::vector<std::string> lines;
    if (golden.version != now.version)
        lines.push_back(fmt::format("the golden was made by daub {}, not {}", golden.version, now.version));
    std::set<std::string> names;
    for (const GoldenOrigin* origin : {&golden, &now}) {
        for (const auto& [name, value] : origin->settings) names.insert(name);
    }
    for (const std::string& name : names) {
        if (const auto difference = first_difference(only(golden.settings, name), only(now.settings, name)))
            lines.push_back("the golden was made with " + *difference);
    }
    return lines;
}

}  // namespace daub

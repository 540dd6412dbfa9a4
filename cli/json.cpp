#include "cli/json.h"

#include <nlohmann/json.hpp>

#include "cli/console.h"

namespace daub::cli {
namespace {

using Document = nlohmann::ordered_json;

struct ToDocument {
    Document operator()(const auto& scalar) const { return scalar; }

    Document operator()(const Json::Array& items) const {
        Document array = Document::array();
        for (const Json& item : items) array.push_back(std::visit(*this, item.value));
        return array;
    }

    Document operator()(const Json::Object& members) const {
        Document object = Document::object();
        for (const auto& [name, member] : members) object[name] = std::visit(*this, member.value);
        return object;
    }
};

}  // namespace

std::string json_text(const Json& json) {
    return std::visit(ToDocument(), json.value).dump(2, ' ', false, Document::error_handler_t::replace) + '\n';
}

void print_json(const Json& json) { write_out(json_text(json)); }

}  // namespace daub::cli

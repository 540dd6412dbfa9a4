#include "io/gbuffer/matte_reader.h"

#include <algorithm>
#include "core/scene.h"
#include "engine/chain/syntax.h"
#include "io/gbuffer/cryptomatte.h"
#include "io/gbuffer/settings.h"

namespace daub {

namespace {

std::vector<float> numbers_in(const std::string& list, const std::string& text, std::size_t count,
                              std::string_view form) {
    const auto numbers = parse_numbers(list);
    if (!numbers || (count > 0 && numbers->size() != count)) fail(Fault::usage, "--matte {}: write {}", text, form);
    return {numbers->begin(), numbers->end()};
}

std::vector<float> key_color(const std::string& value, const std::string& text) {
    if (value == "green") return {0, 1, 0.1f};
    if (value == "blue") return {0, 0.15f, 1};
    std::vector<float> color = numbers_in(value, text, 3, "key:green, key:blue or key:R,G,B");
    if (std::ranges::max(color) - std::ranges::min(color) < 0.05f * std::ranges::max(color) + 1e-6f) {
        fail(Fault::usage, "--matte {}: a grey has no hue to key; use a mask file instead", text);
    }
    return color;
}

std::vector<float> depth_range(const std::string& value, const std::string& text) {
    const auto ends = parse_interval(value);
    if (!ends) fail(Fault::usage, "--matte {}: write depth:NEAR-FAR, such as depth:0-7.5", text);
    std::vector<float> range(ends->begin(), ends->end());
    if (range[0] > range[1]) fail(Fault::usage, "--matte {}: NEAR is beyond FAR; swap them", text);
    return range;
}

/// A mask whose path looks like a name or a prompt is still that mask.
bool names_files(const std::string& text) { return !resolve_input(text)->files.empty(); }

MatteSpec parse_form(const std::string& spec, const std::string& text) {
    const std::string value = spec.substr(spec.find(':') + 1);
    if (spec == "alpha") return {{.kind = Matte::Kind::alpha}};
    if (spec == "motion") return {{.kind = Matte::Kind::motion}};
    if (spec == "hud") return {{.kind = Matte::Kind::hud}};
    if (spec.starts_with("id:"))
        return {{.kind = Matte::Kind::ids, .values = numbers_in(value, text, 0, "ids with commas, such as id:1,2")}};
    if (spec.starts_with("key:")) return {{.kind = Matte::Kind::key, .values = key_color(value, text)}};
    if (spec.starts_with("depth:")) return {{.kind = Matte::Kind::depth, .values = depth_range(value, text)}};
    if (spec.starts_with("node:")) return {{.kind = Matte::Kind::nodes}, split_list(value)};
    if (spec.starts_with("crypto:")) return {{.kind = Matte::Kind::cryptomatte}, split_list(value)};
    if (is_pointing(spec) && !names_files(spec))
        return {.matte = {.kind = Matte::Kind::tracked}, .pointings = parse_pointings(spec, text)};
    return {.matte = {.kind = Matte::Kind::picture}, .path = spec};
}

}  // namespace

MatteSpec MatteSpec::parse(const std::string& text) {
    const std::size_t equals = text.find('=');
    const bool has_equals = equals != std::string::npos && !names_files(text);
    const bool is_named = has_equals && is_name(text.substr(0, equals));
    if (has_equals && !is_named && is_pointing(text.substr(equals + 1)))
        fail(Fault::usage, "--matte {}: a name is letters, digits and _, starting with a letter; choose another", text);
    MatteSpec spec = parse_form(is_named ? text.substr(equals + 1) : text, text);
    if (is_named) spec.matte.name = text.substr(0, equals);
    spec.matte.text = text;
    return spec;
}

MatteReader::MatteReader(const std::string& text, const SourceInfo& info, const SourceOptions& options,
                         const std::string& first_file, ExrBatch& batch, const SceneMesh* scene)
    : spec_(MatteSpec::parse(text)) {
    const Matte::Kind kind = spec_.matte.kind;
    if (kind == Matte::Kind::picture) {
        if (spec_.path.find_first_of("./") == std::string::npos)
            fail(Fault::usage,
                 "--matte {}: write box:X,Y,W,H, point:X,Y, id:1,2, crypto:NAME, node:NAME, alpha, key:green, "
                 "depth:NEAR-FAR, motion, hud or a path",
                 text);
        clip_.emplace(spec_.path, "--matte", info, options);
    }
    if (kind == Matte::Kind::alpha && !info.format.alpha)
        fail(Fault::input, "{}: has no alpha for --matte alpha; use another kind of matte", info.path);
    if (kind == Matte::Kind::nodes) {
        if (scene == nullptr) fail(Fault::usage, "--matte {}: nodes are those of a scene; add --scene FILE.glb", text);
        const std::vector<int> chosen = scene->select(spec_.names);
        for (std::size_t node = 0; node < chosen.size(); ++node) {
            if (chosen[node] != 0) spec_.matte.values.push_back(static_cast<float>(node + 1));
        }
    }
    if (kind != Matte::Kind::cryptomatte) return;
    if (first_file.empty())
        fail(Fault::input, "{}: is not an EXR file, so it has no Cryptomatte; use another kind of matte", info.path);
    request_cryptomatte(first_file, spec_.names, true, batch);
}

std::optional<PassName> MatteReader::pass() const {
    if (spec_.matte.kind == Matte::Kind::ids) return PassName::id;
    if (spec_.matte.kind == Matte::Kind::motion) return PassName::motion;
    return spec_.matte.kind == Matte::Kind::depth ? std::optional(PassName::depth) : std::nullopt;
}

Matte MatteReader::request(std::int64_t number, const std::string& own_file, ExrBatch& batch) {
    Matte matte = spec_.matte;
    if (matte.kind == Matte::Kind::cryptomatte) {
        Matte stored = request_cryptomatte(own_file, spec_.names, false, batch);
        matte.values = std::move(stored.values);
        matte.ranks = std::move(stored.ranks);
    }
    if (clip_) matte.picture = clip_->read_mask(number);
    return matte;
}

}  // namespace daub

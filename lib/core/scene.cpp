#include "core/scene.h"

#include <fnmatch.h>

#include <algorithm>

#include "core/suggest.h"

namespace daub {

void Bounds::add(kernels::Float3 point) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y), std::min(low.z, point.z)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y), std::max(high.z, point.z)};
}

std::vector<int> SceneMesh::find(const std::string& name) const {
    // The stand-in that plans are made with has every node.
    if (path.empty()) return {0};
    std::vector<int> found;
    for (int index = 0; index < std::ssize(nodes); ++index) {
        if (nodes[index].name == name || fnmatch(name.c_str(), nodes[index].name.c_str(), FNM_NOESCAPE) == 0)
            found.push_back(index);
    }
    if (!found.empty()) return found;
    std::vector<std::string> known(nodes.size());
    std::ranges::transform(nodes, known.begin(), &SceneNode::name);
    fail(Fault::input, "{}: has no node '{}'; {}", path, name, suggest(name, known));
}

std::vector<int> SceneMesh::select(const std::vector<std::string>& names) const {
    std::vector<int> named(nodes.size());
    for (const std::string& name : names) {
        for (const int index : find(name)) named[index] = 1;
    }
    std::vector<int> chosen(nodes.size());
    bool has_mesh = false;
    for (int index = 0; index < std::ssize(nodes); ++index) {
        for (int above = index; above >= 0; above = nodes[above].parent) chosen[index] |= named[above];
        has_mesh = has_mesh || (chosen[index] != 0 && nodes[index].bone_count > 0);
    }
    if (!has_mesh)
        fail(Fault::input, "{}: there is no mesh at or below {}; name a node that daub probe lists with one", path,
             join(names));
    return chosen;
}

Bounds SceneMesh::bounds(const std::vector<kernels::Affine>& bones, const std::vector<int>& chosen) const {
    Bounds all;
    for (std::size_t index = 0; index < nodes.size(); ++index) {
        const auto& [low, high] = nodes[index].bounds;
        if (!chosen.empty() && chosen[index] == 0) continue;
        for (int i = 0; i < 8 * nodes[index].bone_count; ++i) {
            all.add(bones[nodes[index].first_bone + i / 8] * kernels::Float3{(i & 1) != 0 ? high.x : low.x,
                                                                             (i & 2) != 0 ? high.y : low.y,
                                                                             (i & 4) != 0 ? high.z : low.z});
        }
    }
    return all;
}

}  // namespace daub

#include "engine/frame/scene_frame.h"

#include <bit>

#include "core/numbers.h"
#include "engine/frame/surfaces.h"
#include "engine/ops/resample.h"
#include "engine/ops/words.h"
#include "kernels/scene/pose.h"
#include "kernels/scene/resolve.h"

namespace daub {

SceneFrame::SceneFrame(Graph& graph, const SideInputs& side, Size size, SceneCache& cache)
    : graph_(graph), side_(side), cache_(cache) {
    const std::shared_ptr<const SceneMesh>& scene = pose().mesh;
    if (cache.mesh != scene) cache = {scene};
    vertices_ = keep_uploaded(graph, cache.vertices, scene->vertices);
    mesh_ = {keep_uploaded(graph, cache.triangles, scene->triangles), graph.buffer<kernels::Posed>(vertices_.count)};
    const auto bones = [&](const std::vector<kernels::Affine>& list) {
        return graph.read(graph.upload<kernels::Affine>({side.scene, &list}));
    };
    graph.run(kernels::PoseVertices{graph.read(vertices_), bones(pose().bones), bones(pose().previous_bones),
                                    graph.write(mesh_.posed)},
              vertices_.count);
    drawn_ = draw(mesh_, size);
    depth_ = graph.run(kernels::SceneDepth{graph.read(drawn_), graph.write(size, 1)});
}

void SceneFrame::supply(PerPass<Texture>& passes) {
    using enum PassName;
    const Size size = drawn_.size;
    footage_depth_ = passes[PassName::depth];
    ids_ = graph_.run(kernels::SceneIds{graph_.read(drawn_), graph_.read(footage_depth_), graph_.read(mesh_.triangles),
                                        graph_.write(size, 1)});
    if (!passes[id]) passes[id] = ids_;
    if (!footage_depth_) passes[PassName::depth] = depth_;
    derive_passes(graph_, side_, passes);
    for (const PassName name : {normal, motion}) {
        if (side_.passes[name] || !passes[name]) continue;
        passes[name] = graph_.run(kernels::SceneSurfaces{
            graph_.write_like(passes[name]), graph_.read(drawn_), graph_.read(passes[PassName::depth]),
            graph_.read(passes[name]), graph_.read(mesh_.triangles), graph_.read(mesh_.posed),
            lens_of(side_.camera, size), lens_of(side_.previous_camera.value_or(side_.camera), size)});
    }
}

void SceneFrame::check_fit(const Moment& moment) const {
    constexpr float tolerated_share = 0.01f;
    const Texture marks = graph_.run(
        kernels::MarkMisfits{graph_.read(drawn_), graph_.read(footage_depth_), graph_.write(drawn_.size, 2)});
    const auto shares = download_words(
        graph_,
        resample(graph_, resample(graph_, marks, divided(marks.size, 32), Sampling::area), {1, 1}, Sampling::area));
    moment.checks->emplace_back([shares, notify = moment.notify, path = pose().mesh->path, frame = moment.frame] {
        const auto drawn = std::bit_cast<float>(shares->at(0));
        const auto misfits = std::bit_cast<float>(shares->at(1));
        if (drawn == 0)
            notify(fmt::format("{}: none of it is in view in frame {}; check the camera, --up and --scene-scale", path,
                               frame));
        if (misfits > tolerated_share * drawn) {
            notify(
                fmt::format("{}: in frame {}, {:.0f}% of it stands where the footage's depth has nothing; check "
                            "--scene-offset, --up and --scene-scale",
                            path, frame, 100 * misfits / drawn));
        }
    });
}

DeviceMesh SceneFrame::mesh(const std::vector<int>& chosen) const {
    return {mesh_.triangles, mesh_.posed,
            chosen.empty() ? Buffer<int>{} : graph_.upload(std::make_shared<const std::vector<int>>(chosen))};
}

Texture SceneFrame::draw(const DeviceMesh& mesh, Size size) const {
    const float near = kernels::clamp(2e-4f * pose().mesh->bounds(pose().mesh->first_pose).radius(), 1e-6f, 0.05f);
    return rasterize(graph_, mesh, perspective(lens_of(side_.camera, size), size, near));
}

std::vector<int> SceneFrame::nodes_with(const std::vector<float>& ids) const {
    std::vector<int> chosen(pose().mesh->nodes.size());
    for (const float id : ids) {
        if (id >= 1 && id <= static_cast<float>(chosen.size())) chosen[static_cast<std::size_t>(id) - 1] = 1;
    }
    return chosen;
}

std::vector<int> SceneFrame::matte_nodes() const {
    if (side_.inverts_matte) return {};
    std::vector<float> all;
    for (const Matte& matte : side_.mattes) {
        if (matte.kind != Matte::Kind::nodes && (matte.kind != Matte::Kind::ids || side_.passes[PassName::id]))
            return {};
        all.insert(all.end(), matte.values.begin(), matte.values.end());
    }
    return all.empty() ? std::vector<int>{} : nodes_with(all);
}

Texture SceneFrame::inflated_matte(Size size, float pixels) const {
    const std::vector<int> chosen = matte_nodes();
    if (chosen.empty()) return {};
    DeviceMesh swollen = mesh(chosen);
    swollen.posed = graph_.buffer<kernels::Posed>(mesh_.posed.count);
    graph_.run(kernels::InflateVertices{graph_.read(mesh_.posed), graph_.write(swollen.posed),
                                        lens_of(side_.camera, size), pixels},
               swollen.posed.count);
    return graph_.run(kernels::DrawnMask{graph_.read(draw(swollen, size)),
                                         graph_.read(resample(graph_, depth_, size, Sampling::point)),
                                         graph_.write(size, 1)});
}

}  // namespace daub

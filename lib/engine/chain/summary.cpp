#include "core/limits.h"
#include "engine/chain/blank_frame.h"
#include "engine/chain/rehearsal.h"
#include "engine/device/gpu/gpu_plan.h"
#include "engine/picture/pack.h"

namespace daub {

namespace {

void add_once(std::vector<std::string>& list, const std::string& item) {
    if (std::ranges::find(list, item) == list.end()) list.push_back(item);
}

void list_passes(const Program& program, const Executor& executor, ProgramSummary& summary) {
    for (const Step& step : program.steps) {
        const Version& out = program.versions[step.out];
        PassSummary pass{.filter = step.filter->name,
                         .place = step.place,
                         .writes = out.name,
                         .size = executor.size_of(step.out),
                         .culled = !out.live,
                         .constant = out.constant};
        for (const int read : step.reads()) pass.reads.push_back(program.versions[read].name);
        summary.passes.push_back(std::move(pass));
    }
}

void list_buffers(const Graph& graph, const Plan& plan, ProgramSummary& summary) {
    std::vector<bool> listed(graph.resources().size());
    for (const Graph::Launch& launch : graph.launches()) {
        for (const Graph::Binding& binding : graph.bindings(launch)) {
            const Graph::Resource& resource = graph.resources()[binding.resource];
            const bool is_texture = resource.kind == Graph::Kind::texture;
            if (!binding.writes || !plan.is_used[binding.resource] || listed[binding.resource]) continue;
            if (!is_texture && resource.kind != Graph::Kind::buffer) continue;
            listed[binding.resource] = true;
            summary.buffers.push_back({std::string(launch.label), launch.kernel.name, resource.size,
                                       is_texture ? resource.channels : 0, plan.is_strip[binding.resource],
                                       storage_bytes(resource, resource.size.height)});
        }
    }
}

void list_stages(const Graph& graph, ProgramSummary& summary) {
    const Plan plan = make_plan(graph, 1);
    list_buffers(graph, plan, summary);
    for (const Stage& stage : plan.stages) {
        std::vector<std::string>& names = summary.stages.emplace_back();
        for (const int launch : stage.launches) names.emplace_back(graph.launches()[launch].kernel.name);
    }
    summary.unfused_bytes = peak_bytes(graph, make_plan(graph, 0));
    summary.gpu_bytes = peak_bytes(graph, GpuPlanner(Fusing{}).plan(graph));
}

}  // namespace

ProgramSummary summarize(const std::shared_ptr<const Program>& program, Size size) {
    check_size(size.width, size.height, "--size", Fault::usage);
    const Frame frame = blank_gbuffer(plain_video, size, program->options.has_scene || needs_of(*program).scene);
    Executor executor = rehearse(*program, {size});
    ProgramSummary summary;
    list_passes(*program, executor, summary);
    for (const Version& version : program->versions) {
        const bool is_input = version.origin <= Version::Origin::linear;
        if (version.live && (is_input || version.origin == Version::Origin::pass))
            add_once(summary.inputs, version.name + (version.optional ? "?" : ""));
    }
    for (const std::string& file : program->chain_files) add_once(summary.files, file);
    for (const std::string& file : program->texture_files) add_once(summary.files, file);

    for (const std::string& file : program->data_files) add_once(summary.files, file);
    for (const std::string& file : program->clips) add_once(summary.files, file);
    for (const std::string& file : program->lut_files) add_once(summary.files, file);

    // The first frame also makes the constants; the second is like all the rest.
    Graph graph;
    executor.record(graph, frame, Primaries::bt709);
    graph.clear();
    const Image result = executor.record(graph, frame, Primaries::bt709)[0];
    graph.set_label("pack");
    pack_values(graph, result, frame.picture);
    list_stages(graph, summary);
    // A style may do more work without a pass than with it, as an outline does when it must look at colours.
    for (const Frame& given : {frame, with_passes(frame, required_passes(*program))}) {
        summary.cpu_bytes =
            std::max(summary.cpu_bytes, working_bytes(*program, {.frame = given, .size = size, .output = plain_video}));
    }
    return summary;
}

}  // namespace daub

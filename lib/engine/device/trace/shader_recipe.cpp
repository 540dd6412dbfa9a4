#include <cstring>

#include "engine/device/trace/shader_trace.h"

namespace daub::trace {
namespace {

using kernels::ShaderLaunch;

template <class T>
std::span<const T> host_values(const Graph::Resource& resource) {
    return {reinterpret_cast<const T*>(resource.host.data), static_cast<std::size_t>(resource.size.width)};
}

}  // namespace

bool is_shader(const Graph::Launch& launch) {
    const std::string_view name = launch.kernel.name;
    return name == "RunShader" || name == "RunLargeShader";
}

ShaderRecipe::ShaderRecipe(const Graph& graph, const Graph::Launch& launch) {
    std::memcpy(&settings, graph.kernel_of(launch).data(), sizeof settings);
    for (const Graph::Binding& binding : graph.bindings(launch)) {
        const Graph::Resource& resource = graph.resources()[binding.resource];
        std::memcpy(reinterpret_cast<std::byte*>(&settings) + binding.view_offset + offsetof(kernels::View, channels),
                    &resource.channels, sizeof resource.channels);
        if (binding.view_offset == offsetof(ShaderLaunch, code)) code = host_values<kernels::Instruction>(resource);
        if (binding.view_offset == offsetof(ShaderLaunch, shared)) shared = host_values<float>(resource);
        if (binding.view_offset == offsetof(ShaderLaunch, is_constant))
            is_constant = host_values<std::uint8_t>(resource);
    }
}

std::string ShaderRecipe::key() const {
    std::string key(reinterpret_cast<const char*>(code.data()), code.size_bytes());
    const auto put = [&](const auto&... values) {
        (key.append(reinterpret_cast<const char*>(&values), sizeof values), ...);
    };
    for (std::size_t place = 0; place < is_constant.size(); ++place)
        put(is_constant[place], is_constant[place] != 0 ? shared[place * kernels::shared_copies] : 0.F);
    for (const kernels::ShaderChannel& channel : settings.channels)
        put(channel.color.channels, channel.alpha.channels, channel.wrap, channel.point, channel.aligned);
    put(settings.alpha.channels, settings.copies, settings.steps, code.size());
    return key;
}

double ShaderRecipe::most_steps() const {
    return static_cast<double>(code.size()) + (settings.stuck_line ? settings.steps : 0);
}

}  // namespace daub::trace

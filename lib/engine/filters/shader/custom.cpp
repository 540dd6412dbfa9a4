#include <algorithm>

#include "core/error.h"
#include "engine/filters/pass.h"
#include "engine/ops/resample.h"
#include "engine/shader/shader.h"
#include "kernels/shader/machine.h"

namespace daub::filters {
namespace {

using kernels::shader_channels;
using shader::Scalar;

constexpr std::size_t most_floats = 16;

/// A shader, and an option for each uniform that a chain may set.
struct Custom {
    std::shared_ptr<const shader::Shader> shader;
    std::vector<Option> options;
};

/// Shadertoy's inputs. Those without a value here come from the sizes of the textures.
const std::map<std::string, std::string> built_in_uniforms{{"iResolution", ""},
                                                           {"iChannelResolution", ""},
                                                           {"iChannelTime", ""},
                                                           {"iTime", "$time"},
                                                           {"iFrame", "$frame"},
                                                           {"iTimeDelta", "$deltaTime"},
                                                           {"iFrameRate", "min($deltaTime*1e9,1/$deltaTime)"},
                                                           {"iMouse", "0"},
                                                           {"iDate", "0,0,0,$time"},
                                                           {"iSampleRate", "44100"}};

Option option_for(const shader::Uniform& uniform) {
    Value initial;
    initial.length = static_cast<int>(uniform.initial.size());
    std::ranges::copy(uniform.initial, initial.parts.begin());
    const std::array<Range, 4> ranges{{{-3e38, 3e38}, {-2147483648.0, 2147483647}, {0, 4294967295.0}, {0, 1}}};
    Option option = vector_option(uniform.name, initial, ranges.at(static_cast<std::size_t>(uniform.scalar)), "");
    if (uniform.scalar != Scalar::real) option.kind = OptionKind::integer;
    if (const auto found = built_in_uniforms.find(uniform.name); found != built_in_uniforms.end() && uniform.used)
        option.default_value = found->second;
    return option;
}

bool is_taken(const std::string& name) {
    return std::ranges::count(find_filter("custom")->options, name, &Option::name) > 0 ||
           std::ranges::count(common_options(), name, &Option::name) > 0;
}

std::shared_ptr<const void> parse_shader(const std::string& path) {
    auto custom = std::make_shared<Custom>(Custom{shader::load_shader(path)});
    const shader::Source& source = custom->shader->source;
    std::size_t floats = 0;
    for (const shader::Uniform& uniform : custom->shader->with_alpha.uniforms) {
        const auto built_in = built_in_uniforms.find(uniform.name);
        if (built_in == built_in_uniforms.end()) {
            floats += uniform.initial.size();
        } else if (built_in->second.empty()) {
            continue;
        }
        if (!uniform.is_vector)
            source.refuse(0, fmt::format("the uniform '{}' is an array, a matrix or a struct, which is not supported; "
                                         "use numbers and vectors",
                                         uniform.name));
        if (is_taken(uniform.name))
            source.refuse(
                0, fmt::format("the uniform '{0}' has the name of custom's own option -{0}; rename it", uniform.name));
        custom->options.push_back(option_for(uniform));
    }
    if (floats > most_floats)
        source.refuse(0, fmt::format("the uniforms hold {} numbers; keep at most {}, and make the rest const", floats,
                                     most_floats));
    return custom;
}

Option shader_option() {
    Option option =
        file_option("shader", parse_shader, "GLSL in Shadertoy's form. Each of its uniforms is an option too");
    option.required = true;
    option.own_options = [](const void* parsed) -> const std::vector<Option>& {
        return static_cast<const Custom*>(parsed)->options;
    };
    return option;
}

struct ChannelOptions {
    Option texture;
    Option wrap;
    Option filter;

    explicit ChannelOptions(int index)
        : texture(optional_texture_option(fmt::format("iChannel{}", index),
                                          fmt::format("The texture that the shader reads as iChannel{}{}", index,
                                                      index == 0 ? "; IN unless given" : ""))),
          wrap(choice_option(
              fmt::format("wrap{}", index), {"auto", "clamp", "repeat", "mirror"},
              fmt::format("What lies beyond iChannel{}'s edges; auto repeats files and generated textures", index))),
          filter(choice_option(fmt::format("filter{}", index), {"linear", "point"},
                               fmt::format("How iChannel{} is read between its texels", index))) {}
};

const Option shader_file = shader_option();
const std::array channels{ChannelOptions(0), ChannelOptions(1), ChannelOptions(2), ChannelOptions(3)};
const Option alpha_from = choice_option("alphaFrom", {"auto", "input", "shader"},
                                        "auto takes the shader's alpha only if OUT is a persistent texture");
const Option budget = number_option("budget", 16, {0.001, 2000},
                                    "Millions of steps that one pixel may spend in loops before it is an error");

const Image& bound_image(const Pass& pass, int index) {
    const Image& given = pass.image(channels[index].texture);
    return index == 0 && !given.color ? pass.original() : given;
}

kernels::ShaderChannel bind_channel(Pass& pass, const shader::Code& code, int index) {
    const ChannelOptions& options = channels[index];
    if (code.channels[index] == shader::ChannelUse::none) return {};
    const Image& image = bound_image(pass, index);
    if (!image.color) {
        pass.parsed<Custom>(shader_file)
            ->shader->source.refuse(
                0,
                fmt::format("the shader reads iChannel{0}, but nothing is bound to it; add -iChannel{0} TEXTURE to its "
                            "line in the chain",
                            index));
    }
    const bool aligned = image.color.size == pass.size && !code.has_derivatives;
    const Rows rows = aligned && code.channels[index] == shader::ChannelUse::own_pixel ? Rows{} : Rows::anywhere();
    const int chosen = pass.integer(options.wrap);
    const kernels::Wrap usual = pass.tiles(options.texture) ? kernels::Wrap::repeat : kernels::Wrap::clamp;
    return {pass.graph.read(image.color, rows), pass.graph.read(image.alpha, rows),
            chosen == 0 ? usual : static_cast<kernels::Wrap>(chosen - 1), pass.choice(options.filter) == "point",
            aligned};
}

std::vector<double> uniform_value(const Pass& pass, const Custom& custom, const std::string& name) {
    if (name == "iResolution") return {1.0 * pass.size.width, 1.0 * pass.size.height, 1};
    if (name == "iChannelTime") return std::vector<double>(shader_channels, 0);
    if (name == "iChannelResolution") {
        std::vector<double> sizes;
        for (int index = 0; index < shader_channels; ++index) {
            const Size size = bound_image(pass, index).color.size;
            sizes.insert(sizes.end(), {1.0 * size.width, 1.0 * size.height, 1});
        }
        return sizes;
    }
    const Value& value = pass.value(*std::ranges::find(custom.options, name, &Option::name));
    return {value[0], value[1], value[2], value[3]};
}

void report_stuck_loop(Pass& pass, Buffer<std::uint32_t> flag) {
    const auto line = std::make_shared<std::vector<std::uint32_t>>(1);
    pass.graph.run(kernels::CopyFlag{pass.graph.write(pass.graph.download(line)), pass.graph.read(flag)}, 1);
    pass.moment.checks->emplace_back([line, shader = pass.parsed<Custom>(shader_file)->shader,
                                      frame = pass.moment.frame, millions = pass.value(budget)[0]] {
        if (line->front() == 0) return;
        shader->source.refuse(static_cast<int>(line->front()),
                              fmt::format("in frame {}, this loop had not ended after {} million steps for one pixel; "
                                          "make it end, or raise -budget",
                                          frame, millions));
    });
}

void record(Pass& pass) {
    Graph& graph = pass.graph;
    const Custom& custom = *pass.parsed<Custom>(shader_file);
    const bool with_alpha = pass.choice(alpha_from) == "shader" || (pass.choice(alpha_from) == "auto" && pass.persists);
    const shader::Code& code = with_alpha ? custom.shader->with_alpha : custom.shader->color;
    std::vector<std::vector<double>> uniforms;
    uniforms.reserve(code.uniforms.size());
    for (const shader::Uniform& uniform : code.uniforms) uniforms.push_back(uniform_value(pass, custom, uniform.name));

    const auto stuck = code.has_loops ? zero_words(graph, 1) : Buffer<std::uint32_t>{};
    const Image result{graph.texture(pass.size, 3), with_alpha ? graph.texture(pass.size, 1) : Texture{}};
    const kernels::ShaderLaunch launch{
        .color = graph.write(result.color),
        .alpha = graph.write(result.alpha),
        .channels = {bind_channel(pass, code, 0), bind_channel(pass, code, 1), bind_channel(pass, code, 2),
                     bind_channel(pass, code, 3)},
        .code = graph.read(graph.upload(code.each_pixel)),
        .shared = graph.read(graph.upload(std::make_shared<const std::vector<float>>(shared_values(code, uniforms)))),
        .is_constant = graph.read(graph.upload(code.is_constant)),
        .stuck_line = graph.modify(stuck),
        .cells = code.cells,
        .steps = static_cast<int>(pass.value(budget)[0] * 1e6),
        .copies = code.has_derivatives ? 4 : 1};
    launch.cells* launch.copies <= kernels::few_cells ? graph.run(kernels::RunShader{launch})
                                                      : graph.run(kernels::RunLargeShader{launch});
    if (stuck) report_stuck_loop(pass, stuck);
    with_alpha ? pass.finish(result) : pass.finish(result.color);
}

}  // namespace

Filter custom_filter() {
    Filter filter{
        .name = "custom", .summary = "Runs a GLSL shader of your own", .options = {shader_file}, .record = record};
    for (const ChannelOptions& channel : channels)
        filter.options.insert(filter.options.end(), {channel.texture, channel.wrap, channel.filter});
    filter.options.insert(filter.options.end(), {alpha_from, budget});
    return filter;
}

}  // namespace daub::filters

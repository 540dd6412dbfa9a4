#include "engine/shader/stages.h"

#include <algorithm>
#include <filesystem>

#include "core/embedded.h"
#include "core/error.h"
#include "engine/shader/formats/isf.h"
#include "engine/shader/formats/recognise.h"
#include "engine/shader/formats/toy.h"
#include "engine/shader/text/includes.h"
#include "engine/shader/text/repairs.h"
#include "engine/shader/text/tokens.h"

namespace daub::shader {
namespace {

namespace fs = std::filesystem;

std::string prelude(std::string_view name) { return std::string(embedded_config(fmt::format("shader/{}.glsl", name))); }

Stage make_stage(Source source, const std::string& before, const Repairs& repairs, std::string_view after = "") {
    const bool packs = source.text.find("pack") != std::string::npos;
    // The user's lines are the compiler's string 1, which tells their errors from the prelude's.
    std::string glsl = fmt::format("{}{}#define DAUB_ES 1\n#define DAUB_NOTHING\n#line 1 1\n{}\n{}", before,
                                   packs ? prelude("packing") : "", repaired(source.text, repairs), after);
    return {std::move(source), std::move(glsl)};
}

Source with_includes(SourceFile file, const OnFile& on_file) {
    Source source{.name = file.name};
    append_with_includes(source, std::move(file), source.name, on_file);
    return source;
}

Stages toy_stages(const Request& request, const std::optional<SourceFile>& common, const SourceFile& tab,
                  const OnFile& on_file) {
    Source source = with_includes(tab, on_file);
    const auto is_common = [&](const auto& file) {
        std::error_code ignored;
        return fs::equivalent(file->name, request.common, ignored);
    };
    // Editors' plug-ins have each tab include Common itself.
    if (common && std::ranges::none_of(source.files, is_common)) {
        source = with_includes(*common, on_file);
        source.name = tab.name;
        append_with_includes(source, tab, request.path, on_file);
    }
    Stages stages{.dialect = request.is_custom ? Dialect::custom : Dialect::shadertoy,
                  .samplers = {"iChannel0", "iChannel1", "iChannel2", "iChannel3"}};
    Repairs repairs{.supplied = {"iResolution", "iChannelResolution", "iChannelTime", "iTime", "iTimeDelta",
                                 "iFrameRate", "iSampleRate", "iFrame", "iMouse", "iDate"},
                    .is_shadertoy = true};
    repairs.supplied.insert(stages.samplers.begin(), stages.samplers.end());
    std::string before = prelude("shadertoy");
    if (!request.is_custom && !mentions(source.text, "iTime")) {
        before += "#define iGlobalTime iTime\n";
        repairs.supplied.insert("iGlobalTime");
    }
    const char* after = has_macro_for_main(source.text)
                            ? "#ifdef mainImage\nvoid daubMacro(out vec4 o, vec2 u) { mainImage(o, u); }\n"
                              "#undef mainImage\nvoid mainImage(out vec4 o, in vec2 u) { daubMacro(o, u); }\n#endif\n"
                            : "";
    stages.fragment = make_stage(std::move(source), before, repairs, after);
    return stages;
}

Stages export_stages(const Request& request, const SourceFile& file, const OnFile& on_file) {
    const Toy toy = parse_toy_export(file);
    const auto tab = toy.tabs.find(request.pass.empty() ? image_tab : tab_named(request.pass).value_or(-1));
    if (tab == toy.tabs.end())
        fail(Fault::usage, "{}: has no tab '{}'; give -pass one such as \"Buffer A\"", file.name, request.pass);
    return toy_stages(request, toy.common, tab->second.file, on_file);
}

/// Each pass is compiled by itself, so that it holds only its own code and reads only its own textures.
std::string isf_declarations(const Isf& isf, int pass, Repairs& repairs) {
    std::string text = fmt::format("const int PASSINDEX = {};\n", pass);
    for (const IsfInput& input : isf.inputs) {
        constexpr std::array types{"float", "int", "bool", "vec2", "vec4"};
        if (input.type >= IsfInput::Type::image) continue;
        const char* type = types.at(static_cast<std::size_t>(input.type));
        text += fmt::format("uniform {0} {1} = {0}({2});\n", type, input.name,
                            fmt::format("{:#}", fmt::join(input.initial.parts.begin(),
                                                          input.initial.parts.begin() + input.initial.length, ", ")));
        repairs.supplied.insert(input.name);
    }
    for (const std::string& image : isf.images()) {
        text += fmt::format(
            "uniform sampler2D {0};\n#define _{0}_imgSize IMG_SIZE({0})\n"
            "#define _{0}_imgRect vec4(0, 0, IMG_SIZE({0}))\n#define _{0}_flip false\n",
            image);
        repairs.supplied.insert(image);
    }
    return text;
}

Stages isf_stages(const Request& request, const SourceFile& file, const OnFile& on_file) {
    const Isf isf = parse_isf(file);
    const auto count = static_cast<double>(isf.passes.size());
    const double pass = request.pass.empty() ? count - 1 : leading_number(request.pass).value_or(-1);
    if (pass < 0 || pass >= count)
        fail(Fault::usage, "{}: has no pass '{}'; give -pass a number below {}", file.name, request.pass, count);
    Repairs repairs{.supplied = {"RENDERSIZE", "TIME", "TIMEDELTA", "DATE", "FRAMEINDEX", "PASSINDEX"}};
    const std::string declarations = isf_declarations(isf, static_cast<int>(pass), repairs);
    Stages stages{.dialect = Dialect::isf, .samplers = isf.images()};
    std::string vertex_path;
    for (const char* extension : {".vert", ".vs"}) {
        std::error_code ignored;
        const std::string path = fs::path(file.name).replace_extension(extension).string();
        if (on_file) on_file(path);
        if (fs::exists(path, ignored)) vertex_path = path;
    }
    const auto stage = [&](const SourceFile& code, std::string_view macro) {
        return make_stage(with_includes(code, on_file),
                          fmt::format("#version 330\n#define {}\n{}{}", macro, prelude("isf"), declarations), repairs);
    };
    stages.fragment = stage(file, vertex_path.empty() ? "DAUB_ONLY_FRAGMENT" : "DAUB_FRAGMENT");
    if (!vertex_path.empty()) stages.vertex = stage(read_source_file(vertex_path, on_file), "DAUB_VERTEX");
    return stages;
}

Stages slang_stages(const SourceFile& file, const OnFile& on_file) {
    const Source source = with_includes(file, on_file);
    const auto stage = [&](std::string_view name) {
        return make_stage(slang_stage(source, name), prelude("slang"), {});
    };
    return {.dialect = Dialect::slang,
            .fragment = stage("fragment"),
            .vertex = stage("vertex"),
            .pragmas = parse_pragmas(source),
            .samplers = {"Source"}};
}

}  // namespace

Stages read_stages(const Request& request, const OnFile& on_file) {
    const SourceFile file = read_source_file(request.path, on_file);
    // Whatever `custom` has run, it must go on running.
    const bool is_plain = request.is_custom && mentions(file.text, "mainImage") && !trimmed(file.text).starts_with('{');
    const FileKind kind = is_plain ? FileKind::shadertoy : recognise(file).value_or(FileKind::shadertoy);
    if (kind == FileKind::preset || (request.is_custom && kind != FileKind::shadertoy)) {
        fail(Fault::usage, "{0}: {1}; run this as a style, with -s {0} or a line 'use {0} IN OUT'", file.name,
             request.is_custom ? "custom takes GLSL with a mainImage" : "a preset is more than one shader");
    }
    if (kind == FileKind::toy_export) return export_stages(request, file, on_file);
    if (kind == FileKind::isf) return isf_stages(request, file, on_file);
    if (kind == FileKind::slang) return slang_stages(file, on_file);
    return toy_stages(request,
                      request.common.empty() ? std::nullopt : std::optional(read_source_file(request.common, on_file)),
                      file, on_file);
}

}  // namespace daub::shader

#include "chain/executor.h"

#include <cmath>

#include "core/limits.h"
#include "filters/ops/channels.h"
#include "filters/ops/resample.h"
#include "filters/ops/surfaces.h"
#include "filters/ops/unpack.h"

namespace daub {

namespace {

Size shape_size(const Shape& shape, const std::vector<Size>& sizes, const std::vector<Frame>& files,
                std::span<const Value> slots) {
    if (shape.kind == Shape::Kind::file)
        return files[shape.parent].orientation.upright(files[shape.parent].picture.size);
    const Value amount = shape.amount.evaluate(slots);
    if (shape.kind == Shape::Kind::pixels) return {static_cast<int>(amount[0]), static_cast<int>(amount[1])};
    // The margin keeps 1080 / (2 * $px) from rounding up to 541.
    const auto divide = [&](int pixels) { return std::max(static_cast<int>(std::ceil(pixels / amount[0] - 1e-6)), 1); };
    return {divide(sizes[shape.parent].width), divide(sizes[shape.parent].height)};
}

}  // namespace

Executor::Executor(const Program& program, Size size, std::uint32_t seed, ProgramFiles files)
    : program_(program),
      seed_(seed),
      files_(std::move(files)),
      sizes_{size},
      kept_(program.versions.size()),
      caches_(program.versions.size()) {
    const std::vector<Value> slots = program.slots(size, 0, 0);
    for (const Shape& shape : std::span(program.shapes).subspan(1)) {
        sizes_.push_back(shape_size(shape, sizes_, files_.textures, slots));
        check_size(sizes_.back().width, sizes_.back().height, shape.place, Fault::usage);
    }
}

void Executor::start_versions(Graph& graph, const Frame& frame, const SideInputs& side, Primaries primaries) {
    graph.set_label("unpack");
    const Unpacked input = unpack(graph, frame, sizes_[0], primaries, color_transform_);
    source_ = input.display;
    const PerPass<Texture> passes = unpack_passes(graph, side, source_);
    images_.assign(program_.versions.size(), {});
    for (int index = 0; index < static_cast<int>(images_.size()); ++index) {
        const Version& version = program_.versions[index];
        const KeptImage& kept = kept_[index];
        if (kept.color) {
            images_[index] = {graph.use(kept.color), kept.alpha ? graph.use(kept.alpha) : Texture{}};
        } else if (version.origin == Version::Origin::source) {
            images_[index] = input.display;
        } else if (version.origin == Version::Origin::linear) {
            images_[index] = {input.linear, input.display.alpha};
        } else if (version.origin == Version::Origin::pass) {
            images_[index] = {passes[version.pass]};
            if (version.live && !version.optional && !passes[version.pass]) {
                fail(Fault::input, "frame {} comes without the {} pass that the style reads; supply it", frame.number,
                     version.name);
            }
        } else if (version.origin == Version::Origin::file) {
            images_[index] = unpack_values(graph, files_.textures[version.file], Content::data);
        } else if (version.origin == Version::Origin::history) {
            images_[index] = {fill(graph, size_of(index), 0)};
        }
    }
}

bool Executor::lacks_a_pass(const Step& step) {
    int lacking = step.mask >= 0 && !images_[step.mask].color ? step.mask : -1;
    for (const StepArgument& argument : step.arguments) {
        if (argument.option->required && argument.version >= 0 && !images_[argument.version].color)
            lacking = argument.version;
    }
    if (lacking >= 0)
        left_out_.push_back(fmt::format("{} (no {})", step.filter->name, program_.versions[lacking].name));
    return lacking >= 0;
}

void Executor::run_step(Graph& graph, const Step& step, Moment moment, std::span<const Value> slots) {
    graph.set_label(step.label);
    const Size size = size_of(step.out);
    const float strength = step.strength ? static_cast<float>(step.strength->evaluate(slots)[0]) : 1;
    const auto before = [&] { return resample(graph, images_[step.fades_from], size); };
    if (strength == 0 || lacks_a_pass(step)) {
        images_[step.out] = before();
        return;
    }
    arguments_.clear();
    for (const StepArgument& argument : step.arguments) {
        arguments_.push_back({argument.option->id, argument.value.evaluate(slots),
                              argument.version >= 0 ? images_[argument.version] : Image{},
                              argument.lut >= 0 ? files_.luts[argument.lut] : nullptr});
    }
    Pass pass(graph, moment, images_[step.in], size, arguments_, caches_[step.out]);
    step.filter->record(pass);
    images_[step.out] = pass.result();
    if (strength == 1 && step.mask < 0) return;
    const Texture mask = step.mask >= 0 ? resample(graph, images_[step.mask].color, size) : Texture{};
    const Image unfiltered = before();
    Image filtered = pass.result();
    if (step.filter->generator) filtered.alpha = unfiltered.alpha;
    images_[step.out] = fade(graph, unfiltered, filtered, strength, mask);
}

void Executor::keep_versions(Graph& graph) {
    for (std::size_t index = 0; index < images_.size(); ++index) {
        const Version& version = program_.versions[index];
        const bool is_history = version.live && version.next_frame >= 0;
        if (!is_history && (!version.kept || has_constants_)) continue;
        const Image& image = images_[is_history ? version.next_frame : index];
        kept_[index] = {graph.keep(image.color), image.alpha ? graph.keep(image.alpha) : nullptr};
    }
    has_constants_ = true;
}

std::vector<Image> Executor::record(Graph& graph, const Frame& frame, Primaries primaries) {
    static const SideInputs none;
    const SideInputs& side = frame.side ? *frame.side : none;
    left_out_.clear();
    start_versions(graph, frame, side, primaries);
    const std::vector<Value> slots = program_.slots(sizes_[0], frame.number, frame.time);
    for (const Step& step : program_.steps) {
        const Version& out = program_.versions[step.out];
        if (out.live && !(out.constant && has_constants_))
            run_step(graph, step, {frame.number, frame.time, seed_, &side}, slots);
    }
    keep_versions(graph);
    std::vector<Image> outputs;
    outputs.reserve(program_.outputs.size());
    for (const int version : program_.outputs) outputs.push_back(images_[version]);
    return outputs;
}

}  // namespace daub

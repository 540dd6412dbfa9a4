#include "job/memory_estimate.h"

#include <algorithm>
#include <filesystem>

#include "engine/chain/blank_frame.h"
#include "engine/chain/rehearsal.h"
#include "engine/device/cpu/overlap.h"
#include "io/av/codec_memory.h"
#include "io/file_types.h"
#include "io/gbuffer/matte_reader.h"
#include "io/image/image_writer.h"
#include "io/image/in_flight.h"
#include "io/scene/gltf_parts.h"
#include "job/frames_at_once.h"
#include "job/matte_use.h"
#include "job/pipeline.h"

namespace daub {
namespace {

constexpr std::size_t megabyte = 1'000'000;

// What is resident of daub and libav, and of OpenImageIO and OpenColorIO once an image or a view needs them.
constexpr std::size_t code_bytes = 42 * megabyte;
constexpr std::size_t image_module_bytes = 100 * megabyte;
constexpr std::size_t bytes_a_thread = 2 * megabyte;

/// How many frames are between the pipeline's ends.
struct InFlight {
    std::size_t inputs;
    std::size_t outputs;
};

/// The decoder holds a frame and its queue two. Resampling and checkpoints keep two more inputs.
InFlight most_in_flight(int frames_at_once) {
    const std::size_t outputs = Pipeline::most_outputs(frames_at_once);
    return {.inputs = outputs + 5, .outputs = outputs};
}

/// With no encoder to wait for, there are only those under way and the one that is being started.
InFlight usually_in_flight(int frames_at_once) {
    const std::size_t outputs = frames_at_once == 1 ? 1 : frames_at_once + 1;
    return {.inputs = std::max<std::size_t>(outputs + 3, 5), .outputs = outputs};
}

constexpr PixelFormat float_rgba{.sample = SampleType::f32, .bits = 32, .alpha = true};

bool has_scene(const Program& program) { return program.options.has_scene || needs_of(program).scene; }

std::size_t bytes_of(const Picture& picture) {
    return picture.size.width > 0 ? picture_bytes(picture.format, picture.size) : 0;
}

std::size_t side_bytes(const SideInputs& side) {
    std::size_t bytes = 0;
    for (const PassName name : all_passes) {
        if (const auto& pass = side.passes[name]) bytes += bytes_of(pass->frame.picture);
    }
    for (const Matte& matte : side.mattes) {
        bytes += bytes_of(matte.picture.frame.picture) + bytes_of(matte.field);
        for (const Picture& rank : matte.ranks) bytes += bytes_of(rank);
    }
    for (const MaskPicture& mask : side.protected_masks) bytes += bytes_of(mask.frame.picture);
    return bytes;
}

Matte blank_matte(const std::string& text, Size size, const TrackOptions& track) {
    constexpr std::size_t cryptomatte_ranks = 8;
    constexpr int pixels_a_cell = 4;
    Matte matte = MatteSpec::parse(text).matte;
    if (matte.kind == Matte::Kind::picture) matte.picture.frame = blank_frame(float_rgba, size);
    if (matte.kind == Matte::Kind::cryptomatte)
        matte.ranks.assign(cryptomatte_ranks, blank_frame({.sample = SampleType::f32, .bits = 32}, size).picture);
    if (matte.kind == Matte::Kind::tracked) {
        matte.field = blank_frame({.model = ColorModel::gray}, {track.size, track.size}).picture;
        matte.field_cells = track.size / pixels_a_cell;
    }
    return matte;
}

/// The costlier kind of the frames that the source may give: with alpha, that is an element.
Frame blank_input(const Job& job, const Program& program, const SourceInfo& source, PerPass<bool> passes) {
    Frame frame = with_passes(blank_gbuffer(source.format, source.size, has_scene(program)), passes);
    frame.picture.size = source.orientation.upright(source.size);
    frame.orientation = source.orientation;
    frame.fields = source.fields;
    // Alpha and levels are surveyed on the host. One row of zeros stands for them all.
    const auto row = std::make_shared<std::vector<float>>(frame.picture.size.width);
    frame.picture.planes.fill({.data = reinterpret_cast<std::byte*>(row->data()), .stride = 0});
    frame.picture.owner = row;
    if (source.format.alpha)
        frame.alpha_use = job.source.tags.alpha == AlphaUse::data ? AlphaUse::data : AlphaUse::coverage;
    auto side = std::make_shared<SideInputs>(*frame.side);
    side->mattes.clear();
    for (const std::string& text : job.source.gbuffer.mattes) {
        Matte matte = blank_matte(text, source.size, job.source.gbuffer.track);
        const bool lacks_pass = (matte.kind == Matte::Kind::ids && !passes[PassName::id]) ||
                                (matte.kind == Matte::Kind::depth && !passes[PassName::depth]);
        // It then comes from a scene or from tracked things, and costs no more than one from a picture.
        if (lacks_pass) matte = {.kind = Matte::Kind::picture, .picture = {blank_frame(float_rgba, source.size)}};
        side->mattes.push_back(std::move(matte));
    }
    frame.side = std::move(side);
    return frame;
}

/// `source.passes` has those that the style reads. Others may be read to derive those, the camera or a matte.
PerPass<bool> passes_at_most(const Job& job, const SourceInfo& source) {
    PerPass<bool> passes = source.passes;
    if (source.container != "openexr" && job.source.gbuffer.passes.empty()) return passes;
    if (passes != PerPass<bool>{}) passes[PassName::depth] = passes[PassName::position] = true;
    if (passes[PassName::matte]) passes[PassName::id] = true;
    if (passes[PassName::matte] && !source.estimates_motion) passes[PassName::motion] = true;
    return passes;
}

/// Of one image being read or written: the file's bytes, an interleaved copy and the library's own.
std::size_t image_codec_bytes(const PixelFormat& format, Size size) { return 3 * picture_bytes(format, size); }

/// An EXR's channels are compressed together, so blocks of all of them are unpacked to read any.
std::size_t exr_block_bytes(const SourceInfo& source) {
    constexpr std::size_t tallest_block = 256;
    constexpr std::size_t channels = 128;
    return source.container == "openexr" ? tallest_block * channels * sizeof(float) * source.size.width : 0;
}

std::size_t reader_bytes(const SourceInfo& source, int threads) {
    if (source.kind == MediaKind::video) return decoder_bytes(source, threads);
    const std::size_t files =
        source.kind == MediaKind::image ? 1 : files_in_flight(source.format, source.size, threads);
    return files * image_codec_bytes(source.format, source.size) + (files + 1) * exr_block_bytes(source);
}

EncoderMemory writer_memory(const std::string& output, const SourceInfo& source, Size size, SinkOptions options) {
    options.notify = [](const std::string&) {};
    if (output == "null") return {.format = options.effect_only || options.gamut ? float_rgba : source.format};
    if (!has_image_extension(output)) return encoder_memory(output, source, size, options);
    const PixelFormat format = ImageWriter(output, source, size, options).format();
    std::size_t bytes_a_file = picture_bytes(format, size) + image_codec_bytes(format, size);
    if (std::error_code problem; options.keeps_aovs) {
        // Every channel is unpacked and packed again. Few renders are packed to less than an eighth.
        constexpr std::size_t unpacked_share = 8;
        const std::uintmax_t stored = std::filesystem::file_size(source.first_file, problem);
        constexpr std::size_t fewest_pictures = 16;
        bytes_a_file +=
            std::max<std::size_t>(problem ? 0 : unpacked_share * stored, fewest_pictures * picture_bytes(format, size));
    }
    return {.format = format, .bytes = files_in_flight(format, size, options.threads) * bytes_a_file};
}

/// The weights and the network's buffers, and a second reader of the input.
std::size_t tracker_bytes(const TrackOptions& track, const SourceInfo& source, int threads) {
    constexpr std::size_t weight_bytes = 400 * megabyte;
    constexpr std::size_t bytes_a_pixel = 1600;
    return weight_bytes + bytes_a_pixel * track.size * track.size + reader_bytes(source, threads) +
           2 * picture_bytes(source.format, source.size);
}

/// A mesh is held as loaded, as posed and as projected, and its triangles are sorted into tiles.
std::size_t scene_bytes(const std::string& file) {
    constexpr std::size_t bytes_a_stored_byte = 24;
    namespace fs = std::filesystem;
    std::error_code problem;
    if (file.empty() || !fs::is_regular_file(file, problem)) return 0;
    std::uintmax_t stored = fs::file_size(file);
    for (const std::string& part : gltf_parts(file))
        stored += fs::is_regular_file(part, problem) ? fs::file_size(part) : 0;
    return bytes_a_stored_byte * stored;
}

}  // namespace

std::size_t MemoryEstimate::total() const {
    // For what the allocator keeps, and for other builds of the libraries.
    constexpr std::size_t margin_share = 10;
    const std::size_t sum = program + working + frames + decoder + encoder + tracker;
    return sum + sum / margin_share;
}

MemoryEstimate estimate_memory(const Job& job, const Program& program, const SourceInfo& source, Size size,
                               int threads) {
    threads = std::max(threads, 1);
    SinkOptions writing = job.sink;
    writing.threads = threads;
    const EncoderMemory writer = writer_memory(job.output, source, size, writing);
    MemoryEstimate estimate{
        .program =
            code_bytes + image_module_bytes + threads * bytes_a_thread + scene_bytes(job.source.gbuffer.scene.file),
        .decoder = reader_bytes(source, threads),
        .encoder = writer.bytes,
        .tracker = is_tracked(job, program) ? tracker_bytes(job.source.gbuffer.track, source, threads) : 0};

    Workload work{.size = size,
                  .output = writer.format,
                  .threads = threads,
                  .frames_at_once = frames_at_once(Overlap::frames_for(threads), source, size),
                  .delivery = {.effect_only = job.sink.effect_only,
                               .keeps_highlights = job.keeps_highlights,
                               .is_sparing = program.any_filter(&Filter::sparing)}};
    for (const std::string& path : program.texture_files)
        estimate.program += bytes_of(work.textures.emplace_back(read_image(path)).picture);
    // A pass that is derived takes more work than one that is stored, and no room in the frame.
    PerPass<bool> underived = passes_at_most(job, source);
    const Frame fullest = blank_input(job, program, source, underived);
    if (underived[PassName::depth]) underived[PassName::normal] = underived[PassName::position] = false;
    for (const Frame& frame : {fullest, blank_input(job, program, source, underived)}) {
        work.frame = frame;
        estimate.working = std::max(estimate.working, working_bytes(program, work));
    }
    // A checkpoint holds the state twice more. The working memory has it twice too: last frame's and this one's.
    if (!job.state.save.empty() || !job.state.load.empty()) estimate.working *= 2;

    // Each side file has a reader of its own, of a format that is not known here.
    const std::size_t side_files = source.side_files.size() + program.clips.size();
    estimate.decoder += side_files * image_codec_bytes(float_rgba, source.size);
    const bool is_recolored = job.source.color.is_set();
    const std::size_t converted = is_recolored ? picture_bytes(float_rgba, source.size) : 0;
    const std::size_t input = bytes_of(fullest.picture) + side_bytes(*fullest.side) + converted;
    // The passes in a sequence's own files are read ahead with its pictures.
    if (source.read_along)
        estimate.decoder += files_in_flight(source.format, source.size, threads) * side_bytes(*fullest.side);
    const std::size_t floats_out = job.dump_paths.size() + (is_recolored ? 1 : 0);
    const std::size_t output = picture_bytes(writer.format, size) + floats_out * picture_bytes(float_rgba, size);
    const InFlight held = source.kind == MediaKind::image ? InFlight{1, 1} : most_in_flight(work.frames_at_once);
    estimate.frames = held.inputs * input + held.outputs * output;
    for (const std::string& path : job.dump_paths)
        estimate.encoder += writer_memory(path, source, size, {.raw_channels = 4, .threads = threads}).bytes;
    // The HUD, a window that follows and the count of shots each look along the input with a reader of their own.
    const bool finds_hud = std::ranges::count(job.source.protect, "auto") > 0 ||
                           std::ranges::any_of(job.source.gbuffer.mattes, is_hud_matte);
    for (const bool looks_along : {finds_hud, job.source.framing.follows, program.reads_shots})
        estimate.decoder += looks_along ? reader_bytes(source, threads) + input : 0;
    // Three seconds of glances, what was found in them, and the picture with the HUD filled in.
    constexpr std::size_t hud_bytes = 200'000'000;
    if (finds_hud) estimate.working += hud_bytes + 2 * picture_bytes(float_rgba, size);
    return estimate;
}

std::size_t usual_memory(const Program& program, Size size, const PerPass<bool>& passes, int threads) {
    const PassNeeds needs = needs_of(program);
    PerPass<bool> read = required_passes(program);
    for (const PassName name : all_passes) read[name] |= passes[name] && needs.passes[name] != Need::none;
    const Frame frame = with_passes(blank_gbuffer(plain_video, size, has_scene(program)), read);
    const std::size_t picture = picture_bytes(plain_video, size);
    const std::size_t sides = side_bytes(*frame.side);
    const SourceInfo source{.kind = MediaKind::video, .size = size, .format = plain_video, .passes = read};
    const int at_once = frames_at_once(Overlap::frames_for(threads), source, size);
    const InFlight held = usually_in_flight(at_once);
    return code_bytes + (threads - 1) * bytes_a_thread + (sides > 0 ? image_module_bytes : 0) +
           held.inputs * (picture + sides) + held.outputs * picture +
           working_bytes(
               program,
               {.frame = frame, .size = size, .output = plain_video, .threads = threads, .frames_at_once = at_once});
}

}  // namespace daub

#include "core/clock_time.h"
#include "core/suggest.h"
#include "io/gbuffer/matte_reader.h"
#include "io/gbuffer/settings.h"
#include "job/options/fields.h"
#include "job/options/records.h"
#include "job/options/released_records.h"

namespace daub {
namespace {

using namespace fields;

/// A farm's plan turns it into frames.
RunOption time_option(const char* name, const char* help, Field<std::optional<double>> field) {
    return {.names = name,
            .value = "TIME",
            .help = help,
            .effect = Effect::none,
            .access = parsed(field, parse_clock_time),
            .farm = InFarm::planned};
}

OptionGroup reading_options() {
    using enum MissingFrames;
    const auto show_range = [](const FrameRange& range) { return unless_empty(to_string(range)); };
    const auto show_rate = [](const std::optional<Rational>& rate) {
        return rate ? Json(fmt::format("{}/{}", rate->num, rate->den)) : Json();
    };
    return {
        Topic::input,
        "Input",
        {{.names = "--frames",
          .value = "RANGE",
          .help = "10-20, 1-100x5 or 1,5,9-12; a video counts from 0, a sequence by file number",
          .effect = Effect::none,
          .access = parsed(DAUB_FIELD(job.source.frames), FrameRange::parse, show_range),
          .farm = InFarm::planned},
         time_option(
             "--start",
             "Begin with the first frame at or after this time, such as 1.5 or 12:04, counted from the input's first",
             DAUB_FIELD(job.source.times.start)),
         time_option("--end", "Stop before the first frame at or after this time", DAUB_FIELD(job.source.times.end)),
         time_option("--duration", "Stop this long after --start", DAUB_FIELD(job.source.times.duration)),
         {.names = "--fps",
          .value = "RATE",
          .help = "Resample a video to this rate, or play a sequence at it (default: 24)",
          .effect = Effect::pixels,
          .access = parsed(DAUB_FIELD(job.source.fps), parse_rate, show_rate)},
         {.names = "--salvage",
          .help = "Keep what decodes of a damaged video",
          .effect = Effect::pixels,
          .access = flag(DAUB_FIELD(job.source.salvage))},
         {.names = "--missing",
          .help = "What to do about a sequence's gaps and bad frames",
          .effect = Effect::pixels,
          .access = choice(DAUB_FIELD(job.source.missing), {{"error", error}, {"hold", hold}, {"skip", skip}})},
         {.names = "--layer",
          .value = "NAME",
          .help = "The EXR layer or part that holds the picture",
          .effect = Effect::pixels,
          .access = text(DAUB_FIELD(job.source.layer))},
         {.names = "--protect",
          .value = "auto|bars|FILE|x,y,w,h",
          .help = "Leave these pixels as they are: the HUD that auto finds, the black bars, a mask image or clip, or a "
                  "rectangle; may repeat",
          .effect = Effect::pixels,
          .access = texts(DAUB_FIELD(job.source.protect))},
         {.names = "--protect-fill",
          .help = "Hide the masks and rectangles of --protect from the style too, by filling them in from the scene "
                  "round them",
          .access = flag(DAUB_FIELD(job.source.fills_protected))}}};
}

/// Masks are recorded without their folders, but with their names.
std::string mattes_text(const RunRequest& request) {
    std::vector<std::string> texts;
    for (const std::string& text : request.job.source.gbuffer.mattes) {
        const MatteSpec spec = MatteSpec::parse(text);
        texts.push_back(spec.matte.name.empty() || spec.path.empty() ? last_name(text)
                                                                     : spec.matte.name + "=" + last_name(spec.path));
    }
    return join(texts, " + ");
}

OptionGroup gbuffer_options() {
    return {
        Topic::gbuffer,
        "G-buffer",
        {{.names = "--pass",
          .value = "NAME=SPEC",
          .help = "Where a pass is (depth=z.####.exr, depth=channel:Z, motion=flow) or what it means "
                  "(depth.kind=reversed); may repeat",
          .effect = Effect::pixels,
          .access = assignments(DAUB_FIELD(job.source.gbuffer.passes), "NAME=SPEC"),
          .key = "passes",
          .record = {.text = released::passes_text}},
         {.names = "--depth-half",
          .help = "The half of each picture that holds its depth, as ReShade's add-ons and depth estimators write it",
          .access = choice(DAUB_FIELD(job.source.depth_half), {{"right", DepthHalf::right},
                                                               {"left", DepthHalf::left},
                                                               {"bottom", DepthHalf::bottom},
                                                               {"top", DepthHalf::top}})},
         {.names = "--gbuffer",
          .value = "PRESET|FILE.json",
          .help = "The conventions of the passes (default: by the header)",
          .effect = Effect::pixels,
          .access = text(DAUB_FIELD(job.source.gbuffer.preset)),
          .names_files = true,
          .usual_values = preset_names},
         {.names = "--camera",
          .value = "FILE.json",
          .help = "The camera's field of view and track",
          .effect = Effect::pixels,
          .access = text(DAUB_FIELD(job.source.gbuffer.camera)),
          .names_files = true},
         {.names = "--up",
          .help = "The up axis of the footage's world (default: by the camera)",
          .effect = Effect::pixels,
          .access = choice(DAUB_FIELD(job.source.gbuffer.scene.z_up), {{"y", false}, {"z", true}}),
          .key = unreported}}};
}

OptionGroup matte_options() {
    return {
        Topic::mattes,
        "Mattes",
        {{.names = "--matte",
          .value = "[NAME=]SPEC",
          .help = "The characters: box:X,Y,W,H[@WHEN] or point:X,Y[@WHEN] to track one, id:1,2, crypto:NAME, "
                  "node:NAME, alpha, key:green, depth:NEAR-FAR, motion, hud, or a mask image or clip; may repeat",
          .effect = Effect::pixels,
          .access = texts(DAUB_FIELD(job.source.gbuffer.mattes)),
          .key = "mattes",
          .record = {.text = mattes_text}},
         {.names = "--invert-matte",
          .help = "Take everything that the mattes leave out",
          .effect = Effect::pixels,
          .access = flag(DAUB_FIELD(job.source.gbuffer.inverts_matte))},
         {.names = "--matte-edges",
          .help = "auto fits tracked mattes to the picture, soft anti-aliases ids too, and raw does neither",
          .effect = Effect::pixels,
          .access = choice(DAUB_FIELD(job.source.gbuffer.matte_edges),
                           {{"auto", MatteEdges::tracked}, {"soft", MatteEdges::soft}, {"raw", MatteEdges::raw}})},
         {.names = "--track-every",
          .value = "N",
          .help = "Run the tracking model on every Nth frame (default: as --quality and the motion need)",
          .effect = Effect::pixels,
          .access = integer(DAUB_FIELD(job.source.gbuffer.track.every), 1, 32)},
         {.names = "--track-size",
          .value = "N",
          .help = "The side of the model's input, a multiple of 32; 1024 finds finer outlines, slowly (default: 512)",
          .effect = Effect::pixels,
          .access = integer(DAUB_FIELD(job.source.gbuffer.track.size), 64, 1024)},
         {.names = "--track-cache",
          .value = "FOLDER",
          .help = "Where tracks are kept for later runs (default: daub's own cache)",
          .effect = Effect::none,
          .access = text(DAUB_FIELD(job.source.gbuffer.track.cache))}}};
}

/// Makes options that change pixels and are recorded in one line together.
auto options_sharing(const Record& record) {
    return [record](const char* names, const char* value, const char* help, Access access) {
        return RunOption{.names = names,
                         .value = value,
                         .help = help,
                         .effect = Effect::pixels,
                         .access = std::move(access),
                         .key = unreported,
                         .record = record};
    };
}

OptionGroup scene_options() {
    const auto option = options_sharing({"--scene", released::scene_text});
    return {Topic::scene,
            "Scene geometry",
            {option("--scene", "FILE.glb", "The glTF scene that the footage shows",
                    text(DAUB_FIELD(job.source.gbuffer.scene.file))),
             option("--animation", "NAME", "Which of the scene's alternative animations plays, or none; may repeat",
                    texts(DAUB_FIELD(job.source.gbuffer.scene.animations))),
             option("--scene-loop", "", "Repeat the scene's animations after their end",
                    flag(DAUB_FIELD(job.source.gbuffer.scene.loops))),
             option("--scene-camera", "NAME",
                    "The scene's camera node, for footage that has no camera (default: the first)",
                    text(DAUB_FIELD(job.source.gbuffer.scene.camera))),
             option("--scene-fps", "RATE", "Frames in a second of the scene (default: the input's)",
                    number(DAUB_FIELD(job.source.gbuffer.scene.fps), 1e-3, 1e6)),
             option("--scene-offset", "N", "Frames added to each frame's number, to find its time in the scene",
                    number(DAUB_FIELD(job.source.gbuffer.scene.offset), -1e12, 1e12)),
             option("--scene-scale", "X", "Multiply the scene's lengths by this, to match the footage's",
                    number(DAUB_FIELD(job.source.gbuffer.scene.scale), 1e-6, 1e6))}};
}

OptionGroup color_options() {
    return {Topic::color,
            "OpenColorIO",
            {{.names = "--colorspace",
              .value = "NAME",
              .help = "The colour space of the input (default: the scene-linear one)",
              .effect = Effect::pixels,
              .access = text(DAUB_FIELD(job.source.color.colorspace))},
             {.names = "--display",
              .value = "NAME",
              .help = "The display that the result is for",
              .effect = Effect::pixels,
              .access = text(DAUB_FIELD(job.source.color.display))},
             {.names = "--view",
              .value = "NAME",
              .help = "The view of the display through which the input is seen",
              .effect = Effect::pixels,
              .access = text(DAUB_FIELD(job.source.color.view))},
             {.names = "--ocio-config",
              .value = "FILE",
              .help = "The OpenColorIO config (default: $OCIO)",
              .effect = Effect::pixels,
              .access = text(DAUB_FIELD(job.source.color.config)),
              .key = unreported}}};
}

OptionGroup tag_options() {
    const auto option = options_sharing({released::corrections_record, released::corrections_text});
    return {
        Topic::tags,
        "Corrections for an input whose tags are wrong or absent",
        {option("--input-matrix", "", "The matrix that turns the input's YUV into RGB",
                choice(DAUB_FIELD(job.source.tags.matrix), {{"bt601", YuvMatrix::bt601},
                                                            {"bt709", YuvMatrix::bt709},
                                                            {"bt2020", YuvMatrix::bt2020},
                                                            {"smpte240", YuvMatrix::smpte240},
                                                            {"fcc", YuvMatrix::fcc}})),
         option("--input-range", "", "Whether the input's values use the video range or all codes",
                choice(DAUB_FIELD(job.source.tags.full_range), {{"limited", false}, {"full", true}})),
         option("--input-transfer", "", "How the input's values encode light",
                choice(DAUB_FIELD(job.source.tags.transfer), {{"display", Transfer::display},
                                                              {"linear", Transfer::linear},
                                                              {"pq", Transfer::pq},
                                                              {"hlg", Transfer::hlg}})),
         option("--input-primaries", "", "The input's colour primaries",
                choice(DAUB_FIELD(job.source.tags.primaries),
                       {{"bt709", Primaries::bt709}, {"bt2020", Primaries::bt2020}, {"p3", Primaries::p3}})),
         option("--input-fields", "", "Whether the input is interlaced, and which field is first",
                choice(DAUB_FIELD(job.source.tags.fields), {{"progressive", FieldOrder::progressive},
                                                            {"top", FieldOrder::top_first},
                                                            {"bottom", FieldOrder::bottom_first}})),
         option("--input-rotation", "", "How many degrees clockwise turn the input upright",
                choice(DAUB_FIELD(job.source.tags.orientation),
                       {{"0", Orientation{}},
                        {"90", Orientation{.transpose = true, .flip_x = true}},
                        {"180", Orientation{.flip_x = true, .flip_y = true}},
                        {"270", Orientation{.transpose = true, .flip_y = true}}})),
         option("--input-peak", "NITS", "The brightest light in an HDR input",
                integer(DAUB_FIELD(job.source.tags.peak_nits), 100, 10000)),
         {.names = "--input-alpha",
          .help =
              "Whether alpha marks an element on an empty surround, or is only carried along (default: by the picture)",
          .effect = Effect::pixels,
          .access =
              choice(DAUB_FIELD(job.source.tags.alpha),
                     {{"auto", AlphaUse::by_content}, {"coverage", AlphaUse::coverage}, {"data", AlphaUse::data}}),
          .key = unreported}}};
}

}  // namespace

OptionTable input_options() {
    return {reading_options(), matte_options(), gbuffer_options(), scene_options(), color_options(), tag_options()};
}

}  // namespace daub

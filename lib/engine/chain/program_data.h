#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "core/side_inputs.h"
#include "engine/chain/expression.h"
#include "engine/chain/program.h"
#include "engine/filters/filter.h"

namespace daub {

/// The slots that every chain has, in this order, before its params.
inline constexpr auto global_names = std::to_array<std::string_view>(
    {"frame", "time", "deltaTime", "frameWidth", "frameHeight", "px", "clipTime", "clipFrame", "shot", "shotTime",
     "loudness", "bass", "beat", "ofWidth", "ofHeight"});

constexpr int slot_of(std::string_view name) {
    return static_cast<int>(std::ranges::find(global_names, name) - global_names.begin());
}

/// `$px` is the frame's height over this.
inline constexpr double reference_height = 1080;

/// An expression and the range that its value is held to when it changes from frame to frame.
struct Bounded {
    Expression expression;
    Range range{-1e300, 1e300};
    bool whole = false;

    [[nodiscard]] Value evaluate(std::span<const Value> slots) const;
};

/// How a texture's size follows from the frame's.
struct Shape {
    enum class Kind { frame, ratio, pixels, file, unscaled } kind = Kind::frame;
    int parent = 0;         ///< the shape that its width follows from, or the file
    int height_parent = 0;  ///< and that of its height
    Bounded amount;
    std::string place;
};

/// The content of a texture between one write and the next.
struct Version {
    enum class Origin { source, unscaled, linear, pass, file, clip, history, step } origin = Origin::step;
    std::string name;
    int shape = 0;
    int file = 0;
    PassName pass = PassName::depth;
    std::string matte;                 ///< the NAME of `matte.NAME`
    bool optional = false;             ///< a pass read as `depth?`
    int next_frame = -1;               ///< for history: the version that it becomes
    std::optional<Bounded> half_life;  ///< for history
    bool starts_clear = false;         ///< for history: its alpha starts as 0
    bool outlasts_cuts = false;        ///< for history
    bool live = false;
    bool constant = false;
    bool tiles = false;     ///< a file or a generated texture, which a shader repeats
    bool persists = false;  ///< of a persistent texture
    bool kept = false;      ///< a constant that is read in every frame
};

struct StepArgument {
    const Option* option = nullptr;
    Bounded value;
    int version = -1;  ///< for a texture
    int lut = -1;
    std::shared_ptr<const void> parsed;
};

/// One filter line, with `use` expanded.
struct Step {
    const Filter* filter = nullptr;
    std::string place;
    std::string label;
    int in = 0;
    int out = 0;
    int fades_from = 0;  ///< IN, also for the copy that ends a `use`
    int mask = -1;
    std::optional<Bounded> strength;
    std::vector<StepArgument> arguments;
    bool may_lack_a_pass = false;  ///< one that it cannot do without, and then it is left out

    /// The versions that the result depends on.
    [[nodiscard]] std::vector<int> reads() const;
};

/// One of the stacked styles, and when it is on. While it is off it costs nothing, and its state is dropped.
struct Stint {
    int first_version = 0;
    int end_version = 0;
    std::vector<StyleUse::Range> during;  ///< always, if empty
    bool reads_things = false;            ///< it reads a matte or ids
    bool feeds_state = false;             ///< it remembers, or a style after it does

    [[nodiscard]] bool holds(int version) const { return version >= first_version && version < end_version; }
    [[nodiscard]] bool is_on(double clip_time) const;
};

struct Program {
    std::vector<Bounded> params;  ///< the slots after the globals; each may use those before it
    /// The slots as they are known while compiling, which is right for those that never vary.
    std::vector<Value> constants = slots({1, 1}, 0, 0);
    std::vector<Shape> shapes{Shape{}};
    std::vector<Version> versions;
    std::vector<Step> steps;
    std::vector<std::string> texture_files;
    std::vector<std::string> clips;
    std::vector<std::string> lut_files;
    std::vector<std::string> chain_files;
    std::vector<std::string> data_files;
    ProgramOptions options;  ///< what it was compiled from
    std::vector<std::string> notices;
    bool reads_elapsed_time = false;
    bool reads_clip_time = false;
    bool reads_shots = false;
    bool reads_sound = false;
    std::vector<Stint> stints;
    std::vector<int> outputs;  ///< `dest`, then the dumps

    /// The values of the globals and params.
    [[nodiscard]] std::vector<Value> slots(Size size, std::int64_t frame, double time, double elapsed = 0,
                                           const Cues& cues = {}) const;

    /// Whether the version belongs to a style that is outside its `--during`.
    [[nodiscard]] bool is_off(int version, double clip_time) const;
    /// Whether a frame at this time needs its tracked mattes.
    [[nodiscard]] bool reads_things_at(double clip_time, bool is_lead_in) const;

    /// Whether a filter that runs has the flag.
    [[nodiscard]] bool any_filter(bool Filter::* flag) const;
    /// Whether a frame depends on all the ones before it.
    [[nodiscard]] bool remembers() const;
    /// Whether a cut clears any of its state, and whether any of it lasts through one.
    [[nodiscard]] bool heeds_cuts() const;
    [[nodiscard]] bool outlasts_cuts() const;
    /// The last step on the way from `source` to `dest` that makes a new picture, and does not just add to the input.
    /// Null if there is none.
    [[nodiscard]] const Step* repainting_step() const;
};

/// Marks the versions that the outputs depend on, and those that are the same in every frame.
void mark_versions(Program& program);

}  // namespace daub

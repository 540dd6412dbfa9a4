#pragma once

#include <array>
#include <optional>
#include <string_view>

#include <string>
#include <vector>
#include "core/camera.h"
#include "core/frame.h"

namespace daub {

/// The reserved textures that do not come from the picture itself.
enum class PassName { depth, normal, position, motion, albedo, id, roughness, gloss, matte };

inline constexpr std::array<std::string_view, 9> pass_names{"depth", "normal",    "position", "motion", "albedo",
                                                            "id",    "roughness", "gloss",    "matte"};
inline constexpr std::array<int, 9> pass_channels{1, 3, 3, 2, 3, 1, 1, 1, 1};

/// The depth of the sky.
inline constexpr float background_depth = 1e9f;

template <class T>
struct PerPass : std::array<T, pass_names.size()> {
    using Base = std::array<T, pass_names.size()>;
    T& operator[](PassName name) { return Base::operator[](static_cast<std::size_t>(name)); }
    const T& operator[](PassName name) const { return Base::operator[](static_cast<std::size_t>(name)); }
};

inline constexpr std::array all_passes{PassName::depth,     PassName::normal, PassName::position,
                                       PassName::motion,    PassName::albedo, PassName::id,
                                       PassName::roughness, PassName::gloss,  PassName::matte};

constexpr std::string_view name_of(PassName name) { return pass_names[static_cast<std::size_t>(name)]; }
constexpr int channels_of(PassName name) { return pass_channels[static_cast<std::size_t>(name)]; }

constexpr std::optional<PassName> find_pass(std::string_view text) {
    for (const PassName name : all_passes) {
        if (name_of(name) == text) return name;
    }
    return std::nullopt;
}

enum class Need { none, optional, required };

/// What a program reads beside the picture.
struct PassNeeds {
    PerPass<Need> passes{};
    bool camera = false;
    bool previous_camera = false;
    bool guesses_matte = false;  ///< with no matte given, what moves is taken
    bool scene = false;
    std::vector<std::string> named_mattes;  ///< those that must be given
    bool selects_ids = false;               ///< a filter is given `-ids`

    bool operator==(const PassNeeds&) const = default;

    /// Whether things that are pointed at are worth tracking. An id pass that would only be welcome is not reason
    /// enough.
    [[nodiscard]] bool reads_things() const {
        return passes[PassName::matte] != Need::none || passes[PassName::id] == Need::required || selects_ids;
    }
};

/// Which mattes are fitted to the picture's edges: tracked ones, ids too, or none.
enum class MatteEdges { tracked, soft, raw };

enum class DepthKind { planar, radial, inverse, hardware, reversed, logarithmic };

/// How a pass's stored values become ours: first value x scale + bias, then what the rest says.
struct PassCoding {
    Triple scale{1, 1, 1};
    Triple bias{};
    DepthKind depth = DepthKind::planar;
    double near = 0.1;
    double far = 1000;
    bool view_space = false;
    bool forward = false;  ///< motion to the next frame, not from the previous
    double step = 0;       ///< above 0 for depth that was rounded to such steps, which are then smoothed away
};

struct StoredPass {
    Frame frame;  ///< its picture is empty when only `previous` is known
    PassCoding coding;
    std::optional<Frame> previous;  ///< of forward motion
};

}  // namespace daub

#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/device/graph.h"

namespace daub {

/// The pixels whose centres lie near what some masks select.
struct Region {
    struct Part {
        int mask;      ///< a resource
        float across;  ///< how near, in widths of the picture
        float down;    ///< and in heights
    };

    bool is_everywhere = false;
    std::vector<Part> parts;

    static Region everywhere() { return {.is_everywhere = true}; }
    void add(const Region& other);
};

/// The part of its outputs that a launch has to compute.
struct Work {
    Region region = Region::everywhere();
    bool clears_the_rest = false;  ///< otherwise nothing depends on the rest
};

/// Whether the columns that a launch declares can be relied on.
bool reads_declared_columns(const Graph::Launch& launch);

/// Whether any launch names a `Near`.
bool has_masks(const Graph& graph);

/// An order for the launches in which those that masks depend on come first, so that most others can heed the masks.
std::vector<int> masks_first(const Graph& graph);

/// Carries `Near` from the launches that name it to those before them, whose results are wanted only there, and to
/// those after them, which get only zeros elsewhere.
class RegionFinder {
public:
    using IsReady = std::function<bool(int mask)>;

    explicit RegionFinder(const Graph& graph);

    /// Give it each launch that runs, by its index, after all that read its outputs. `is_ready` says which masks exist
    /// by then.
    Work place(int index, const IsReady& is_ready);
    /// For a strip, which each stage makes for its own readers.
    void forget_readers(int resource) { wanted_[resource] = {}; }

private:
    [[nodiscard]] Region region_of(Near near) const;
    [[nodiscard]] Region grown(Region region, const Graph::Launch& launch, const Graph::Binding& binding) const;
    [[nodiscard]] bool can_be_limited(const Graph::Launch& launch) const;
    [[nodiscard]] Work choose(int index, const IsReady& is_ready) const;

    const Graph& graph_;
    std::vector<Region> wanted_;   ///< by resource
    std::vector<Region> nonzero_;  ///< by launch
};

}  // namespace daub

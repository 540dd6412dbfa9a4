#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>

#include "engine/hud/finding.h"

namespace daub::hud {

/// Finds what is laid over a clip's scene: whatever has sharp corners that stand still while the rest moves.
///
/// It glances at the clip six times a second, and looks for such things in spans of a third of a second, one second and
/// three. Each frame is then compared with what the spans near it found. Spans lie on a fixed grid, so a frame's mask
/// does not depend on which frames were asked for before it.
class Finder {
public:
    /// Gives the picture at a position of the clip, or nothing past its end. Positions are multiples of `stride`, and
    /// mostly rise by that much.
    using Read = std::function<std::optional<Picture>(std::int64_t position)>;

    /// `stored` is the size of the clip's first picture.
    Finder(Size stored, double frame_rate, Read read);

    [[nodiscard]] int stride() const { return stride_; }

    /// A small grey picture in `HudCoding`, oriented as `picture` is stored. Nothing if the HUD cannot be told from the
    /// scene there.
    std::optional<Picture> mask_for(const Picture& picture, std::int64_t position);

private:
    /// The findings of one length of span, by the first glance of each.
    using Findings = std::map<std::int64_t, Finding>;
    static constexpr int lengths = 3;

    void restart(std::int64_t glance);
    void look_ahead_to(std::int64_t glance);
    void find(int length, std::int64_t first, std::int64_t count);
    void forget_before(std::int64_t glance);
    [[nodiscard]] std::vector<const Finding*> findings_near(std::int64_t glance, int length) const;

    Size size_;
    int stride_;
    Read read_;
    std::deque<Glance> recent_;
    std::int64_t first_ = -1;  ///< the glances from this one up to `next_` have been looked at
    std::int64_t next_ = 0;
    std::int64_t asked_ = 0;
    bool has_ended_ = false;
    std::array<Findings, lengths> findings_;
    PicturePool pool_;
};

}  // namespace daub::hud

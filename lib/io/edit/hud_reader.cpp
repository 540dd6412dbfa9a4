#include "io/edit/hud_reader.h"

namespace daub {

HudReader::HudReader(const SourceInfo& info, const SourceOptions& options)
    : path_(info.path),
      notify_(options.notify),
      clip_(info, options, "finding the HUD"),
      finder_(info.orientation.upright(clip_.size()), clip_.frame_rate(),
              [this](std::int64_t position) -> std::optional<Picture> {
                  // Damage ahead is for the main reader to report when it gets there.
                  try {
                      const std::optional<Frame> frame = clip_.read(position);
                      return frame ? std::optional(frame->picture) : std::nullopt;
                  } catch (const Error&) {
                      return std::nullopt;
                  }
              }) {
    clip_.set_stride(finder_.stride());
}

void HudReader::add_to(SideInputs& side, const Frame& frame) {
    constexpr int most_notices = 5;
    const std::int64_t number = frame.stored_number.value_or(frame.number);
    const std::optional<Picture> mask = finder_.mask_for(frame.picture, clip_.position_of(number));
    if (mask) side.hud = MaskPicture{.frame = {.picture = *mask, .orientation = frame.orientation}};
    if (frame.lead_in || !std::exchange(could_tell_, mask.has_value()) || mask || ++notices_ > most_notices) return;
    notify_(
        fmt::format("{}: from frame {}, too little of the picture moves to tell a HUD from the scene, so none is found "
                    "until more does; give --protect a mask or a rectangle there",
                    path_, number));
}

}  // namespace daub

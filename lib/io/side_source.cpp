#include "io/side_source.h"

#include <algorithm>

#include "io/color/input_space.h"
#include "io/edit/hud_reader.h"
#include "io/gbuffer/gbuffer_reader.h"
#include "io/gbuffer/matte_reader.h"
#include "io/lut/view_transform.h"
#include "io/protection.h"

namespace daub {

namespace {

bool wants_gbuffer(const GBufferOptions& options) {
    return options.needs.camera || !options.scene.file.empty() ||
           std::ranges::any_of(options.needs.passes, [](Need need) { return need != Need::none; }) ||
           !options.preset.empty() || !options.passes.empty() || !options.camera.empty() || !options.mattes.empty() ||
           options.inverts_matte;
}

class SideSource final : public Source {
public:
    SideSource(std::unique_ptr<Source> main, const SourceOptions& options)
        : main_(std::move(main)), info_(main_->info()), protection_(info_, options) {
        if (wants_gbuffer(options.gbuffer)) gbuffer_.emplace(info_, options);
        const bool reads_hud = options.gbuffer.needs.passes[PassName::matte] != Need::none &&
                               std::ranges::any_of(options.gbuffer.mattes, is_hud_matte);
        if (protection_.has_hud() || reads_hud) hud_.emplace(info_, options);
        if (options.color.skips_view) space_.emplace(info_, options);
        if (options.color.is_set() && !space_) view_.emplace(info_, options);
    }

    [[nodiscard]] const SourceInfo& info() const override { return info_; }
    std::shared_ptr<Companions> claim_companions() override { return main_->claim_companions(); }

    void add_lead_in(LeadIn lead_in) override { main_->add_lead_in(lead_in); }

    std::optional<Frame> read() override {
        std::optional<Frame> frame = main_->read();
        if (!frame) return frame;
        auto side = std::make_shared<SideInputs>();
        protection_.add_to(*side, frame->number);
        if (hud_) hud_->add_to(*side, *frame);
        if (gbuffer_) gbuffer_->add_to(*side, *frame);
        if (space_) space_->apply(*frame);
        if (view_) view_->apply(*frame, *side);
        frame->side = std::move(side);
        return frame;
    }

private:
    std::unique_ptr<Source> main_;
    SourceInfo info_;
    Protection protection_;
    std::optional<HudReader> hud_;
    std::optional<GBufferReader> gbuffer_;
    std::optional<InputSpace> space_;
    std::optional<ViewTransform> view_;
};

}  // namespace

std::unique_ptr<Source> with_side_inputs(std::unique_ptr<Source> source, const SourceOptions& options) {
    if (options.fills_protected && options.protect.empty())
        fail(Fault::usage, "--protect-fill hides from the style what --protect names; add a mask or a rectangle");
    if (options.protect.empty() && !wants_gbuffer(options.gbuffer) && !options.color.is_set() &&
        !options.color.skips_view)
        return source;
    return std::make_unique<SideSource>(std::move(source), options);
}

}  // namespace daub

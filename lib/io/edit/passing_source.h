#pragma once

#include "io/source.h"

namespace daub {

/// A source that hands on another's frames, and changes them or its description on the way.
class PassingSource : public Source {
public:
    explicit PassingSource(std::unique_ptr<Source> inner) : inner_(std::move(inner)), info_(inner_->info()) {}

    [[nodiscard]] const SourceInfo& info() const final { return info_; }
    void add_lead_in(LeadIn lead_in) final { inner_->add_lead_in(lead_in); }
    std::shared_ptr<Companions> claim_companions() final { return inner_->claim_companions(); }

    std::optional<Frame> read() final {
        std::optional<Frame> frame = inner_->read();
        if (!frame) return frame;
        auto side = frame->side ? std::make_shared<SideInputs>(*frame->side) : std::make_shared<SideInputs>();
        change(*frame, *side);
        frame->side = std::move(side);
        return frame;
    }

protected:
    /// `side` then becomes the frame's.
    virtual void change(Frame& frame, SideInputs& side) = 0;
    SourceInfo& own_info() { return info_; }

private:
    std::unique_ptr<Source> inner_;
    SourceInfo info_;
};

}  // namespace daub

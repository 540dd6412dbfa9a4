#pragma once

#include "kernels/motion/refine.h"

namespace daub::kernels::inline DAUB_ISA {

/// 1 where the flow there and back ends where it began, falling to 0 where it does not.
DAUB_INLINE F round_trip_trust(Vec2 flow, Vec2 back) {
    constexpr float slack = 0.6f;
    const Vec2 miss = flow + back;
    return 1.f / square(1.f + dot(miss, miss) / (slack * slack + 0.01f * dot(flow, flow)));
}

/// Writes the flow and how far it can be trusted. `back` may be smaller.
struct TrustFlow {
    Input flow;
    Input back;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const Float2 shrink{to_float(back.width) / to_float(flow.width), to_float(back.height) / to_float(flow.height)};
        const Vec2 there = flow.xy(p);
        const Vec2 home = back.sample_xy(back.footprint((p.center() + there) * shrink)) / shrink;
        const F trust = select(lands_inside(p.center() + there, flow), round_trip_trust(there, home), F(0.3f)) + 1e-4f;
        out.set(p, Vec3{there.x, there.y, trust});
    }
};
DAUB_PIXEL_KERNEL(TrustFlow)

/// One step of a widening mean over pixels of like colour. Flow that is not trusted, as beside a moving thing or on a
/// blank one, gives way to that of the same surface nearby.
struct SpreadTrust {
    Input trusted;
    Input color;
    Output out;
    int step;

    static constexpr float tolerance = 0.06f;
    static constexpr float stubbornness = 5;  ///< how little a trusted pixel takes from those that move otherwise

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 own = color.rgb(p);
        const Vec2 flow = trusted.xy(p);
        const F trust = trusted.at(p, 2);
        Vec2 sum = flow * trust;
        F trusts = trust, total = 1.f;
        DAUB_UNROLL
        for (int tap = 0; tap < 9; ++tap) {
            if (tap == 4) continue;
            const int dx = (tap % 3 - 1) * step, dy = (tap / 3 - 1) * step;
            const Vec3 difference = color.rgb_near(p, dx, dy) - own;
            const Vec2 other = trusted.xy_near(p, dx, dy);
            const F weight = 1.f / (square(1.f + dot(difference, difference) * (1 / square(tolerance))) *
                                    (1.f + dot(other - flow, other - flow) * trust * stubbornness));
            const F share = trusted.near(p.in_channel(2), dx, dy) * weight;
            sum = sum + other * share;
            trusts += share;
            total += weight;
        }
        out.set(p, Vec3{sum.x / trusts, sum.y / trusts, trusts / total});
    }
};
DAUB_PIXEL_KERNEL(SpreadTrust)

/// How badly the found flow, the spread flow and no motion each predict a pixel.
struct FlowErrors {
    Input in;
    Input other;
    Input found;
    Input spread;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        const F by_found = other.sample(other.footprint(p.center() + found.xy(p)));
        const F by_spread = other.sample(other.footprint(p.center() + spread.xy(p)));
        out.set(p, Vec3{abs(by_found - in.at(p)), abs(by_spread - in.at(p)), abs(other.at(p) - in.at(p))});
    }
};
DAUB_PIXEL_KERNEL(FlowErrors)

/// Takes the spread flow unless the pictures speak against it. Detail that has stayed exactly where it was gets no
/// motion, however thin it is.
struct ChooseFlow {
    Input errors;  ///< blurred
    Input found;
    Input trusted;
    Input spread;
    Output out;

    static constexpr int reach = 12;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec3 error = errors.rgb(p);
        const F evidence = saturate((error.y - error.x * 1.1f) * 500.f) * saturate(trusted.at(p, 2) * 4.f);
        // The blur mixes the moving scene into a HUD's rim, so the rim may go by the pixel inside it.
        const Pixel third = p.in_channel(2);
        const F inside = min(min(errors.near(third, -1, 0), errors.near(third, 1, 0)),
                             min(errors.near(third, 0, -1), errors.near(third, 0, 1)));
        const F change = min(error.z, inside);
        const M stayed = change * 2.8f + 0.007f < error.y && change < error.x * 1.5f + max(error.y * 0.15f, 0.004f);
        const M barely_moved = length(found.xy(p)) < 0.5f && error.z <= error.x * 1.05f + 0.0003f;
        const Vec2 flow = mix(spread.xy(p), found.xy(p), evidence);
        out.set(p, select(stayed || barely_moved || is_dragged(p, flow), Vec2{0.f, 0.f}, flow));
    }

    /// The rim of something unchanged is dragged a little by what rushes past it.
    DAUB_INLINE M is_dragged(Pixel p, Vec2 flow) const {
        F least_change = 1.f, fastest = 0.f;
        DAUB_UNROLL
        for (int tap = 0; tap < 9; ++tap) {
            const int dx = tap % 3 - 1, dy = tap / 3 - 1;
            least_change = min(least_change, errors.near(p.in_channel(2), dx * reach / 3, dy * reach / 3));
            const Vec2 beside = spread.xy_near(p, dx * reach, dy * reach);
            fastest = max(fastest, dot(beside, beside));
        }
        return least_change < 0.002f && dot(flow, flow) < fastest * 0.05f && fastest > 2.f;
    }
};
DAUB_PIXEL_KERNEL(ChooseFlow)

/// Writes whether a pixel has contrast and was found again, and whether it has contrast in either frame.
struct FoundAgain {
    Input in;
    Input warped;
    Input trusted;
    Input flow;
    Output out;

    DAUB_INLINE void operator()(Pixel p) const {
        F a = 0.f, b = 0.f, aa = 0.f, ab = 0.f, bb = 0.f;
        for (int dy = -2; dy <= 2; ++dy) {
            for (int dx = -2; dx <= 2; ++dx) {
                const F now = in.near(p, dx, dy) - in.at(p), before = warped.near(p, dx, dy) - warped.at(p);
                a += now, b += before, aa += now * now, ab += now * before, bb += before * before;
            }
        }
        aa -= a * a * 0.04f, ab -= a * b * 0.04f, bb -= b * b * 0.04f;
        constexpr float faintest = 25 * 0.006f * 0.006f;
        const M counts = max(aa, bb) > faintest && lands_inside(p.center() + flow.xy(p), in);
        const M found = ab > 0.8f * sqrt(max(aa * bb, faintest * faintest * 0.1f)) && trusted.at(p, 2) > 0.4f;
        out.set(p, Vec2{select(counts && found, 1.f, 0.f), select(counts, 1.f, 0.f)});
    }
};
DAUB_PIXEL_KERNEL(FoundAgain)

/// From the mean of `FoundAgain`.
struct DecideCut {
    Input shares;
    Output out;

    /// Gameplay at 20 frames a second stays above it in fast turns, and a HUD alone stays below.
    static constexpr float least_found = 0.27f;

    DAUB_INLINE void operator()(Pixel p) const {
        const Vec2 share = shares.xy(p);
        out.set(p, select(share.y > 0.1f && share.x < share.y * least_found, 1.f, 0.f));
    }
};
DAUB_PIXEL_KERNEL(DecideCut)

}  // namespace daub::kernels::inline DAUB_ISA

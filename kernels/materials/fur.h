#pragma once

#include "kernels/dialect/kernel.h"
#include "kernels/dialect/surface.h"
#include "kernels/materials/coat.h"
#include "kernels/materials/hair_reach.h"

namespace daub::kernels::inline DAUB_ISA {

/// For each point of skin: how high its hair is, its colour, and where on the screen it points and bends, in pixels.
/// All are 0 elsewhere.
struct GrowHair {
    static constexpr bool is_local = true;

    Output height_out;
    Output color_out;
    Output rise_out;
    Output bend_out;
    GBuffer gbuffer;
    Input in;
    Input solid;
    Input growth;
    Input anchors;
    Input lag;
    Coat coat;

    DAUB_INLINE void operator()(Pixel p) const {
        const M selected = solid.at(p, 0) > 0.f;
        F height = 0.f;
        Vec3 color{0.f, 0.f, 0.f};
        Vec2 rise{0.f, 0.f};
        Vec2 lean{0.f, 0.f};
        if (any(selected)) {
            const Surface surface = gbuffer.at(p);
            const Vec3 anchor = anchors.rgb(p);
            const Vec3 bend = coat.bend(anchor, gbuffer.lens.to_view * lag.rgb(p));
            height = coat.height(anchor) * (growth ? saturate(growth.at(p, 0)) : F(1.f));
            color =
                select(selected,
                       coat.shade(in.rgb(p), surface.normal, normalize(surface.normal + bend), surface.to_eye), color);
            rise = on_screen(surface, surface.normal, p);
            lean = on_screen(surface, bend, p);
        }
        height_out.set(p, select(selected, height + 1e-3f, F(0.f)));
        color_out.set(p, color);
        rise_out.set(p, select(selected, rise, Vec2{0.f, 0.f}));
        bend_out.set(p, select(selected, lean, Vec2{0.f, 0.f}));
    }

    DAUB_INLINE Vec2 on_screen(const Surface& surface, Vec3 direction, Pixel p) const {
        const Vec2 offset = gbuffer.lens.project(surface.position + direction * coat.length) - p.center();
        const float longest = 0.25f * to_float(in.height);
        return {clamp(offset.x, -longest, longest), clamp(offset.y, -longest, longest)};
    }
};
DAUB_PIXEL_KERNEL(GrowHair)

/// Draws the shells from the skin outwards. The root that a shell shows at a pixel is found from that of the shell
/// before. All but `height` have been carried on beyond the silhouette.
struct DrawShells {
    Output out;
    Input in;
    Input depth;
    Input height;
    Input color;
    Input rise;
    Input bend;
    Input skin_depth;
    Input growth;
    Input nearby;   ///< hairs are drawn only where this is above 0
    Input reached;  ///< by cells: 0 where no hair can show
    Coat coat;
    Output cover_out;  ///< may be missing

    static constexpr int in_step = 4;

    /// A pixel on its way from shell to shell.
    struct Ray {
        M drawn;
        Vec3 paint;
        F open;
        Vec2 root;
        Footprint tap;  ///< at the root, in `rise` and `bend`
        Footprint height_tap;
    };

    DAUB_INLINE void operator()(Pixel p) const { make<1>(p); }

    template <int count>
    DAUB_INLINE void make(Pixel p) const {
        Ray rays[count];
        int live[count];
        int live_count = 0;
        for (int k = 0; k < count; ++k) {
            if (start(p.after(k), rays[k])) live[live_count++] = k;
        }
        // Each step of one ray waits for the last, so the rays take turns.
        for (int shell = 1; shell <= coat.shells && live_count > 0; ++shell) {
            const float share = to_float(shell) / to_float(coat.shells + 1);
            for (int i = 0; i < live_count; ++i) find_root(p.after(live[i]), share, rays[count == 1 ? 0 : live[i]]);
            for (int i = 0; i < live_count; ++i) aim(rays[count == 1 ? 0 : live[i]]);
            for (int i = 0; i < live_count; ++i) add_shell(share, rays[count == 1 ? 0 : live[i]]);
        }
        for (int i = 0; i < live_count; ++i) {
            const Pixel at = p.after(live[i]);
            const Ray& ray = rays[count == 1 ? 0 : live[i]];
            out.set(at, select(ray.drawn, ray.paint, in.rgb(at)));
            if (cover_out) cover_out.set(at, select(ray.drawn, 1.f - ray.open, 0.f));
        }
    }

    /// Finishes a pixel that has no hair, and then returns false.
    DAUB_INLINE bool start(Pixel p, Ray& ray) const {
        const M in_reach = HairCells::at(reached, p) > 0.f;
        if (any(in_reach)) {
            const M on_skin = height.at(p, 0) > 0.f;
            ray.drawn = in_reach && nearby.at(p, 0) > 0.f &&
                        (on_skin || depth.at(p, 0) > skin_depth.at(p, 0) - 4 * coat.length);
            if (any(ray.drawn)) {
                const F undercoat = growth ? saturate(4.f * growth.at(p, 0)) : F(1.f);
                ray.paint = select(on_skin, mix(in.rgb(p), color.rgb(p) * Coat::light_at(0), undercoat), in.rgb(p));
                ray.open = select(on_skin, 1.f - undercoat, 1.f);
                ray.tap = rise.footprint(p.center());
                return true;
            }
        }
        out.set(p, in.rgb(p));
        if (cover_out) cover_out.set(p, F(0.f));
        return false;
    }

    DAUB_INLINE void find_root(Pixel p, float share, Ray& ray) const {
        ray.root = p.center() - (rise.sample_xy(ray.tap) + bend.sample_xy(ray.tap) * share) * share;
    }

    DAUB_INLINE void aim(Ray& ray) const {
        const Input::Place place = rise.place_of(ray.root);
        rise.aim(place, ray.tap);
        height.aim(place, ray.height_tap);
    }

    DAUB_INLINE void add_shell(float share, Ray& ray) const {
        const F cover = coat.cover(height.sample(ray.height_tap), share);
        if (!any(cover > 0.f)) return;
        ray.open = ray.open * (1.f - cover);
        const Vec3 lit = color.sample_rgb(color.footprint(ray.root)) * Coat::light_at(share);
        ray.paint = select(cover > 0.f, mix(ray.paint, lit, cover), ray.paint);
    }
};
DAUB_PIXEL_KERNEL(DrawShells)

}  // namespace daub::kernels::inline DAUB_ISA

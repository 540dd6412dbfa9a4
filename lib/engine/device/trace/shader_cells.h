// How a shader's trace reaches its cells, its shared values and the views of its launch.
#pragma once

#include "engine/device/trace/shader_trace.h"
#include "engine/device/trace/traced.h"

namespace daub::trace {

inline constexpr int alpha_component = 3;

/// A view in the launch.
struct ViewAt {
    int byte;

    [[nodiscard]] Int field(std::size_t offset) const {
        return apply_with(Prim::argument, byte + static_cast<int>(offset));
    }
    [[nodiscard]] Int width() const { return field(offsetof(kernels::View, width)); }
    [[nodiscard]] Int height() const { return field(offsetof(kernels::View, height)); }
    [[nodiscard]] Int plane(int channel) const {
        return channel == 0 ? Int(0) : field(offsetof(kernels::View, channel_stride)) * channel;
    }
    /// Of a texture that is stored whole.
    [[nodiscard]] Int row(Int y) const { return y * field(offsetof(kernels::View, row_stride)); }
    /// Of one that may be a strip.
    [[nodiscard]] Int own_row(Int y, int channel) const {
        return row(y & field(offsetof(kernels::View, row_mask))) + plane(channel);
    }
    [[nodiscard]] Real load(Int start, Int offset) const { return apply_with(Prim::load, byte, start.id, offset.id); }
};

inline constexpr ViewAt color_view{offsetof(kernels::ShaderLaunch, color)};
inline constexpr ViewAt alpha_view{offsetof(kernels::ShaderLaunch, alpha)};
inline constexpr ViewAt shared_view{offsetof(kernels::ShaderLaunch, shared)};

inline Real get(int cell) { return apply_with(Prim::get, cell); }
inline void set(int cell, Real value) { apply_with(Prim::set, cell, value.id); }

/// The operands and results of `kernels::calculate`.
struct TracedCells {
    using Real = trace::Real;
    using Word = trace::Word;

    const ShaderRecipe& recipe;

    [[nodiscard]] Real operand(int index) const {
        if (index >= 0) return get(index);
        const int place = ~index * kernels::shared_copies;
        return recipe.is_constant[~index] != 0 ? Real(recipe.shared[place]) : shared_view.load(0, place);
    }

    template <class Function>
    void each(const kernels::Instruction& in, Function function) const {
        const Real a = operand(in.a);
        const Real b = operand(in.b);
        set(in.out, function(a, b, operand(in.c)));
    }

    template <class Function>
    void each_word(const kernels::Instruction& in, Function function) const {
        each(in, [&](Real a, Real b, Real) { return from_word(function(word_of(a), word_of(b))); });
    }

    template <class Function>
    void shift(const kernels::Instruction& in, Function function) const {
        each_word(in, [&](Word a, Word b) { return function(a, as_signed(b & 31U)); });
    }
};

}  // namespace daub::trace

#pragma once

#include <vector>

namespace daub::trace {

/// What a compiled shader is made of. Values are 32-bit words or truths. Each is a correctly rounded operation or an
/// exact one, so any machine that has them gives the interpreter's results.
enum class Prim {
    // These take the values a, b and c.
    add,
    subtract,
    multiply,
    divide,
    min,  ///< these two give b for a NaN or a tie
    max,
    floor,
    round,
    sqrt,
    abs,
    to_int,
    to_float,
    add_int,
    subtract_int,
    multiply_int,
    divide_int,
    divide_unsigned,
    min_int,
    max_int,
    bit_and,
    bit_or,
    bit_xor,
    shift_left,
    shift_right,
    shift_right_signed,
    select,  ///< a where c is true, and elsewhere b
    less,
    less_equal,
    equal,
    less_int,
    equal_int,
    both,
    either,
    negate,

    constant,   ///< its bits are `number`
    argument,   ///< the integer at byte `number` of the launch
    column,     ///< of the pixel
    row,        ///< of the pixel, counted from the bottom
    neighbour,  ///< a in the other column (`number` 1) or row (2) of the pixel's 2x2 square
    load,       ///< word a + b of the memory whose address is at byte `number` of the launch; a is the same along a row
    load_next,  ///< the word after that
    store,      ///< word a + the column of such memory = b, for a pixel in the picture
    peek,       ///< word 0 of such memory, which other pixels may be raising
    raise,      ///< that word = a, if a is more
    get,        ///< cell `number`
    set,        ///< cell `number` = a
    get_at,     ///< cell a
    set_at,     ///< cell a = b, where c is true
    label,      ///< is `number`
    jump,       ///< to label `number`
    jump_if_any,  ///< likewise, if a is true in one of the pixels that run in step
    jump_if_none,
};

struct Step {
    Prim prim;
    int a = -1;  ///< the steps that gave the values
    int b = -1;
    int c = -1;
    int number = 0;
};

/// Values that cross a label go through cells, unless they come from before the first.
struct Trace {
    std::vector<Step> steps;
    int cells = 0;
    /// `get_at` and `set_at` reach only these.
    int first_indexed_cell = 0;
    int end_indexed_cell = 0;

    [[nodiscard]] bool is_indexed(int cell) const { return cell >= first_indexed_cell && cell < end_indexed_cell; }
};

}  // namespace daub::trace

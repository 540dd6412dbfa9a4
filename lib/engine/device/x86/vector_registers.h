#pragma once

#include <xbyak/xbyak.h>

#include <array>
#include <cstdint>
#include <vector>

#include "engine/device/trace/simplify.h"

namespace daub::x86 {

inline constexpr int lanes = 8;
inline constexpr int vector_bytes = lanes * 4;

/// Keeps a trace's values in AVX registers and on the stack, as its steps are written in order. When a register is
/// wanted, the value that is needed last gives way. No value stays in one across a label.
class VectorRegisters {
public:
    /// The two above these are for use within a step.
    static constexpr int count = 14;

    VectorRegisters(Xbyak::CodeGenerator& code, const trace::RowTrace& trace);

    /// The stack holds the cells first, so that an index finds them.
    [[nodiscard]] static int cell_byte(int cell) { return cell * vector_bytes; }
    /// A place on the stack that nothing else takes.
    int reserve();
    [[nodiscard]] int stack_bytes() const { return stack_bytes_; }

    [[nodiscard]] bool is_in_register(int value) const { return values_[value].number >= 0; }
    /// It stays there until the end of the step.
    Xbyak::Ymm load(int value);
    /// Calls `use` with the value's register or, if it has none, its memory.
    template <class Use>
    void with(int value, Use use) {
        if (is_in_register(value)) return use(load(value));
        use(code_.yword[Xbyak::util::rsp + values_[value].home]);
    }
    /// Of a value that a row shares.
    [[nodiscard]] Xbyak::Address first_lane(int value) const {
        return code_.dword[Xbyak::util::rsp + values_[value].home];
    }

    /// A register for a step's result, which is none of its operands'.
    Xbyak::Ymm define(int value);
    /// For the result of one instruction, which may take the register of an operand that ends with it.
    Xbyak::Ymm define_over_operands(int value);
    /// The value is read from the cell when it is wanted.
    void define_in_cell(int value, int cell);
    void store_in_cell(int value, int cell);

    /// Follows each step, in order.
    void end_step(int id);
    void forget_registers();

private:
    struct Value {
        std::vector<int> uses;  ///< the steps that have yet to read it, last first
        int number = -1;        ///< of its register
        int home = -1;          ///< its byte on the stack
        bool lasts = false;     ///< across a label, so it has a home of its own from the start
        bool is_spilled = false;
    };

    int take_register(int value);
    void save(int value);
    void leave_register(int value);

    Xbyak::CodeGenerator& code_;
    const trace::RowTrace& trace_;
    std::vector<Value> values_;
    std::array<int, count> holders_{};
    unsigned pinned_ = 0;          ///< the registers that this step uses
    std::vector<int> cell_users_;  ///< by cell: the value whose home it is, if any
    std::vector<int> free_bytes_;
    int stack_bytes_;
};

}  // namespace daub::x86

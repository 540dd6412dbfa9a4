#include "engine/device/x86/vector_registers.h"

#include <climits>
#include <utility>

namespace daub::x86 {

using Xbyak::Ymm;
using Xbyak::util::rsp;

VectorRegisters::VectorRegisters(Xbyak::CodeGenerator& code, const trace::RowTrace& trace)
    : code_(code),
      trace_(trace),
      values_(trace.steps.size()),
      cell_users_(trace.cells, -1),
      stack_bytes_(cell_byte(trace.cells)) {
    holders_.fill(-1);
    int next_label = INT_MAX;
    for (int id = static_cast<int>(trace.steps.size()) - 1; id >= 0; --id) {
        const trace::Step& step = trace.steps[id];
        Value& own = values_[id];
        own.lasts = id < trace.row_steps || (!own.uses.empty() && own.uses.front() > next_label);
        if (step.prim == trace::Prim::label) next_label = id;
        for (const int value : {step.a, step.b, step.c}) {
            if (value >= 0 && (values_[value].uses.empty() || values_[value].uses.back() != id))
                values_[value].uses.push_back(id);
        }
    }
}

int VectorRegisters::reserve() {
    stack_bytes_ += vector_bytes;
    return stack_bytes_ - vector_bytes;
}

void VectorRegisters::save(int value) {
    Value& saved = values_[value];
    if (saved.home >= 0) return;
    saved.is_spilled = !saved.lasts;
    if (saved.lasts || free_bytes_.empty()) {
        saved.home = reserve();
    } else {
        saved.home = free_bytes_.back();
        free_bytes_.pop_back();
    }
    code_.vmovaps(code_.yword[rsp + saved.home], Ymm(saved.number));
}

void VectorRegisters::leave_register(int value) {
    if (is_in_register(value)) holders_[values_[value].number] = -1;
    values_[value].number = -1;
}

int VectorRegisters::take_register(int value) {
    int chosen = -1;
    std::int64_t latest = -1;
    for (int number = 0; number < count; ++number) {
        const int holder = holders_[number];
        if ((pinned_ >> number & 1U) != 0) continue;
        // One that is in memory too costs nothing to drop, and little to read from there.
        const std::int64_t wanted =
            holder < 0 ? INT64_MAX : values_[holder].uses.back() + (values_[holder].home >= 0 ? 8 : 0);
        if (wanted > latest) latest = wanted, chosen = number;
    }
    if (const int holder = holders_[chosen]; holder >= 0) {
        save(holder);
        leave_register(holder);
    }
    holders_[chosen] = value;
    pinned_ |= 1U << chosen;
    return values_[value].number = chosen;
}

Ymm VectorRegisters::load(int value) {
    if (!is_in_register(value)) {
        const Ymm loaded(take_register(value));
        code_.vmovaps(loaded, code_.yword[rsp + values_[value].home]);
    }
    pinned_ |= 1U << values_[value].number;
    return Ymm(values_[value].number);
}

Ymm VectorRegisters::define(int value) { return Ymm(take_register(value)); }

Ymm VectorRegisters::define_over_operands(int value) {
    const trace::Step& step = trace_.steps[value];
    for (const int operand : {step.a, step.b, step.c}) {
        if (operand < 0 || !is_in_register(operand) || values_[operand].uses.front() != value) continue;
        const int number = values_[operand].number;
        leave_register(operand);
        holders_[number] = value;
        return Ymm(values_[value].number = number);
    }
    return define(value);
}

void VectorRegisters::define_in_cell(int value, int cell) {
    values_[value].home = cell_byte(cell);
    cell_users_[cell] = value;
    // A store at an index may change any of those cells.
    if (!trace_.is_indexed(cell) && !values_[value].lasts) return;
    load(value);
    values_[value].home = cell_users_[cell] = -1;
}

void VectorRegisters::store_in_cell(int value, int cell) {
    const Ymm stored = load(value);
    if (const int old = cell_users_[cell]; old >= 0 && !values_[old].uses.empty()) {
        load(old);
        values_[old].home = -1;
    }
    cell_users_[cell] = -1;
    code_.vmovaps(code_.yword[rsp + cell_byte(cell)], stored);
    if (values_[value].home >= 0 || trace_.is_indexed(cell)) return;
    values_[value].home = cell_byte(cell);
    cell_users_[cell] = value;
}

void VectorRegisters::end_step(int id) {
    if (values_[id].lasts) save(id);
    const trace::Step& step = trace_.steps[id];
    for (const int value : {step.a, step.b, step.c, id}) {
        if (value < 0) continue;
        Value& used = values_[value];
        if (!used.uses.empty() && used.uses.back() == id) used.uses.pop_back();
        if (!used.uses.empty()) continue;
        leave_register(value);
        if (std::exchange(used.is_spilled, false)) free_bytes_.push_back(used.home);
    }
    pinned_ = 0;
}

void VectorRegisters::forget_registers() {
    for (const int holder : holders_) {
        if (holder >= 0) leave_register(holder);
    }
}

}  // namespace daub::x86

#include "engine/device/gpu/ptx.h"

#include <fmt/format.h>

#include <iterator>
#include <set>
#include <utility>

#include "engine/device/trace/shader_trace.h"

namespace daub {
namespace {

using trace::Prim;
using trace::Step;

struct Opcode {
    const char* text;
    bool takes_floats = false;
    bool gives_truth = false;
};

/// The rounding modes keep the driver from contracting a product and a sum.
Opcode opcode_of(Prim prim) {
    switch (prim) {
            // clang-format off
        case Prim::add: return {"add.rn.f32", true};
        case Prim::subtract: return {"sub.rn.f32", true};
        case Prim::multiply: return {"mul.rn.f32", true};
        case Prim::divide: return {"div.rn.f32", true};
        case Prim::floor: return {"cvt.rmi.f32.f32", true};
        case Prim::round: return {"cvt.rni.f32.f32", true};
        case Prim::sqrt: return {"sqrt.rn.f32", true};
        case Prim::abs: return {"abs.f32", true};
        case Prim::to_int: return {"cvt.rzi.s32.f32", true};
        case Prim::to_float: return {"cvt.rn.f32.s32"};
        case Prim::add_int: return {"add.s32"};
        case Prim::subtract_int: return {"sub.s32"};
        case Prim::multiply_int: return {"mul.lo.s32"};
        case Prim::divide_int: return {"div.s32"};
        case Prim::divide_unsigned: return {"div.u32"};
        case Prim::min_int: return {"min.s32"};
        case Prim::max_int: return {"max.s32"};
        case Prim::bit_and: return {"and.b32"};
        case Prim::bit_or: return {"or.b32"};
        case Prim::bit_xor: return {"xor.b32"};
        case Prim::shift_left: return {"shl.b32"};
        case Prim::shift_right: return {"shr.u32"};
        case Prim::shift_right_signed: return {"shr.s32"};
        case Prim::select: return {"selp.b32"};
        case Prim::less: return {"setp.lt.f32", true, true};
        case Prim::less_equal: return {"setp.le.f32", true, true};
        case Prim::equal: return {"setp.eq.f32", true, true};
        case Prim::less_int: return {"setp.lt.s32", false, true};
        case Prim::equal_int: return {"setp.eq.s32", false, true};
        case Prim::both: return {"and.pred", false, true};
        case Prim::either: return {"or.pred", false, true};
        case Prim::negate: return {"not.pred", false, true};
        default: return {nullptr};
            // clang-format on
    }
}

class PtxWriter {
public:
    PtxWriter(const trace::Trace& trace, bool in_step) : trace_(trace), in_step_(in_step) {}

    std::string write() {
        for (std::size_t id = 0; id < trace_.steps.size(); ++id) write_step(static_cast<int>(id), trace_.steps[id]);
        const std::string body = std::exchange(text_, {});
        // The oldest version that has this target, so that any driver reads it.
        line(".version 6.3\n.target sm_75\n.address_size 64\n");
        line(".visible .entry {}(.param .align 8 .b8 launch[{}], .param .s32 first_row, .param .s32 end_row)",
             shader_entry, sizeof(kernels::ShaderLaunch));
        line(".maxntid {}, {}, 1\n{{", shader_block.width, shader_block.height);
        line(".reg .b32 %v<{0}>;\n.reg .pred %p<{0}>;\n.reg .b32 %c<{1}>;", trace_.steps.size(), trace_.cells);
        line(".reg .b32 %column;\n.reg .b32 %row;\n.reg .pred %inside;\n.reg .pred %test;");
        line(".reg .b32 %t<3>;\n.reg .b64 %address;\n.reg .b64 %array;");
        for (const int byte : pointers_) line(".reg .b64 %pointer{};", byte);
        if (const int count = trace_.end_indexed_cell - trace_.first_indexed_cell; count > 0)
            line(".local .align 4 .b8 indexed[{}];\nmov.u64 %array, indexed;", 4 * count);
        for (const int byte : pointers_)
            line("ld.param.u64 %pointer{0}, [launch+{0}];\ncvta.to.global.u64 %pointer{0}, %pointer{0};", byte);
        find_pixel();
        return text_ + body + "ret;\n}\n";
    }

private:
    template <class... Values>
    void line(fmt::format_string<Values...> format, Values&&... values) {
        fmt::format_to(std::back_inserter(text_), format, std::forward<Values>(values)...);
        text_ += '\n';
    }

    [[nodiscard]] int array_byte(int cell) const { return 4 * (cell - trace_.first_indexed_cell); }

    /// A cell stands for what was got from it: a trace uses that before it sets the cell again.
    [[nodiscard]] std::string name(int id, bool as_float = false) const {
        const Step& step = trace_.steps[id];
        if (step.prim == Prim::constant)
            return as_float ? fmt::format("0f{:08X}", static_cast<std::uint32_t>(step.number))
                            : std::to_string(step.number);
        if (step.prim == Prim::get && !trace_.is_indexed(step.number)) return fmt::format("%c{}", step.number);
        if (step.prim == Prim::column || step.prim == Prim::row) return step.prim == Prim::row ? "%row" : "%column";
        return fmt::format("%{}{}", opcode_of(step.prim).gives_truth ? 'p' : 'v', id);
    }

    /// For the instructions that take no constant.
    std::string in_register(int id) {
        if (trace_.steps[id].prim != Prim::constant) return name(id);
        line("mov.b32 %t0, {};", name(id));
        return "%t0";
    }

    std::string pointer(int byte) { return fmt::format("%pointer{}", *pointers_.insert(byte).first); }

    std::string word_at(int pointer_byte, int start, const std::string& offset) {
        line("add.s32 %t1, {}, {};\nmad.wide.s32 %address, %t1, 4, {};", offset, name(start), pointer(pointer_byte));
        return "[%address]";
    }

    std::string loaded_word(const Step& load) {
        const Step& start = trace_.steps[load.a];
        const Step& offset = trace_.steps[load.b];
        if (start.prim != Prim::constant || offset.prim != Prim::constant)
            return word_at(load.number, load.a, name(load.b));
        return fmt::format("[{}+{}]", pointer(load.number), 4 * (start.number + offset.number));
    }

    std::string indexed_cell(int index) {
        line("sub.s32 %t1, {}, {};\nmad.wide.s32 %address, %t1, 4, %array;", name(index), trace_.first_indexed_cell);
        return "[%address]";
    }

    void write_place(const std::string& result, char axis, int side) {
        line("mov.u32 %t1, %ctaid.{0};\nmov.u32 %t2, %tid.{0};\nmad.lo.s32 {1}, %t1, {2}, %t2;", axis, result, side);
    }

    void find_pixel() {
        write_place("%column", 'x', shader_block.width);
        write_place("%row", 'y', shader_block.height);
        line("ld.param.s32 %t1, [first_row];\nadd.s32 %row, %row, %t1;");
        line("ld.param.s32 %t1, [end_row];\nsetp.lt.s32 %inside, %row, %t1;");
        line("ld.param.s32 %t1, [launch+{}];\nsetp.lt.s32 %test, %column, %t1;\nand.pred %inside, %inside, %test;",
             offsetof(kernels::ShaderLaunch, color) + offsetof(kernels::View, width));
        if (!in_step_) line("@!%inside ret;");
    }

    void write_jump(const Step& step) {
        if (in_step_) line("vote.sync.any.pred %test, {}, -1;", name(step.a));
        line("@{}{} bra $L{};", step.prim == Prim::jump_if_none ? "!" : "", in_step_ ? "%test" : name(step.a),
             step.number);
    }

    void write_step(int id, const Step& step) {
        const std::string result = name(id);
        if (const Opcode opcode = opcode_of(step.prim); opcode.text != nullptr) {
            std::string operands;
            for (const int value : {step.a, step.b, step.c}) {
                if (value >= 0) operands += ", " + (step.b < 0 ? in_register(value) : name(value, opcode.takes_floats));
            }
            return line("{} {}{};", opcode.text, result, operands);
        }
        switch (step.prim) {
            case Prim::argument:
                return line("ld.param.b32 {}, [launch+{}];", result, step.number);
            case Prim::min:
            case Prim::max:
                line("setp.{}.f32 %test, {}, {};", step.prim == Prim::min ? "lt" : "gt", name(step.a, true),
                     name(step.b, true));
                return line("selp.b32 {}, {}, {}, %test;", result, name(step.a), name(step.b));
            case Prim::neighbour:
                return line("shfl.sync.bfly.b32 {}, {}, {}, 31, -1;", result, in_register(step.a),
                            step.number == 1 ? 1 : shader_block.width);
            case Prim::load:
                return line("ld.global.nc.b32 {}, {};", result, loaded_word(step));
            case Prim::store:
                return line("@%inside st.global.b32 {}, {};", word_at(step.number, step.a, "%column"),
                            in_register(step.b));
            case Prim::peek:
                return line("ld.volatile.global.b32 {}, [{}];", result, pointer(step.number));
            case Prim::raise:
                return line("red.global.max.u32 [{}], {};", pointer(step.number), name(step.a));
            case Prim::get:
                if (trace_.is_indexed(step.number))
                    line("ld.local.b32 {}, [%array+{}];", result, array_byte(step.number));
                return;
            case Prim::set:
                if (!trace_.is_indexed(step.number)) return line("mov.b32 %c{}, {};", step.number, name(step.a));
                return line("st.local.b32 [%array+{}], {};", array_byte(step.number), in_register(step.a));
            case Prim::get_at:
                return line("ld.local.b32 {}, {};", result, indexed_cell(step.a));
            case Prim::set_at:
                return line("@{} st.local.b32 {}, {};", name(step.c), indexed_cell(step.a), in_register(step.b));
            case Prim::label:
                return line("$L{}:", step.number);
            case Prim::jump:
                return line("bra $L{};", step.number);
            case Prim::jump_if_any:
            case Prim::jump_if_none:
                return write_jump(step);
            default:
                return;
        }
    }

    const trace::Trace& trace_;
    bool in_step_;
    std::string text_;
    std::set<int> pointers_;  ///< by their place in the launch
};

}  // namespace

std::string shader_ptx(const trace::ShaderRecipe& recipe) {
    const bool in_step = recipe.has_derivatives();
    return PtxWriter(trace::trace_shader(recipe, {.in_step = in_step}), in_step).write();
}

}  // namespace daub

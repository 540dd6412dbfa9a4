#include "engine/device/x86/row_code.h"

#include <deque>
#include <functional>
#include <map>
#include <ranges>

#include "engine/device/x86/doubled.h"
#include "engine/device/x86/vector_registers.h"
#include "kernels/shader/launch.h"

namespace daub::x86 {
namespace {

using trace::Prim;
using trace::Step;
using Xbyak::Operand;
using Xbyak::Ymm;

/// No more than the interpreter takes.
constexpr int most_stack_bytes = 1 << 18;

/// rdi holds the launch, esi the width, r8 the first column of the sixteen, and r9d the row from the top.
class RowCode : public Xbyak::CodeGenerator {
public:
    explicit RowCode(const trace::RowTrace& trace)
        : CodeGenerator(Xbyak::DEFAULT_MAX_CODE_SIZE, Xbyak::AutoGrow),
          trace_(doubled(trace)),
          registers_(*this, trace_) {
        setDefaultJmpNEAR(true);
        begin();
        write_steps(0, trace.row_steps);
        Xbyak::Label next_pixels;
        registers_.forget_registers();
        L(next_pixels);
        write_steps(trace.row_steps, static_cast<int>(trace_.steps.size()));
        add(r8d, 2 * lanes);
        cmp(r8d, esi);
        jl(next_pixels);
        vzeroupper();
        leave();
        for (const Xbyak::Reg64& kept : callers_registers_ | std::views::reverse) pop(kept);
        ret();
        for (const auto& write_rare_path : rare_paths_) write_rare_path();
        rewrite(stack_size_at_, registers_.stack_bytes(), sizeof(std::int32_t));
    }

    [[nodiscard]] int stack_bytes() const { return registers_.stack_bytes(); }

private:
    void begin() {
        for (const Xbyak::Reg64& kept : callers_registers_) push(kept);
        push(rbp);
        mov(rbp, rsp);
        mov(eax, INT32_MAX);
        stack_size_at_ = getSize() - sizeof(std::int32_t);
        sub(rsp, rax);
        and_(rsp, -vector_bytes);
        mov(r9d, edx);
        xor_(r8d, r8d);
        mov(rax, 0x0706050403020100);
        vmovq(xmm15, rax);
        vpmovzxbd(ymm15, xmm15);
        vmovaps(at(lane_numbers_), ymm15);
        broadcast(ymm15, -1);
        vmovaps(at(all_bits_), ymm15);
        broadcast(ymm15, INT32_MAX);
        vmovaps(at(all_but_sign_), ymm15);
        broadcast(ymm15, -lanes);
        vmovaps(at(beyond_lanes_), ymm15);
    }

    [[nodiscard]] Xbyak::Address at(int byte) const { return yword[rsp + byte]; }

    void broadcast(const Ymm& to, const Xbyak::Reg32& from) {
        vmovd(xmm15, from);
        vpbroadcastd(to, xmm15);
    }
    void broadcast(const Ymm& to, int value) {
        mov(eax, static_cast<std::uint32_t>(value));
        broadcast(to, eax);
    }

    void write_steps(int first, int end) {
        for (int id = first; id < end;) {
            const int count = is_gather(id) ? gather(id) : (write_step(id, trace_.steps[id]), 1);
            for (const int last = id + count; id < last; ++id) registers_.end_step(id);
        }
    }

    template <class Write>
    void unary(int id, Write write) {
        registers_.with(trace_.steps[id].a, [&](const Operand& a) { write(registers_.define_over_operands(id), a); });
    }

    enum class Order { as_given, either, swapped };

    /// Xbyak declares the first source as either type.
    template <class First>
    using Instruction = void (CodeGenerator::*)(const Xbyak::Xmm&, const First&, const Operand&);

    void binary(int id, Instruction<Xbyak::Xmm> instruction, Order order = Order::as_given) {
        apply(id, instruction, order);
    }
    void binary(int id, Instruction<Operand> instruction, Order order = Order::as_given) {
        apply(id, instruction, order);
    }

    /// Only the second operand may be in memory.
    template <class First>
    void apply(int id, Instruction<First> instruction, Order order) {
        int a = trace_.steps[id].a;
        int b = trace_.steps[id].b;
        const bool prefers_b = !registers_.is_in_register(a) && (registers_.is_in_register(b) || a < trace_.row_steps);
        if (order == Order::swapped || (order == Order::either && prefers_b)) std::swap(a, b);
        const Ymm first = registers_.load(a);
        registers_.with(b, [&](const Operand& second) {
            (this->*instruction)(registers_.define_over_operands(id), first, second);
        });
    }

    /// Returns false if the step is not one instruction on two values.
    bool write_binary(int id, Prim prim) {
        constexpr Order either = Order::either;
        switch (prim) {
                // clang-format off
            case Prim::add: return binary(id, &RowCode::vaddps, either), true;
            case Prim::subtract: return binary(id, &RowCode::vsubps), true;
            case Prim::multiply: return binary(id, &RowCode::vmulps, either), true;
            case Prim::divide: return binary(id, &RowCode::vdivps), true;
            case Prim::min: return binary(id, &RowCode::vminps), true;
            case Prim::max: return binary(id, &RowCode::vmaxps), true;
            case Prim::add_int: return binary(id, &RowCode::vpaddd, either), true;
            case Prim::subtract_int: return binary(id, &RowCode::vpsubd), true;
            case Prim::multiply_int: return binary(id, &RowCode::vpmulld, either), true;
            case Prim::min_int: return binary(id, &RowCode::vpminsd, either), true;
            case Prim::max_int: return binary(id, &RowCode::vpmaxsd, either), true;
            case Prim::bit_and: case Prim::both: return binary(id, &RowCode::vpand, either), true;
            case Prim::bit_or: case Prim::either: return binary(id, &RowCode::vpor, either), true;
            case Prim::bit_xor: return binary(id, &RowCode::vpxor, either), true;
            case Prim::shift_left: return binary(id, &RowCode::vpsllvd), true;
            case Prim::shift_right: return binary(id, &RowCode::vpsrlvd), true;
            case Prim::shift_right_signed: return binary(id, &RowCode::vpsravd), true;
            case Prim::less: return binary(id, &RowCode::vcmplt_oqps), true;
            case Prim::less_equal: return binary(id, &RowCode::vcmple_oqps), true;
            case Prim::equal: return binary(id, &RowCode::vcmpeqps, either), true;
            case Prim::less_int: return binary(id, &RowCode::vpcmpgtd, Order::swapped), true;
            case Prim::equal_int: return binary(id, &RowCode::vpcmpeqd, either), true;
            default: return false;
                // clang-format on
        }
    }

    void write_step(int id, const Step& step) {
        constexpr int to_nearest = 8;
        constexpr int downwards = 9;
        if (write_binary(id, step.prim)) return;
        switch (step.prim) {
            case Prim::floor:
            case Prim::round:
                return unary(id, [&](const Ymm& to, const Operand& a) {
                    vroundps(to, a, step.prim == Prim::floor ? downwards : to_nearest);
                });
            case Prim::sqrt:
                return unary(id, [&](const Ymm& to, const Operand& a) { vsqrtps(to, a); });
            case Prim::to_int:
                return unary(id, [&](const Ymm& to, const Operand& a) { vcvttps2dq(to, a); });
            case Prim::to_float:
                return unary(id, [&](const Ymm& to, const Operand& a) { vcvtdq2ps(to, a); });
            case Prim::abs:
            case Prim::negate: {
                const Ymm a = registers_.load(step.a);
                const Ymm to = registers_.define_over_operands(id);
                return step.prim == Prim::abs ? vpand(to, a, at(all_but_sign_)) : vpxor(to, a, at(all_bits_));
            }
            case Prim::select: {
                const Ymm no = registers_.load(step.b);
                const Ymm mask = registers_.load(step.c);
                return registers_.with(
                    step.a, [&](const Operand& yes) { vblendvps(registers_.define_over_operands(id), no, yes, mask); });
            }
            case Prim::divide_int:
            case Prim::divide_unsigned:
                return divide_words(id, step);
            default:
                return step.prim < Prim::get ? write_access(id, step) : write_control(id, step);
        }
    }

    /// The steps that reach the launch and its memory.
    void write_access(int id, const Step& step) {
        switch (step.prim) {
            case Prim::constant:
                return broadcast(registers_.define(id), step.number);
            case Prim::argument:
                return vpbroadcastd(registers_.define(id), dword[rdi + step.number]);
            case Prim::column:
                lea(eax, ptr[r8 + lanes * step.number]);
                broadcast(ymm15, eax);
                return vpaddd(registers_.define(id), ymm15, at(lane_numbers_));
            case Prim::row:
                mov(eax, dword[rdi + offsetof(kernels::ShaderLaunch, color) + offsetof(kernels::View, height)]);
                sub(eax, r9d);
                dec(eax);
                return broadcast(registers_.define(id), eax);
            case Prim::load:
            case Prim::load_next:
                find_start(step);
                if (step.b >= trace_.row_steps) return vmovups(registers_.define(id), at_column(step.b));
                movsxd(rcx, registers_.first_lane(step.b));
                return vbroadcastss(registers_.define(id), dword[rax + rcx * 4 + byte_of(step)]);
            case Prim::store:
                // Lanes beyond the row land in its apron.
                find_start(step);
                return vmovups(at_column(step.c), registers_.load(step.b));
            case Prim::peek:
                mov(rax, qword[rdi + step.number]);
                return vpbroadcastd(registers_.define(id), dword[rax]);
            default:
                return raise(step);
        }
    }

    /// Cells and jumps.
    void write_control(int id, const Step& step) {
        switch (step.prim) {
            case Prim::get:
                return registers_.define_in_cell(id, step.number);
            case Prim::set:
                return registers_.store_in_cell(step.a, step.number);
            case Prim::get_at:
                find_cells(step);
                vmovaps(ymm14, at(all_bits_));
                return vgatherdps(registers_.define(id), ptr[rsp + ymm15 * 4], ymm14);
            case Prim::set_at:
                return scatter(step);
            case Prim::label:
                registers_.forget_registers();
                return L(labels_[step.number]);
            case Prim::jump:
                return jmp(labels_[step.number]);
            default:
                const Ymm condition = registers_.load(step.a);
                vtestps(condition, condition);
                return step.prim == Prim::jump_if_any ? jnz(labels_[step.number]) : jz(labels_[step.number]);
        }
    }

    /// Into rax.
    void find_start(const Step& step) {
        mov(rax, qword[rdi + step.number]);
        if (trace_.steps[step.a].prim == Prim::constant && trace_.steps[step.a].number == 0) return;
        movsxd(rcx, registers_.first_lane(step.a));
        lea(rax, ptr[rax + rcx * 4]);
    }

    /// In the row that `find_start` has found.
    [[nodiscard]] Xbyak::Address at_column(int column) const {
        return yword[rax + r8 * 4 + vector_bytes * trace_.steps[column].number];
    }

    static int byte_of(const Step& load) { return load.prim == Prim::load_next ? 4 : 0; }

    [[nodiscard]] bool is_gather(int id) const {
        const Step& step = trace_.steps[id];
        return is_load(step.prim) && step.b >= trace_.row_steps && trace_.steps[step.b].prim != Prim::column;
    }

    /// The results that come from one plane. A register of -1 is not wanted.
    struct PlaneRead {
        Step step;
        std::array<int, 2> results{-1, -1};  ///< the word at each offset, and the next
    };

    /// Writes the loads from here on that have the same offsets, and returns their number. Neighbouring pixels mostly
    /// read within one vector, which is a load and a permutation. An apron makes it safe to read.
    int gather(int first) {
        constexpr int most_together = 6;
        const int offsets_value = trace_.steps[first].b;
        const Ymm offsets = registers_.load(offsets_value);
        std::vector<PlaneRead> planes;
        int end = first;
        for (; end < first + most_together && is_gather(end) && trace_.steps[end].b == offsets_value; ++end) {
            const Step& step = trace_.steps[end];
            auto plane = std::ranges::find_if(planes, [&](const PlaneRead& read) {
                return read.step.a == step.a && read.step.number == step.number;
            });
            if (plane == planes.end()) plane = planes.insert(plane, {step});
            plane->results.at(byte_of(step) / 4) = registers_.define(end).getIdx();
        }
        Xbyak::Label& scattered = rare_labels_.emplace_back();
        Xbyak::Label& done = rare_labels_.emplace_back();
        const Xbyak::Xmm low_offsets(offsets.getIdx());
        vpbroadcastd(ymm15, low_offsets);
        vmovd(edx, low_offsets);
        vpsubd(ymm15, offsets, ymm15);
        vptest(ymm15, at(beyond_lanes_));
        jnz(scattered);
        movsxd(rdx, edx);
        for (const PlaneRead& plane : planes) {
            find_start(plane.step);
            for (const int word : {0, 1}) {
                if (plane.results.at(word) >= 0)
                    vpermps(Ymm(plane.results.at(word)), ymm15, yword[rax + rdx * 4 + 4 * word]);
            }
        }
        L(done);
        rare_paths_.emplace_back([=, this, &scattered, &done] {
            L(scattered);
            read_pairs(offsets, planes);
            jmp(done);
        });
        return end - first;
    }

    /// Two words a lane, by plain loads, which most processors do faster than a gather instruction.
    void read_pairs(const Ymm& offsets, const std::vector<PlaneRead>& planes) {
        const std::array<Xbyak::Reg64, lanes> places{rdx, r10, r11, rbx, r12, r13, r14, r15};
        vmovaps(at(scratch_[0]), offsets);
        for (int lane = 0; lane < lanes; ++lane) movsxd(places.at(lane), dword[rsp + scratch_[0] + 4 * lane]);
        for (const PlaneRead& plane : planes) {
            find_start(plane.step);
            const Xbyak::Xmm spare(std::ranges::max(plane.results));
            for (const auto& [pairs, lane] : {std::pair(ymm14, 0), std::pair(ymm15, 2)}) {
                for (const auto& [half, from] :
                     {std::pair(Xbyak::Xmm(pairs.getIdx()), lane), std::pair(spare, lane + 4)}) {
                    vmovq(half, qword[rax + places.at(from) * 4]);
                    vmovhps(half, half, qword[rax + places.at(from + 1) * 4]);
                }
                vinsertf128(pairs, pairs, spare, 1);
            }
            constexpr std::array<std::uint8_t, 2> even_and_odd{0x88, 0xdd};
            for (const int word : {0, 1}) {
                if (plane.results.at(word) >= 0)
                    vshufps(Ymm(plane.results.at(word)), ymm14, ymm15, even_and_odd.at(word));
            }
        }
    }

    /// Into ymm15, as the words from the start of the stack.
    void find_cells(const Step& step) {
        vpslld(ymm15, registers_.load(step.a), 4);
        vpaddd(ymm15, ymm15, at(lane_numbers_));
        if (step.number == 1) vpsubd(ymm15, ymm15, at(beyond_lanes_));
    }

    void scatter(const Step& step) {
        find_cells(step);
        vmovaps(at(scratch_[0]), ymm15);
        vmovaps(at(scratch_[1]), registers_.load(step.b));
        vmovmskps(edx, registers_.load(step.c));
        for (int lane = 0; lane < lanes; ++lane) {
            mov(ecx, dword[rsp + scratch_[0] + 4 * lane]);
            mov(eax, dword[rsp + rcx * 4]);
            test(edx, 1U << lane);
            cmovnz(eax, dword[rsp + scratch_[1] + 4 * lane]);
            mov(dword[rsp + rcx * 4], eax);
        }
    }

    /// A trace divides by neither 0 nor -1.
    void divide_words(int id, const Step& step) {
        vmovaps(at(scratch_[0]), registers_.load(step.a));
        vmovaps(at(scratch_[1]), registers_.load(step.b));
        const Ymm result = registers_.define(id);
        if (step.prim == Prim::divide_int) {
            // A double's quotient never rounds up to the next whole number.
            for (const int half : {0, vector_bytes / 2}) {
                vcvtdq2pd(ymm14, xword[rsp + scratch_[0] + half]);
                vcvtdq2pd(ymm15, xword[rsp + scratch_[1] + half]);
                vdivpd(ymm14, ymm14, ymm15);
                vcvttpd2dq(half == 0 ? Xbyak::Xmm(result.getIdx()) : xmm14, ymm14);
            }
            return vinserti128(result, result, xmm14, 1);
        }
        for (int byte = 0; byte < vector_bytes; byte += 4) {
            mov(eax, dword[rsp + scratch_[0] + byte]);
            xor_(edx, edx);
            div(dword[rsp + scratch_[1] + byte]);
            mov(dword[rsp + scratch_[0] + byte], eax);
        }
        vmovaps(result, at(scratch_[0]));
    }

    void raise(const Step& step) {
        Xbyak::Label again;
        Xbyak::Label done;
        mov(ecx, registers_.first_lane(step.a));
        mov(rdx, qword[rdi + step.number]);
        mov(eax, dword[rdx]);
        L(again);
        cmp(eax, ecx);
        jae(done);
        lock();
        cmpxchg(dword[rdx], ecx);
        jnz(again);
        L(done);
    }

    std::array<Xbyak::Reg64, 5> callers_registers_{rbx, r12, r13, r14, r15};
    trace::RowTrace trace_;
    VectorRegisters registers_;
    int lane_numbers_ = registers_.reserve();
    int all_bits_ = registers_.reserve();
    int all_but_sign_ = registers_.reserve();
    int beyond_lanes_ = registers_.reserve();
    std::array<int, 2> scratch_{registers_.reserve(), registers_.reserve()};
    std::size_t stack_size_at_ = 0;
    std::map<int, Xbyak::Label> labels_;
    std::deque<Xbyak::Label> rare_labels_;
    std::vector<std::function<void()>> rare_paths_;  ///< written after the loop, out of its way
};

}  // namespace

std::shared_ptr<const kernels::CpuFunction> compile_row(const trace::RowTrace& trace) {
    struct Compiled {
        RowCode code;
        kernels::CpuFunction function = nullptr;

        explicit Compiled(const trace::RowTrace& trace) : code(trace) {}
    };
    try {
        const auto compiled = std::make_shared<Compiled>(trace);
        if (compiled->code.stack_bytes() > most_stack_bytes) return nullptr;
        compiled->code.readyRE();
        compiled->function = compiled->code.getCode<kernels::CpuFunction>();
        return {compiled, &compiled->function};
    } catch (const Xbyak::Error& error) {
        if (error != Xbyak::ERR_CANT_PROTECT && error != Xbyak::ERR_CANT_ALLOC) throw;
        return nullptr;
    }
}

}  // namespace daub::x86

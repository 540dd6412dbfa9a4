#include "engine/device/x86/doubled.h"

#include <array>

namespace daub::x86 {

using trace::Prim;
using trace::Step;

trace::RowTrace doubled(const trace::RowTrace& trace) {
    trace::RowTrace result{{{trace.steps.begin(), trace.steps.begin() + trace.row_steps},
                            2 * trace.cells,
                            2 * trace.first_indexed_cell,
                            2 * trace.end_indexed_cell},
                           trace.row_steps};
    const auto add = [&](const Step& step) {
        result.steps.push_back(step);
        return static_cast<int>(result.steps.size()) - 1;
    };
    const std::array columns{add({.prim = Prim::column, .number = 0}), add({.prim = Prim::column, .number = 1})};
    std::vector<std::array<int, 2>> copies(trace.steps.size());
    const auto copy = [&](int id, int vector) {
        Step step = trace.steps[id];
        for (int* value : {&step.a, &step.b, &step.c})
            *value = *value < trace.row_steps ? *value : copies[*value][vector];
        if (step.prim == Prim::get || step.prim == Prim::set) step.number = 2 * step.number + vector;
        if (step.prim == Prim::get_at || step.prim == Prim::set_at) step.number = vector;
        if (step.prim == Prim::store) step.c = columns[vector];
        copies[id][vector] = step.prim == Prim::column ? columns[vector] : add(step);
    };
    const int count = static_cast<int>(trace.steps.size());
    for (int id = trace.row_steps, end = 0; id < count; id = end) {
        const Step& step = trace.steps[id];
        // Loads with the same offsets are written together.
        for (end = id + 1;
             end < count && is_load(step.prim) && is_load(trace.steps[end].prim) && trace.steps[end].b == step.b;)
            ++end;
        if (step.prim >= Prim::jump_if_any && step.a >= trace.row_steps) {
            add({.prim = step.prim,
                 .a = add({Prim::either, copies[step.a][0], copies[step.a][1]}),
                 .number = step.number});
        } else if (step.prim >= Prim::label || step.prim == Prim::raise) {
            add(step);
        } else {
            for (const int vector : {0, 1}) {
                for (int each = id; each < end; ++each) copy(each, vector);
            }
        }
    }
    return result;
}

}  // namespace daub::x86

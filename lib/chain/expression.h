#pragma once

#include <functional>
#include <span>
#include <vector>

#include "chain/syntax.h"
#include "core/value.h"

namespace daub {

/// What a value depends on, from least to most.
enum class Varies { never, with_size, with_time };

/// Arithmetic on numbers, vectors and `$names`, compiled to postfix.
struct Expression {
    struct Operation {
        enum class Kind { number, variable, call, vector } kind = Kind::number;
        double number = 0;
        int index = 0;  ///< the variable's slot, the function, or how many values make the vector
    };

    std::vector<Operation> code;
    int length = 1;
    Varies varies = Varies::never;

    static Expression of(const Value& value);
    /// The same bits on every machine.
    [[nodiscard]] Value evaluate(std::span<const Value> slots) const;
};

struct Variable {
    int slot = 0;
    int length = 1;
    Varies varies = Varies::never;
};

/// Finds `$name`, or throws an error at the word it is given. Empty where only numbers are allowed.
using FindVariable = std::function<Variable(const Word& name)>;

Expression parse_expression(const Word& word, const FindVariable& find);

}  // namespace daub

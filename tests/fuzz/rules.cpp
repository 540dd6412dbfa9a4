#include "tools/compare/rules.h"
#include "fuzz/target.h"

void daub::test::fuzz(const std::string& bytes) {
    with_rules({.rules = read_rules(as_file(bytes))}, {"ui/menus/pause.png"});
}

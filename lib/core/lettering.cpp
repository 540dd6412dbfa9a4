#include "core/lettering.h"

#include "core/embedded.h"

namespace daub {

bool is_inked(char symbol, int x, int y) {
    // The file has ASCII from the space on, in bands.
    constexpr int letters_across = 16;
    static const std::string_view art = embedded_config("gallery/lettering.txt");
    const int index = (symbol >= ' ' && symbol <= '~' ? symbol : '?') - ' ';
    const int row = index / letters_across * letter_size.height + y;
    return art[(row * letters_across + index % letters_across) * letter_size.width + x] == '#';
}

}  // namespace daub

#include <daub/device/devices.h>
#include <daub/job/job.h>

#include <iostream>

int main(int argc, char** argv) {
    if (argc != 4) {
        std::cerr << "usage: stylize INPUT STYLE OUTPUT\n";
        return 2;
    }
    try {
        daub::run_job({.input = argv[1], .output = argv[3]}, daub::compile({.styles = {argv[2]}}),
                      daub::open_device({}));
        return 0;
    } catch (const daub::Error& error) {
        std::cerr << error.what() << '\n';
        return static_cast<int>(error.fault());
    }
}

// A pin trace in, an output trace out, with no Python in between.
//
//   in:   "<ps> <port> <hex>"  set an input       "<ps> ."  run to this time and answer
//   out:  "<ps> <port> <hex>"  an output changed  "."       end of the answer
#include <cstdio>
#include <iostream>
#include <string>

#include "core.h"
#include "port_io.h"

int main(int argc, char** argv) {
    if (argc != 2) return std::fprintf(stderr, "usage: %s CLK_HZ\n", argv[0]), 2;
    std::ios::sync_with_stdio(false);
    VerilatedContext context;
    context.threads(1);
    Core core(&context, std::stoull(argv[1]));
    Ports ports(core);
    ports.power_on();

    // Held back until asked for, so that neither side blocks on a full pipe while the other writes.
    std::string answer;
    const auto report = [&] {
        ports.for_each_change([&](const Port& port) {
            answer += std::to_string(core.now) + ' ' + port.name + ' ' + port.hex() + '\n';
        });
    };

    uint64_t t;
    for (std::string name, hex; std::cin >> t >> name;) {
        if (t > core.now || name == ".") {
            // Inputs that change at one instant are evaluated together.
            core.top.eval_step();
            report();
            while (core.run_until(t)) report();
        }
        if (name == ".") {
            std::cout << answer << ".\n" << std::flush;
            answer.clear();
        } else if (Port* port = ports.input(name); port && std::cin >> hex) {
            port->set_hex(hex);
        } else {
            return std::fprintf(stderr, "the design has no input %s\n", name.c_str()), 2;
        }
    }
    return 0;
}

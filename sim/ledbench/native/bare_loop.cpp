// The yardstick for the engine: a loop that only toggles the core's clock.
//
//   usage: CYCLES [PORT HEX]...
//
// The inputs are set once. Left at 0, an active-low pin would hold the core in a cheap reset.
#include "core.h"
#include "port_io.h"

int main(int argc, char** argv) {
    VerilatedContext context;
    context.threads(1);
    Core core(&context, 1);
    Ports ports(core);
    ports.power_on();
    for (int i = 2; i + 1 < argc; i += 2) ports.input(argv[i])->set_hex(argv[i + 1]);

    Vtop& top = core.top;
    for (uint64_t cycles = std::stoull(argv[1]); cycles; --cycles) {
        top.clk_i = 0;
        top.eval_step();
        top.clk_i = 1;
        top.eval_step();
    }
    return 0;
}

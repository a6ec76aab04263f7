// The yardstick for the engine: a loop that only toggles the core's clock, once out of reset.
#include <cstdlib>

#include "Vtop.h"

int main(int, char** argv) {
    VerilatedContext context;
    context.threads(1);
    Vtop top(&context, "");
    for (const int level : {1, 0, 1}) {
        top.rst_ni = level;
        top.eval();
    }
    for (uint64_t cycles = std::strtoull(argv[1], nullptr, 10); cycles; --cycles) {
        top.clk_i = 0;
        top.eval_step();
        top.clk_i = 1;
        top.eval_step();
    }
    return 0;
}

// A verilated design and its clock. Runs flat out from one change of an output to the next.
#pragma once

#include <cstdint>
#include <cstring>

#include "Vtop.h"
#include "Vtop___024root.h"
#include "ports.h"

class Core {
  public:
    Core(VerilatedContext* context, uint64_t hz) : top(context, ""), hz_(hz) {}

    // Rising edge n is at n / hz, rounded down to a picosecond, as in ledmodels.Clock.
    uint64_t edge(uint64_t n) const { return Wide{n} * kPsPerSecond / hz_; }

    // Takes every rising edge up to and including time t, but stops after one that changes an
    // output. Returns whether it stopped so. The design may use clk_i's rising edge only.
    template <typename OnLevel>
    bool run_until(uint64_t t, OnLevel on_level) {
        const uint64_t last = (Wide{t + 1} * hz_ - 1) / kPsPerSecond;
        Vtop___024root& ports = *top.rootp;
#define X(name, bits) const auto name = ports.name;
        OUTPUTS(X)
#undef X
        for (uint64_t n = cycle + 1; n <= last; ++n) {
            ports.clk_i = 0;
            top.eval_step();
            on_level(n, false);
            ports.clk_i = 1;
            top.eval_step();
            on_level(n, true);
#define X(name, bits) | differs(name, ports.name)
            if (0 OUTPUTS(X)) {
#undef X
                cycle = n;
                now = edge(n);
                return true;
            }
        }
        cycle = last;
        now = t;
        return false;
    }

    bool run_until(uint64_t t) {
        return run_until(t, [](uint64_t, bool) {});
    }

    Vtop top;
    uint64_t now = 0;
    uint64_t cycle = 0;

  private:
    using Wide = unsigned __int128;
    static constexpr uint64_t kPsPerSecond = 1'000'000'000'000;

    // Without branches: this runs on every cycle, and nearly always finds nothing.
    static uint64_t differs(uint64_t a, uint64_t b) { return a ^ b; }

    template <std::size_t Words>
    static uint64_t differs(const VlWide<Words>& a, const VlWide<Words>& b) {
        uint32_t bits = 0;
        for (std::size_t word = 0; word < Words; ++word) bits |= a[word] ^ b[word];
        return bits;
    }

    const uint64_t hz_;
};

// A verilated design and its clock. Runs flat out from one change of an output to the next.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "Vtop.h"
#include "Vtop___024root.h"
#include "ports.h"

void Vtop___024root___eval(Vtop___024root*);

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

    // As run_until, for a design that is not ours: it may use either edge of the clock, and have
    // delays of its own. Both edges come at their true times, and there may be no clock at all.
    template <typename OnEvent>
    bool run_every_edge_until(uint64_t t, OnEvent on_event) {
        Vtop___024root& ports = *top.rootp;
        VerilatedContext& context = *top.contextp();
#define X(name, bits) const auto name = ports.name;
        OUTPUTS(X)
#undef X
        for (;;) {
            now = top.eventsPending() ? std::min(next_edge_, top.nextTimeSlot()) : next_edge_;
            if (now > t) return now = t, false;
            context.time(now);
            if (now == next_edge_) toggle(ports.clk_i);
            eval();
            on_event();
#define X(name, bits) | differs(name, ports.name)
            if (context.gotFinish() OUTPUTS(X)) return true;
#undef X
        }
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

    // eval_step() spends a third of a small design's time on threads and garbage, which can wait
    // for the next timer. Only it marks what a waveform has to dump.
    void eval() {
#if VM_TRACE
        top.eval_step();
#else
        Vtop___024root___eval(top.rootp);
#endif
    }

    // Half periods add up with their remainders, so that no edge needs a division.
    void toggle(CData& clock) {
        clock = rises_next_;
        cycle += rises_next_;
        rises_next_ = !rises_next_;
        next_edge_ += half_period_;
        if ((fraction_ += remainder_) >= 2 * hz_) fraction_ -= 2 * hz_, ++next_edge_;
    }

    const uint64_t hz_;
    const uint64_t half_period_ = hz_ ? kPsPerSecond / (2 * hz_) : UINT64_MAX;
    const uint64_t remainder_ = hz_ ? kPsPerSecond % (2 * hz_) : 0;
    uint64_t next_edge_ = half_period_, fraction_ = remainder_;
    bool rises_next_ = false;
};

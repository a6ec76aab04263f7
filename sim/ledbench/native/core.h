// A verilated design and its clock. Runs flat out from one change of an output to the next.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "scheduler.h"

// The times n / rate, rounded down to a picosecond. Periods add up with their remainders, so that
// no tick needs a division. At a rate of 0 no tick ever comes.
class Ticks {
  public:
    using Wide = unsigned __int128;
    static constexpr uint64_t kPsPerSecond = 1'000'000'000'000;

    Ticks(uint64_t rate, uint64_t n) : rate_(rate) {
        if (!rate) return;
        at = Wide{n} * kPsPerSecond / rate, fraction_ = Wide{n} * kPsPerSecond % rate;
        period_ = kPsPerSecond / rate, remainder_ = kPsPerSecond % rate;
    }

    void advance() {
        at += period_;
        if ((fraction_ += remainder_) >= rate_) fraction_ -= rate_, ++at;
    }

    uint64_t at = UINT64_MAX;

  private:
    uint64_t rate_, fraction_ = 0, period_ = 0, remainder_ = 0;
};

class Core {
  public:
    Core(VerilatedContext* context, uint64_t hz) : top(context, ""), hz_(hz) {}

    // Rising edge n is at n / hz, rounded down to a picosecond, as in ledmodels.Clock.
    uint64_t edge(uint64_t n) const { return Ticks::Wide{n} * Ticks::kPsPerSecond / hz_; }

    // Takes every rising edge up to and including time t, but stops after one that changes an
    // output. Returns whether it stopped so. The design may use clk_i's rising edge only.
    template <typename OnLevel>
    bool run_until(uint64_t t, OnLevel on_level) {
        const uint64_t last = (Ticks::Wide{t + 1} * hz_ - 1) / Ticks::kPsPerSecond;
        Vtop___024root& ports = *top.rootp;
#define X(name, bits) const auto name = ports.name;
        OUTPUTS(X)
#undef X
        for (uint64_t n = cycle + 1; n <= last; ++n) {
            if (kOnlyRises && ports.clk_i) {
                fall_and_rise(top, ports);
            } else {
                ports.clk_i = 0;
                top.eval_step();
                on_level(n, false);
                ports.clk_i = 1;
                top.eval_step();
                on_level(n, true);
            }
#define X(name, bits) | differs(name, ports.name)
            if (0 OUTPUTS(X)) {
#undef X
                cycle = n;
                now = edge(n);
                return true;
            }
        }
#if VM_TRACE
        // The inputs that change at t would otherwise hide this fall from the waveform.
        if ((edge(last) + edge(last + 1)) / 2 <= t) {
            ports.clk_i = 0;
            top.eval_step();
            on_level(last + 1, false);
        }
#endif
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
#define X(name, bits) | differs(name, ports.name)
        const auto must_stop = [&] { return context.gotFinish() OUTPUTS(X); };
#undef X
        for (;;) {
            if (kOnlyRises && ports.clk_i && run_whole_cycles_until(t, must_stop)) return true;
            now = top.eventsPending() ? std::min(edges_.at, top.nextTimeSlot()) : edges_.at;
            if (now > t) return now = t, false;
            context.time(now);
            if (now == edges_.at) toggle();
            eval_logic(top, ports);
            on_event();
            if (must_stop()) return true;
        }
    }

    // Moves to the next edge of the clock, or to t if that is sooner. Returns whether it is an edge.
    bool step_toward(uint64_t t) {
        now = std::min(edges_.at, t);
        return now == edges_.at;
    }

    // Gives clk_i its level after that edge, and evaluates nothing.
    void toggle() {
        top.rootp->clk_i = rises_next_;
        cycle += rises_next_;
        rises_next_ = !rises_next_;
        edges_.advance();
    }

    Vtop top;
    uint64_t now = 0;
    uint64_t cycle = 0;

  private:
    // From one rising edge to another. Returns whether `must_stop` ended it.
    template <typename MustStop>
    bool run_whole_cycles_until(uint64_t t, MustStop must_stop) {
        Vtop___024root& root = *top.rootp;
        VerilatedContext& context = *top.contextp();
        uint64_t n = cycle;
        bool stopped = false;
        for (Ticks rises(hz_, n + 1); rises.at <= t && !stopped; rises.advance(), ++n) {
            context.time(rises.at);
            fall_and_rise(top, root);
            stopped = must_stop();
        }
        cycle = n;
        now = edge(n);
        edges_ = Ticks(2 * hz_, 2 * n + 1);
        return stopped;
    }

    // Without branches: this runs on every cycle, and nearly always finds nothing.
    static uint64_t differs(uint64_t a, uint64_t b) { return a ^ b; }

    template <std::size_t Words>
    static uint64_t differs(const VlWide<Words>& a, const VlWide<Words>& b) {
        uint32_t bits = 0;
        for (std::size_t word = 0; word < Words; ++word) bits |= a[word] ^ b[word];
        return bits;
    }

    const uint64_t hz_;
    Ticks edges_{2 * hz_, 1};
    bool rises_next_ = false;
};

// Short cuts into the scheduler that Verilator generates, whose names change between releases.
// ports.h says which of them this design's C++ has. Without them the public eval_step() does the work.
#pragma once

#include "Vtop.h"
#include "Vtop___024root.h"
#include "ports.h"

// eval_step() spends a third of a small design's time on threads and garbage, which can wait
// for the next timer. Only it marks what a waveform has to dump.
inline void eval_logic(Vtop& top, Vtop___024root& root) {
#if HAS_EVAL && !VM_TRACE
    Vtop___024root___eval(&root);
#else
    top.eval_step();
#endif
}

// Only the logic that inputs feed, which carries the clock into every instance.
inline void eval_input_logic(Vtop___024root& root) {
#if HAS_INPUT_PHASE
    root.__VicoFirstIteration = 1;
    Vtop___024root___eval_phase__ico(&root);
#endif
}

#if defined(CLOCK_LAST_SEEN) && !VM_TRACE
// The build has shown that a falling edge does nothing but arm the detector of the rising one.
constexpr bool kOnlyRises = true;

inline void fall_and_rise(Vtop& top, Vtop___024root& root) {
    root.CLOCK_LAST_SEEN = 0;
#if HAS_TRIGGER_TEST
    // No input has changed since the last evaluation, so one pass of the scheduler is nearly
    // always enough. If that wakes more logic, as a divided clock does, the rest follows.
    if (!Vtop___024root___eval_phase__act(&root)) {
        Vtop___024root___eval_phase__nba(&root);
        if (!Vtop___024root___eval_phase__act(&root) &&
            !Vtop___024root___trigger_anySet__act(root.__VnbaTriggered))
            return;
    }
#endif
    eval_logic(top, root);
}
#else
constexpr bool kOnlyRises = false;
inline void fall_and_rise(Vtop&, Vtop___024root&) {}
#endif

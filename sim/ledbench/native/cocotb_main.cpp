// Runs a design under cocotb. The clock is toggled here, and the VPI scheduler is entered only
// when a port changes or a timer is due, so a quiet 70 ms costs no more than its evaluations.
// With +debug it is entered at every edge of the clock.
#include <string>

#include "core.h"
#include "port_link.h"
#include "verilated_vpi.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif

extern "C" void vlog_startup_routines_bootstrap();

namespace {

// When something is next due that the design itself does not cause.
uint64_t next_deadline() { return std::min<uint64_t>(VerilatedVpi::cbNextDeadline(), port_link->next_write()); }

#if VM_TRACE
// Real timeouts would fill gigabytes with clock edges, so the waveform holds every cycle only for
// a while after a port changes. It holds every change of a port.
class Waves {
  public:
    Waves(Core& core, const std::string& path) : core_(core) {
        core.top.trace(&file_, 99);
        file_.open(path.empty() ? "waves.vcd" : path.c_str());
    }
    void activity() {
        dump(core_.now);
        detail_until_ = core_.cycle + kDetailCycles;
    }
    void clock(uint64_t cycle, bool high) {
        if (cycle > detail_until_) return;
        // A level is written only once it is past, as cocotb may yet change inputs at that time.
        const uint64_t t = high ? core_.edge(cycle) : (core_.edge(cycle - 1) + core_.edge(cycle)) / 2;
        if (t > core_.now && t < next_deadline()) dump(t);
    }
    void event() {
        if (core_.cycle <= detail_until_ && core_.now < next_deadline()) dump(core_.now);
    }

  private:
    static constexpr uint64_t kDetailCycles = 256;
    void dump(uint64_t t) {
        if (t >= next_) file_.dump(t);
        next_ = std::max(next_, t + 1);
    }
    Core& core_;
    VerilatedVcdC file_;
    uint64_t detail_until_ = 0;
    uint64_t next_ = 0;
};
#else
struct Waves {
    Waves(Core&, const std::string&) {}
    void event() {}
    void activity() {}
    void clock(uint64_t, bool) {}
};
#endif

std::string plus_argument(VerilatedContext& context, const char* prefix) {
    const char* value = std::strchr(context.commandArgsPlusMatch(prefix), '=');
    return value ? value + 1 : "";
}

void report_value_changes() {
    while (VerilatedVpi::callValueCbs()) continue;
}

// A test that waits for the edge wakes before the flip-flops change, as on any simulator.
void take_edge(Core& core) {
    core.toggle();
    eval_input_logic(*core.top.rootp);
    report_value_changes();
    core.top.eval_step();
}

// The regions of one time step, in the order of IEEE 1800 section 4.4.
void settle(Vtop& top, uint64_t now) {
    port_link->write_due(now);
    bool writes_offered = false;
    while (VerilatedVpi::evalNeeded() || !writes_offered) {
        VerilatedVpi::doInertialPuts();
        VerilatedVpi::clearEvalNeeded();
        top.eval_step();
        report_value_changes();
        VerilatedVpi::doInertialPuts();
        writes_offered = !VerilatedVpi::evalNeeded() && !VerilatedVpi::callCbs(cbReadWriteSynch);
    }
    top.eval_end_step();
    VerilatedVpi::callCbs(cbReadOnlySynch);
    // The second call is for the tasks that a report wakes.
    if (port_link->report(now)) VerilatedVpi::callCbs(cbReadOnlySynch);
}

}  // namespace

int main(int argc, char** argv) {
    VerilatedContext context;
    context.commandArgs(argc, argv);
    context.fatalOnVpiError(false);
    context.traceEverOn(true);
    context.threads(1);
    const std::string hz = plus_argument(context, "clk_hz=");
    if (hz.empty()) return std::fprintf(stderr, "usage: %s +clk_hz=N\n", argv[0]), 2;
    // 0 leaves the clock to the cocotb test.
    const uint64_t clock_hz = std::stoull(hz);
    const bool every_edge = *context.commandArgsPlusMatch("every_edge");
    const bool debug = *context.commandArgsPlusMatch("debug");
    Core core(&context, clock_hz);
    port_link.emplace(core.top);
    Waves waves(core, plus_argument(context, "file_of_waves="));

    vlog_startup_routines_bootstrap();
    VerilatedVpi::callCbs(cbStartOfSimulation);
    for (;;) {
        settle(core.top, core.now);
        waves.activity();
        const uint64_t deadline = next_deadline();
        if (context.gotFinish() || deadline == UINT64_MAX) break;
        bool at_edge = false;
        if (debug) {
            at_edge = core.step_toward(deadline);
        } else if (every_edge) {
            core.run_every_edge_until(deadline, [&] { waves.event(); });
        } else if (clock_hz) {
            core.run_until(deadline, [&](uint64_t cycle, bool high) { waves.clock(cycle, high); });
        } else {
            core.now = deadline;
        }
        context.time(core.now);
        VerilatedVpi::callCbs(cbNextSimTime);
        // As without +debug, a timer that ends on an edge comes after it.
        if (at_edge) take_edge(core);
        VerilatedVpi::callTimedCbs();
    }
    core.top.final();
    VerilatedVpi::callCbs(cbEndOfSimulation);
#if VM_COVERAGE
    // Two instances that rise must not add up to a bit that rose and fell.
    context.coveragep()->forcePerInstance(true);
    context.coveragep()->write("coverage.dat");
#endif
    return context.errorCount() != 0;
}

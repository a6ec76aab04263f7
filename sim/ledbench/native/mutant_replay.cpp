// Holds mutants to recorded runs, 63 at a time: a net is a word with a bit for each mutant, and bit
// 0 is the core unmutated. A gate is evaluated only when one of its inputs has changed, so a cycle
// in which just a timer counts costs a few dozen gates.
//
//   gates:   as mutation/replay.py writes them
//   traces:  "<ps> <port> <hex>" for inputs and outputs alike, ending with "<ps> ."
//   out:     "<mutant> <trace> <ps> <port>" for each first difference; mutant -1 is the unmutated core
#include <algorithm>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <map>
#include <numeric>
#include <string>
#include <vector>

namespace {

using Lanes = uint64_t;
using Wide = unsigned __int128;
constexpr Lanes kAll = ~Lanes{0};
constexpr size_t kMutantsAtOnce = 63;
constexpr uint64_t kPsPerSecond = 1'000'000'000'000;

// y = (s ? b : a) ^ x. Nets 0 and 1 are the constants, and a latch is a gate that reads its own y.
struct Gate { int y, a, b, s, x; };
struct Flop { int q, d, reset_n, clock; };

struct Netlist {
    explicit Netlist(std::istream&& text) {
        text >> nets;
        std::string kind, name;
        for (size_t count; text >> kind >> name >> count;) {
            std::vector<int> n(count);
            for (int& net : n) text >> net;
            if (kind == "gate") gates.push_back({n[0], n[1], n[2], n[3], n[4]});
            else if (kind == "flop") flops.push_back({n[0], n[1], n[2], n[3]});
            else if (kind == "selects") selects = n;
            else (kind == "input" ? inputs : outputs)[name] = n;
        }
        gate_readers.resize(nets), flop_readers.resize(nets), is_output.resize(nets);
        for (size_t i = 0; i < gates.size(); ++i)
            for (const int net : {gates[i].a, gates[i].b, gates[i].s, gates[i].x})
                if (net != gates[i].y) gate_readers[net].push_back(i);
        for (size_t i = 0; i < flops.size(); ++i)
            for (const int net : {flops[i].d, flops[i].reset_n}) flop_readers[net].push_back(i);
        for (const auto& [name, bits] : outputs)
            for (const int net : bits) is_output[net] = true;
    }

    int nets = 0;
    std::vector<Gate> gates;  // Each comes after those that feed it.
    std::vector<Flop> flops;
    std::vector<int> selects;
    std::map<std::string, std::vector<int>> inputs, outputs;
    std::vector<std::vector<int>> gate_readers, flop_readers;
    std::vector<char> is_output;
};

// Indices that wait for their turn.
class Queue {
  public:
    explicit Queue(size_t size) : words_(size / 64 + 1) {
        for (size_t i = 0; i < size; ++i) add(i);
    }

    void add(size_t i) { words_[i / 64] |= uint64_t{1} << i % 64; }

    // Lowest first. `visit` may add higher ones.
    template <typename Visit>
    void drain(Visit visit) {
        for (size_t w = 0; w < words_.size(); ++w)
            while (const uint64_t word = words_[w]) {
                words_[w] = word & (word - 1);
                visit(w * 64 + __builtin_ctzll(word));
            }
    }

  private:
    std::vector<uint64_t> words_;
};

class Simulator {
  public:
    explicit Simulator(const Netlist& netlist)
        : value(netlist.nets), netlist_(netlist), gates_(netlist.gates.size()), flops_(netlist.flops.size()) {
        value[1] = kAll;
    }

    void set(int net, Lanes lanes) {
        if (!((value[net] ^ lanes) & alive)) return;
        value[net] = lanes;
        for (const int gate : netlist_.gate_readers[net]) gates_.add(gate);
        for (const int flop : netlist_.flop_readers[net]) flops_.add(flop);
        outputs_moved |= netlist_.is_output[net];
    }

    void settle() {
        gates_.drain([&](size_t i) {
            const Gate& g = netlist_.gates[i];
            set(g.y, ((value[g.s] & value[g.b]) | (~value[g.s] & value[g.a])) ^ value[g.x]);
        });
    }

    // A rising edge. Returns false if the next one can change nothing unless an input does.
    bool tick(int clock) {
        due_.clear(), later_.clear();
        flops_.drain([&](size_t i) {
            const Flop& f = netlist_.flops[i];
            if (f.clock != clock) return later_.push_back(i);
            due_.emplace_back(f.q, (value[f.reset_n] & value[f.d]) | (~value[f.reset_n] & value[f.q]));
        });
        for (const size_t i : later_) flops_.add(i);
        for (const auto& [net, lanes] : due_) set(net, lanes);
        settle();
        return !due_.empty();
    }

    std::vector<Lanes> value;
    Lanes alive = kAll;
    bool outputs_moved = false;

  private:
    const Netlist& netlist_;
    Queue gates_, flops_;
    std::vector<std::pair<int, Lanes>> due_;
    std::vector<size_t> later_;
};

Lanes bit_of(const std::string& hex, size_t bit) {
    const char digit = bit / 4 < hex.size() ? hex[hex.size() - 1 - bit / 4] : '0';
    return (digit <= '9' ? digit - '0' : digit - 'a' + 10) >> bit % 4 & 1 ? kAll : 0;
}

// One trace against one batch. Calls `caught(mutant, ps, port)` at each mutant's first difference.
template <typename Caught>
void replay(const Netlist& netlist, uint64_t hz, std::istream&& trace, const std::vector<int>& batch,
            Caught caught) {
    Simulator core(netlist);
    core.alive = kAll >> (kMutantsAtOnce - batch.size());
    for (size_t i = 0; i < batch.size(); ++i) core.set(netlist.selects[batch[i]], Lanes{2} << i);

    std::map<std::string, std::string> expected;
    const auto compare = [&](uint64_t t) {
        for (const auto& [port, hex] : expected) {
            const std::vector<int>& bits = netlist.outputs.at(port);
            Lanes wrong = 0;
            for (size_t i = 0; i < bits.size(); ++i) wrong |= core.value[bits[i]] ^ bit_of(hex, i);
            for (wrong &= core.alive, core.alive &= ~wrong; wrong; wrong &= wrong - 1)
                caught(wrong & 1 ? -1 : batch[__builtin_ctzll(wrong) - 1], t, port);
        }
        core.outputs_moved = false;
    };

    const int clock = netlist.inputs.at("clk_i")[0];
    std::vector<int> risen;
    uint64_t now = 0, cycle = 0, t;
    for (std::string port, hex; core.alive > 1 && port != ".";) {
        if (!(trace >> t >> port)) throw std::runtime_error("a trace is missing or cut short");
        if (t > now) {
            // Like the bench's monitor, this looks only once an instant has settled.
            core.settle();
            for (const int pin : risen) core.tick(pin);
            risen.clear();
            compare(now);
            // Rising edge n is at n / hz, rounded down to a picosecond, as in ledmodels.Clock.
            const uint64_t last = (Wide{t + 1} * hz - 1) / kPsPerSecond;
            while (cycle++ < last && core.alive > 1 && core.tick(clock)) {
                if (!core.outputs_moved) continue;
                if (const uint64_t edge = Wide{cycle} * kPsPerSecond / hz; edge < t) compare(edge);
            }
            cycle = last, now = t;
        }
        trace >> hex;
        if (const auto input = netlist.inputs.find(port); input != netlist.inputs.end()) {
            for (size_t i = 0; i < input->second.size(); ++i) {
                const int net = input->second[i];
                if (!core.value[net] && bit_of(hex, i)) risen.push_back(net);
                core.set(net, bit_of(hex, i));
            }
        } else {
            expected[port] = hex;
        }
    }
}

}  // namespace

int main(int argc, char** argv) {
    if (argc < 3) return std::cerr << "usage: " << argv[0] << " CLK_HZ GATES TRACE...\n", 2;
    const Netlist netlist{std::ifstream(argv[2])};
    std::vector<int> alive(netlist.selects.size());
    std::iota(alive.begin(), alive.end(), 0);
    for (int trace = 0; trace < argc - 3; ++trace) {
        const std::vector<int> entered = alive;
        for (size_t first = 0; first < entered.size(); first += kMutantsAtOnce) {
            const size_t end = std::min(first + kMutantsAtOnce, entered.size());
            const std::vector<int> batch(entered.begin() + first, entered.begin() + end);
            replay(netlist, std::stoull(argv[1]), std::ifstream(argv[3 + trace]), batch,
                   [&](int mutant, uint64_t t, const std::string& port) {
                       std::cout << mutant << ' ' << trace << ' ' << t << ' ' << port << '\n';
                       alive.erase(std::remove(alive.begin(), alive.end(), mutant), alive.end());
                   });
        }
    }
    return 0;
}

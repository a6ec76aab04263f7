// Visits every state that a small circuit can reach, under every input, and says if its output is
// ever 1. Reads ASCII AIGER with one output and latches that start at 0. Prints "SAT" (it is),
// "UNSAT" (never) or "UNK" (too large).
#include <cstdint>
#include <fstream>
#include <iostream>
#include <string>
#include <unordered_set>
#include <vector>

namespace {

// A word holds a net's value under all 64 values of up to six inputs.
constexpr uint64_t kInputs[] = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
                                0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000};
constexpr size_t kMostStates = 4'000'000;

struct And { int y, a, b; };
struct Latch { int q, d; };

const char* walk(std::istream&& aiger) {
    std::string magic;
    size_t nets, input_count, latch_count, output_count, and_count;
    aiger >> magic >> nets >> input_count >> latch_count >> output_count >> and_count;
    if (!aiger || output_count != 1 || input_count > std::size(kInputs) || latch_count > 64) return "UNK";

    std::vector<uint64_t> value(nets + 1);
    std::vector<Latch> latches(latch_count);
    std::vector<And> ands(and_count);
    int literal, output;
    for (size_t i = 0; i < input_count && aiger >> literal; ++i) value[literal / 2] = kInputs[i];
    for (Latch& latch : latches) aiger >> latch.q >> latch.d;
    aiger >> output;
    for (And& gate : ands) aiger >> gate.y >> gate.a >> gate.b;
    if (!aiger) return "UNK";
    const auto read = [&](int literal) { return value[literal / 2] ^ -uint64_t(literal & 1); };

    std::unordered_set<uint64_t> met{0};
    for (std::vector<uint64_t> open{0}; !open.empty();) {
        const uint64_t state = open.back();
        open.pop_back();
        for (size_t i = 0; i < latch_count; ++i) value[latches[i].q / 2] = -(state >> i & 1);
        for (const And& gate : ands) value[gate.y / 2] = read(gate.a) & read(gate.b);
        if (read(output)) return "SAT";
        for (int inputs = 0; inputs < 1 << input_count; ++inputs) {
            uint64_t next = 0;
            for (size_t i = 0; i < latch_count; ++i) next |= (read(latches[i].d) >> inputs & 1) << i;
            if (met.insert(next).second) open.push_back(next);
        }
        if (met.size() > kMostStates) return "UNK";
    }
    return "UNSAT";
}

}  // namespace

int main(int argc, char** argv) {
    if (argc != 2) return std::cerr << "usage: " << argv[0] << " FILE.aag\n", 2;
    std::cout << walk(std::ifstream(argv[1])) << '\n';
    return 0;
}

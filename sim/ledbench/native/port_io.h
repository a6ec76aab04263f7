// A design's ports by name, with values as hexadecimal text of any width.
#pragma once

#include <string>
#include <vector>

#include "core.h"

struct Port {
    const char* name;
    // Verilator keeps a port in little-endian words, with the unused bits zero.
    uint8_t* bytes;
    int bits;
    std::string reported;

    int digits() const { return (bits + 3) / 4; }

    std::string raw() const { return {bytes, bytes + (bits + 7) / 8}; }

    std::string hex() const {
        std::string text;
        for (int i = digits() - 1; i >= 0; --i) text += "0123456789abcdef"[bytes[i / 2] >> i % 2 * 4 & 15];
        return text;
    }

    // Digits beyond the port's width are dropped, so two's complement of any width will do.
    void set_hex(const std::string& text) {
        std::memset(bytes, 0, (bits + 7) / 8);
        for (int i = 0; i < digits() && i < static_cast<int>(text.size()); ++i) {
            const char digit = text[text.size() - 1 - i];
            bytes[i / 2] |= (digit <= '9' ? digit - '0' : digit - 'a' + 10) << i % 2 * 4;
        }
        if (bits % 8) bytes[bits / 8] &= (1 << bits % 8) - 1;
    }
};

class Ports {
  public:
    explicit Ports(Core& core) : top_(core.top) {
#define X(name, bits) {#name, reinterpret_cast<uint8_t*>(&top_.name), bits},
        inputs_ = {INPUTS(X)};
        outputs_ = {OUTPUTS(X)};
#undef X
    }

    // Leaves the design in reset. Verilator can miss an asynchronous reset that starts low.
    void power_on() {
        for (const int level : {1, 0}) {
            top_.rst_ni = level;
            top_.eval_step();
        }
    }

    Port* input(const std::string& name) {
        for (Port& port : inputs_)
            if (name == port.name) return &port;
        return nullptr;
    }

    // Each output that differs from when it was last reported; the first time, all of them.
    template <typename Report>
    void for_each_change(Report report) {
        for (Port& port : outputs_) {
            if (!port.reported.empty() && !std::memcmp(port.reported.data(), port.bytes, port.reported.size()))
                continue;
            port.reported = port.raw();
            report(port);
        }
    }

  private:
    Vtop& top_;
    std::vector<Port> inputs_, outputs_;
};

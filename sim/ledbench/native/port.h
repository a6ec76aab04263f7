// A port of the design, where Verilator keeps it.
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

    int size() const { return (bits + 7) / 8; }

    std::string raw() const { return {bytes, bytes + size()}; }

    // Whether it differs from when this was last asked. The first time, it does.
    bool has_news() {
        if (!reported.empty() && !std::memcmp(reported.data(), bytes, size())) return false;
        reported.assign(bytes, bytes + size());
        return true;
    }

    std::string hex() const {
        std::string text;
        for (int i = digits() - 1; i >= 0; --i) text += "0123456789abcdef"[bytes[i / 2] >> i % 2 * 4 & 15];
        return text;
    }

    // Digits beyond the port's width are dropped, so two's complement of any width will do.
    void set_hex(const std::string& text) {
        std::memset(bytes, 0, size());
        for (int i = 0; i < digits() && i < static_cast<int>(text.size()); ++i) {
            const char digit = text[text.size() - 1 - i];
            bytes[i / 2] |= (digit <= '9' ? digit - '0' : digit - 'a' + 10) << i % 2 * 4;
        }
        if (bits % 8) bytes[bits / 8] &= (1 << bits % 8) - 1;
    }
};

#define X(name, bits) {#name, reinterpret_cast<uint8_t*>(&top.name), bits},
inline std::vector<Port> inputs_of(Vtop& top) { return {INPUTS(X)}; }
inline std::vector<Port> outputs_of(Vtop& top) { return {OUTPUTS(X)}; }
#undef X

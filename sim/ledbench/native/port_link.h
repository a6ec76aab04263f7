// A short way between the bench and the top's ports. Through the VPI each change costs several trips
// into Python. Here a whole wave is handed over in one call, and one call back reports an instant.
// ledtb/port_link.py is the other end.
#pragma once

#include <deque>
#include <optional>

#include "port.h"

class PortLink {
  public:
    // `changed` has a byte for each port that did: its number, counted from 1.
    using Listener = void (*)(uint64_t t, const char* changed);

    explicit PortLink(Vtop& top) {
        for (const Port& port : inputs_of(top)) add(port);
        inputs_ = ports_.size();
        for (const Port& port : outputs_of(top)) add(port);
    }

    // A line for each port, in the order of their numbers: name, bits and address.
    const char* listing() const { return listing_.c_str(); }

    // The first report names every port.
    void listen(Listener listener) {
        listener_ = listener;
        for (Port& port : ports_) port.reported.clear();
    }

    // Returns whether there was anything to report, and anyone to hear it.
    bool report(uint64_t now) {
        if (!listener_) return false;
        changed_.clear();
        for (size_t n = 0; n < ports_.size(); ++n)
            if (ports_[n].has_news()) changed_ += static_cast<char>(n + 1);
        if (changed_.empty()) return false;
        listener_(now, changed_.c_str());
        return true;
    }

    // Takes all of these writes, or none: each has to be to an input, fit it, and be in time order.
    bool play(uint64_t now, size_t count, const uint64_t* delays, const uint8_t* numbers, const int64_t* values) {
        for (size_t n = 0; n < count; ++n) {
            const bool in_order = delays[n] >= (n ? delays[n - 1] : 1);
            if (!in_order || numbers[n] > inputs_ || !fits(values[n], ports_[numbers[n] - 1].bits)) return false;
        }
        for (size_t n = 0; n < count; ++n)
            writes_.push_back({now + delays[n], &ports_[numbers[n] - 1], static_cast<uint64_t>(values[n])});
        return true;
    }

    // Drops the writes that are not yet due.
    void stop(uint64_t now) {
        while (!writes_.empty() && writes_.back().t > now) writes_.pop_back();
    }

    uint64_t next_write() const { return writes_.empty() ? UINT64_MAX : writes_.front().t; }

    void write_due(uint64_t now) {
        for (; next_write() <= now; writes_.pop_front()) {
            const Write& write = writes_.front();
            const uint64_t value = write.value & ((uint64_t{1} << write.port->bits) - 1);
            std::memcpy(write.port->bytes, &value, write.port->size());
        }
    }

  private:
    struct Write {
        uint64_t t;
        Port* port;
        uint64_t value;
    };

    // As cocotb has it: a bus takes a signed value or an unsigned one.
    static bool fits(int64_t value, int bits) {
        return bits < 64 && (value >> bits == 0 || (bits > 1 && value >> (bits - 1) == -1));
    }

    // The clock is left out, as its changes wake nobody. So is any port beyond the last number.
    void add(const Port& port) {
        if (!std::strcmp(port.name, "clk_i") || ports_.size() == UINT8_MAX) return;
        ports_.push_back(port);
        listing_ += std::string(port.name) + ' ' + std::to_string(port.bits) + ' ' +
                    std::to_string(reinterpret_cast<uintptr_t>(port.bytes)) + '\n';
    }

    std::vector<Port> ports_;
    size_t inputs_ = 0;
    std::string listing_, changed_;
    Listener listener_ = nullptr;
    std::deque<Write> writes_;
};

inline std::optional<PortLink> port_link;

extern "C" {
const char* port_link_listing() { return port_link->listing(); }
void port_link_listen(PortLink::Listener listener) { port_link->listen(listener); }
bool port_link_play(uint64_t now, size_t count, const uint64_t* delays, const uint8_t* numbers, const int64_t* values) {
    return port_link->play(now, count, delays, numbers, values);
}
void port_link_stop(uint64_t now) { port_link->stop(now); }
}

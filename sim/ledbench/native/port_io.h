// A design's ports by name, with values as hexadecimal text of any width.
#pragma once

#include <string>
#include <vector>

#include "port.h"

class Ports {
  public:
    explicit Ports(Core& core) : top_(core.top), inputs_(inputs_of(top_)), outputs_(outputs_of(top_)) {}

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
        for (Port& port : outputs_)
            if (port.has_news()) report(port);
    }

  private:
    Vtop& top_;
    std::vector<Port> inputs_, outputs_;
};

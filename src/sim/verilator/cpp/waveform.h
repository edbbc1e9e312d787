// A VCD file that starts at a chosen time, and ends when it is full.
#pragma once

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <stdexcept>

#include "design.h"
#include "model.h"
#include "verilated_vcd_c.h"

namespace dotbench {

class Waveform {
public:
    Waveform(Model& model, const char* path, uint64_t from_ps, uint64_t max_bytes)
        : vcd_(&file_), from_ps_(from_ps), max_bytes_(max_bytes) {
        model.trace(vcd_);
        vcd_.open(path);
        if (!vcd_.isOpen()) throw std::runtime_error(std::strerror(errno));
    }

    // Records the present values, which hold from `now` until `until`.
    void dump(uint64_t now, uint64_t until) {
        if (until <= from_ps_ || full_at_ != kNever) return;
        const uint64_t time = std::max(now, from_ps_);
        vcd_.dump(time);
        if (file_.bytes > max_bytes_) full_at_ = time;
    }

    void close(uint64_t now) {
        dump(now, now + 1);
        // Viewers draw nothing at the last instant, so one more follows it.
        dump(now + 1, now + 2);
        vcd_.close();
    }

    uint64_t full_at() const { return full_at_; }

private:
    struct CountingFile final : VerilatedVcdFile {
        uint64_t bytes = 0;

        ssize_t write(const char* data, ssize_t length) override {
            bytes += length;
            return VerilatedVcdFile::write(data, length);
        }
    };

    CountingFile file_;
    VerilatedVcdC vcd_;
    uint64_t from_ps_;
    uint64_t max_bytes_;
    uint64_t full_at_ = kNever;
};

}  // namespace dotbench

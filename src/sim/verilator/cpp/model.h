// What the shim needs of one Verilated model. The shim is compiled once against this interface,
// so that a design's own build has only model.cpp to compile.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include "clock.h"

class VerilatedContext;
class VerilatedVcdC;
struct DotbenchConsole;

namespace dotbench {

// Where a signal's value is kept; see word.h. A width of 0 means "not found".
struct Storage {
    void* address;
    uint32_t width;
};

struct Port {
    // A `Floating` port has the Z bits of the output of the same name.
    enum class Kind { Input, Output, Floating };

    const char* name;
    Kind kind;
    Storage storage;
};

struct Evaluation {
    // When a delay next ends, or kNever.
    uint64_t next_delay_end;
    // If this is false, every output is as the evaluation before left it, or 0 if there was none.
    bool outputs_may_differ;
};

// The edges of one clock, in a time in which no other input changes.
struct ClockRun {
    Clock& clock;
    uint8_t& input;
    // There is at least one edge up to this time.
    uint64_t end_ps;
    // Each edge takes one from this, and the run ends at 0.
    unsigned& steps_left;
    const DotbenchConsole& console;
};

class Model {
public:
    virtual ~Model() = default;
    virtual std::span<const Port> ports() const = 0;
    // A signal below the top module. From then on it counts as an output.
    virtual Storage add_internal(const char* path) = 0;
    // The paths that add_internal() knows, one a line.
    virtual std::string internal_paths() const = 0;
    virtual Evaluation evaluate() = 0;
    // Takes each edge and evaluates the design after it, and returns the last evaluation. It ends
    // early if an output may differ, a delay has begun, or the design has asked to stop.
    virtual Evaluation evaluate_at_edges(const ClockRun& run) = 0;
    virtual void trace(VerilatedVcdC& vcd) = 0;
    virtual void finish() = 0;
    virtual void write_coverage(const char* path) = 0;
};

std::unique_ptr<Model> make_model(VerilatedContext& context);

}  // namespace dotbench

// What the shim needs of one Verilated model. The shim is compiled once against this interface,
// so that a design's own build has only model.cpp to compile.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>

class VerilatedContext;
class VerilatedVcdC;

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

class Model {
public:
    virtual ~Model() = default;
    virtual std::span<const Port> ports() const = 0;
    // A signal below the top module. From then on it counts as an output.
    virtual Storage add_internal(const char* path) = 0;
    // The paths that add_internal() knows, one a line.
    virtual std::string internal_paths() const = 0;
    virtual Evaluation evaluate() = 0;
    virtual void trace(VerilatedVcdC& vcd) = 0;
    virtual void finish() = 0;
    virtual void write_coverage(const char* path) = 0;
};

std::unique_ptr<Model> make_model(VerilatedContext& context);

}  // namespace dotbench

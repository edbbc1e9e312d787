// The Model interface on one Verilated model, Vtop. It uses only what Verilator's manual
// documents: the model's ports, eval(), eventsPending(), nextTimeSlot(), trace() and final().
//
// The generated file that includes this one defines:
//
//   DOTBENCH_INPUTS(X), DOTBENCH_OUTPUTS(X)  X(name, member of Vtop, width) for each port
//   DOTBENCH_FLOATING(X)  the same for each output that can float; the member has its Z bits
//   DOTBENCH_SCOPE        the path of the design's top module

#include "model.h"

#include <type_traits>

#include "design.h"
#include "internals.h"
#ifdef DOTBENCH_COVERAGE
#include "verilated_cov.h"
#endif

namespace dotbench {
namespace {

// On older versions, a model without delays lacks these two methods.
template <class Top>
uint64_t next_delay_end(Top& top) {
    if constexpr (requires { top.eventsPending(); }) {
        if (top.eventsPending()) return top.nextTimeSlot();
    }
    return kNever;
}

template <class Value>
bool differ(const Value& one, const Value& other) {
    if constexpr (std::is_integral_v<Value>) {
        return one != other;
    } else {
        // A port of more than 64 bits. A call of memcmp would take longer than this loop.
        uint32_t differences = 0;
        for (size_t at = 0; at < sizeof(Value) / 4; ++at) differences |= one[at] ^ other[at];
        return differences != 0;
    }
}

class TopModel final : public Model {
public:
    explicit TopModel(VerilatedContext& context) : top_(&context, "") {}

    std::span<const Port> ports() const override { return {ports_, kPortCount}; }

    Storage add_internal(const char* path) override { return internals_.add(path); }

    std::string internal_paths() const override { return internals_.paths(); }

    [[gnu::always_inline]] Evaluation evaluate() override {
        top_.eval();
        bool differs = internals_.refresh();
#define COMPARE(name, member, width) differs |= differ(last_##member, top_.member);
        DOTBENCH_OUTPUTS(COMPARE)
        DOTBENCH_FLOATING(COMPARE)
        if (differs) {
#define KEEP(name, member, width) last_##member = top_.member;
            DOTBENCH_OUTPUTS(KEEP)
            DOTBENCH_FLOATING(KEEP)
        }
        return {next_delay_end(top_), differs};
    }

    // This loop is here and not in the shim, because in a small design even the call of
    // evaluate() counts.
    Evaluation evaluate_at_edges(const ClockRun& run) override {
        VerilatedContext& context = *top_.contextp();
        for (;;) {
            context.time(run.clock.next_edge());
            run.input = run.clock.toggle();
            const Evaluation evaluation = evaluate();
            const bool is_quiet = !evaluation.outputs_may_differ &&
                                  evaluation.next_delay_end == kNever &&
                                  run.console.stop_reason.empty();
            if (--run.steps_left == 0 || !is_quiet || run.clock.next_edge() > run.end_ps)
                return evaluation;
        }
    }

    void trace(VerilatedVcdC& vcd) override {
        constexpr int kLevels = 99;
        top_.trace(&vcd, kLevels);
    }

    void finish() override { top_.final(); }

    void write_coverage([[maybe_unused]] const char* path) override {
#ifdef DOTBENCH_COVERAGE
        top_.contextp()->coveragep()->forcePerInstance(true);
        top_.contextp()->coveragep()->write(path);
#endif
    }

private:
    Vtop top_;
    Internals internals_;

    // clang-format off
#define COUNT(name, member, width) + 1
    static constexpr size_t kPortCount =
        0 DOTBENCH_INPUTS(COUNT) DOTBENCH_OUTPUTS(COUNT) DOTBENCH_FLOATING(COUNT);

    // One entry is spare, because a design may have no ports and an array may not be empty.
#define INPUT(name, member, width) {name, Port::Kind::Input, {&top_.member, width}},
#define OUTPUT(name, member, width) {name, Port::Kind::Output, {&top_.member, width}},
#define FLOATING(name, member, width) {name, Port::Kind::Floating, {&top_.member, width}},
    const Port ports_[kPortCount + 1] = {
        DOTBENCH_INPUTS(INPUT) DOTBENCH_OUTPUTS(OUTPUT) DOTBENCH_FLOATING(FLOATING)};

    // Each output's value after the last evaluation.
#define COPY(name, member, width) std::remove_reference_t<decltype(Vtop::member)> last_##member{};
    DOTBENCH_OUTPUTS(COPY)
    DOTBENCH_FLOATING(COPY)
    // clang-format on
};

}  // namespace

std::unique_ptr<Model> make_model(VerilatedContext& context) {
#ifdef DOTBENCH_COVERAGE
    // A line that only a random starting value reaches must not count as covered.
    context.randReset(0);
#endif
    return std::make_unique<TopModel>(context);
}

}  // namespace dotbench

// The limit: replays the file of `dotbench pins` into the clone, and checks nothing.
// Prints each case's LOAD windows and last RAM, and then the seconds that the loop took.

#include <chrono>
#include <cstdio>
#include <fstream>
#include <vector>

#include "Vdotbench_clone.h"

namespace {

constexpr uint64_t kHz = 12'000'000;
constexpr uint64_t kHalfSecondPs = 500'000'000'000;

struct Result {
    uint32_t windows;
    std::vector<uint32_t> ram;
};

void drive(Vdotbench_clone& top, uint32_t levels) {
    top.rst_ni = levels & 1;
    top.load_ni = levels >> 1 & 1;
    top.data_i = levels >> 2 & 1;
    top.sdclk_i = levels >> 3 & 1;
    top.clksel_i = levels >> 4 & 1;
    top.clkio_i = levels >> 5 & 1;
}

Result run_case(Vdotbench_clone& top, uint64_t edge, const uint32_t* event, const uint32_t* end) {
    uint64_t now = 0, rest = 0;
    uint32_t windows = 0;
    top.clk_i = 0;
    drive(top, *event++);
    top.eval();
    for (; event != end; ++event) {
        for (now += *event >> 6; edge <= now;) {
            top.clk_i = !top.clk_i;
            top.eval();
            rest += kHalfSecondPs % kHz;
            const bool carry = rest >= kHz;
            rest -= carry ? kHz : 0;
            edge += kHalfSecondPs / kHz + carry;
        }
        windows += *event >> 1 & ~top.load_ni & 1;
        drive(top, *event);
        top.eval();
    }
    return {windows, {top.ram_o.data(), top.ram_o.data() + sizeof top.ram_o / 4}};
}

}  // namespace

int main(int, char** arguments) {
    std::ifstream file(arguments[1], std::ios::binary | std::ios::ate);
    std::vector<uint32_t> words(file.tellg() / 4);
    file.seekg(0).read(reinterpret_cast<char*>(words.data()), words.size() * 4);

    VerilatedContext context;
    context.threads(1);
    Vdotbench_clone top(&context);
    std::vector<Result> results;
    const auto start = std::chrono::steady_clock::now();
    for (const uint32_t* at = words.data(); at != words.data() + words.size(); at += 2 + at[0]) {
        results.push_back(run_case(top, at[1], at + 2, at + 2 + at[0]));
    }
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;

    for (const Result& result : results) {
        std::printf("%u ", result.windows);
        for (auto word = result.ram.rbegin(); word != result.ram.rend(); ++word)
            std::printf("%08x", *word);
        std::printf("\n");
    }
    std::printf("%f\n", seconds.count());
}

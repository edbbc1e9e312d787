// Comes first in everything that is compiled into a design's library, Verilator's runtime too.
// It keeps a design from printing to standard output, and from ending the process.
#pragma once

#define VL_USER_FINISH
#define VL_USER_STOP
#define VL_USER_FATAL
#define VL_USER_WARN
#define VL_PRINTF dotbench_printf
#define VL_TIME_CONTEXT
// VPI can read a signal of this many 32-bit words.
#define VL_VALUE_STRING_MAX_WORDS 2048

int dotbench_printf(const char* format, ...);

#include <stdexcept>

#include "verilated.h"
#include "verilated_vcd_c.h"

// What the running design has printed, and whether it has asked to stop.
struct DotbenchConsole {
    std::string output;
    std::string stop_reason;
    unsigned prints_after_stop = 0;
    bool ignore_case_violations = false;
    // The stops, less the messages that show one to be ignored. The two come in either order.
    int real_stops = 0;

    // A stop is thrown only after the evaluation, because an exception inside a process with
    // delays (a coroutine) would abort.
    void throw_if_stopped() {
        if (stop_reason.empty()) return;
        if (real_stops != 0) throw std::runtime_error(stop_reason);
        stop_reason.clear();
        prints_after_stop = 0;
    }
};

void dotbench_enter(VerilatedContext* context, DotbenchConsole* console);

// Verilator's calls for printing and stopping, turned into data. See hooks.h.

#include <cstdarg>
#include <cstdio>
#include <cstring>
#include <stdexcept>

namespace {

constexpr size_t kKeptOutput = 8192;
constexpr unsigned kPrintsAfterStop = 3;
DotbenchConsole* console;

std::string located(const char* file, int line, const std::string& what) {
    return file && *file ? what + " at " + file + ":" + std::to_string(line) : what;
}

void stop(const std::string& why) {
    if (console->stop_reason.empty()) console->stop_reason = why;
    ++console->real_stops;
}

// Verilator's own words for the checks that it makes of `unique`, `priority` and their pragmas.
bool is_case_check(const char* text) {
    const auto has = [&](const char* words) { return std::strstr(text, words) != nullptr; };
    return has("Assertion failed") && (has("case, but ") || has("'unique if' statement violated"));
}

}  // namespace

// Verilator keeps its current context per thread, so every entry into a design sets it.
void dotbench_enter(VerilatedContext* context, DotbenchConsole* to) {
    Verilated::threadContextp(context);
    console = to;
}

int dotbench_printf(const char* format, ...) {
    char text[kKeptOutput];
    va_list arguments;
    va_start(arguments, format);
    const int length = std::vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (console->ignore_case_violations && is_case_check(text)) {
        --console->real_stops;
        return length;
    }
    // Much output after a stop would bury the message that explains it. But Verilator 5.006 may
    // put that message itself after the stop.
    if (!console->stop_reason.empty() && ++console->prints_after_stop > kPrintsAfterStop)
        return length;
    std::string& output = console->output;
    output += text;
    if (output.size() > 2 * kKeptOutput) output.replace(0, output.size() - kKeptOutput, "[...] ");
    return length;
}

void vl_finish(const char* file, int line, const char*) {
    stop(located(file, line, "called $finish"));
}

void vl_stop(const char* file, int line, const char*) {
    stop(located(file, line, "called $error, $fatal or $stop, or failed an assertion,"));
}

// Verilator only warns of a missing $readmem file, and would go on with a random memory.
void vl_warn(const char* file, int line, const char*, const char* message) {
    if (std::strstr(message, "file not found"))
        stop(std::string("could not read ") + file + ": " + message);
    dotbench_printf("%s\n", located(file, line, message).c_str());
}

// This one must not return: its callers go on looping, or use what they did not get.
void vl_fatal(const char* file, int line, const char*, const char* message) {
    const bool loop = std::strstr(message, "converge");
    throw std::runtime_error(
        located(file, line, loop ? "did not settle (a combinational loop)" : message));
}

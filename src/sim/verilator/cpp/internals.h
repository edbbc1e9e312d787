// Signals inside the design, read through VPI. Only a build with DOTBENCH_INTERNALS has any.
#pragma once

#include <cstdint>
#include <list>
#include <string>
#include <vector>

#include "model.h"
#ifdef DOTBENCH_INTERNALS
#include "verilated_vpi.h"
#endif

namespace dotbench {

class Internals {
public:
#ifdef DOTBENCH_INTERNALS
    ~Internals() {
        for (const Copy& copy : copies_) vpi_release_handle(copy.handle);
    }

    // Starts to keep a copy of the signal at `path` below the top module, if it is a bit vector.
    Storage add(const std::string& path) {
        const vpiHandle handle = by_name(DOTBENCH_SCOPE "." + path);
        if (!handle || !is_bit_vector(handle)) return {};
        const uint32_t width = vpi_get(vpiSize, handle);
        const size_t whole_words = (width + 63) / 64;
        copies_.push_back(Copy{handle, width, std::vector<uint32_t>(2 * whole_words)});
        refresh();
        return {copies_.back().value.data(), width};
    }

    // Brings the copies up to date, and says whether there are any.
    bool refresh() {
        for (Copy& copy : copies_) {
            s_vpi_value read{.format = vpiVectorVal};
            vpi_get_value(copy.handle, &read);
            for (uint32_t low = 0; low < copy.width; low += 32) {
                copy.value[low / 32] = read.value.vector[low / 32].aval;
            }
        }
        return !copies_.empty();
    }

    // The paths of the signals in the top module and in its instances, one a line.
    std::string paths() const { return paths_in(by_name(DOTBENCH_SCOPE), ""); }

private:
    // A copy of a signal's value, laid out like a port of more than 64 bits.
    struct Copy {
        vpiHandle handle;
        uint32_t width;
        std::vector<uint32_t> value;
    };

    static vpiHandle by_name(std::string name) { return vpi_handle_by_name(name.data(), nullptr); }

    static bool is_bit_vector(vpiHandle handle) {
        const int type = vpi_get(vpiType, handle);
        const bool is_container = type == vpiModule || type == vpiMemory || type == vpiRegArray;
        if (is_container || vpi_get(vpiSize, handle) <= 0) return false;
        s_vpi_value read{.format = vpiVectorVal};
        vpi_get_value(handle, &read);
        return !vpi_chk_error(nullptr);
    }

    static std::string paths_in(vpiHandle scope, const std::string& prefix) {
        std::string paths;
        for (const int type : {vpiReg, vpiModule}) {
            const vpiHandle children = scope ? vpi_iterate(type, scope) : nullptr;
            while (const vpiHandle child = children ? vpi_scan(children) : nullptr) {
                const std::string path = prefix + vpi_get_str(vpiName, child);
                if (type == vpiModule) {
                    paths += paths_in(child, path + ".");
                } else if (is_bit_vector(child)) {
                    paths += path + "\n";
                }
                vpi_release_handle(child);
            }
        }
        return paths;
    }

    std::list<Copy> copies_;
#else
    Storage add(const char*) { return {}; }
    bool refresh() { return false; }
    std::string paths() const { return ""; }
#endif
};

}  // namespace dotbench

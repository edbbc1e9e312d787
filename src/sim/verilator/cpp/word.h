// Up to 64 bits of a signal.
#pragma once

#include <cstdint>
#include <cstring>

namespace dotbench {

// Verilator keeps a port in an integer of 1, 2, 4 or 8 bytes, and one of more than 64 bits in an
// array of 32-bit integers, least significant first.
struct Word {
    void* storage;
    uint64_t mask;
    uint8_t bytes;
    bool is_input;
    // Whether a change is logged, and whether it also ends the run.
    bool log = false;
    bool stop = false;
    // The value that was logged last.
    uint64_t logged = 0;

    uint64_t get() const {
        if (bytes == 1) return load<uint8_t>();
        if (bytes == 2) return load<uint16_t>();
        if (bytes == 4) return load<uint32_t>();
        return load<uint64_t>();
    }

    void set(uint64_t value) const {
        if (bytes == 1) return store<uint8_t>(value);
        if (bytes == 2) return store<uint16_t>(value);
        if (bytes == 4) return store<uint32_t>(value);
        return store<uint64_t>(value);
    }

    template <class T>
    T load() const {
        T value;
        std::memcpy(&value, storage, sizeof value);
        return value;
    }

    template <class T>
    void store(T value) const {
        std::memcpy(storage, &value, sizeof value);
    }
};

}  // namespace dotbench

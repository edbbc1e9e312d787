// This file goes first in the file list, so that later files with no time unit of their own count
// in nanoseconds. The simulators' defaults, 1 s in Icarus and 1 ps in Verilator, would hide timing
// violations or invent them.
`timescale 1ns / 1ps

// Package highs solves linear, mixed-integer and convex quadratic programmes
// with HiGHS (Huangfu and Hall, 2018).
//
// HiGHS is embedded as WebAssembly and run by wazero, so no platform needs a
// C++ toolchain. Go cannot pre-empt compiled WebAssembly, and a long stretch of
// it would stall the garbage collector and with it the window. Each [Solver]
// is therefore a child process of the running binary, which also contains
// crashes. The child enters through this package's init function, so any
// program or test that links the package can be one. It ends when its standard
// input closes, and so with its parent.
package highs

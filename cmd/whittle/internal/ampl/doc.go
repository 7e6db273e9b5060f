// Package ampl speaks AMPL's protocol for solvers, which Pyomo and JuMP speak too:
// options as KEY=VALUE words, and the answer in a .sol file.
//
// Package miplib reads the model's .nl file. docs/ampl.md lists the options and the result codes.
package ampl

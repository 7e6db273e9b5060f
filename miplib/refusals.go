package miplib

import (
	"errors"
	"fmt"
)

// What other programs write and Whittle does not solve or read. Each error names it and says what to do.
var (
	errSeveralObjectives = errors.New("several objectives are not supported; " +
		"write one weighted sum, or solve for each in turn with a row that holds the earlier ones")
	errGeneralConstraints = errors.New("general constraints (Gurobi's MAX, MIN, ABS, AND, OR, PWL and functions) are not supported; " +
		"state them with rows, indicators or an SOS2")
	errPiecewiseObjective = errors.New("piecewise-linear objectives are not supported; state each function with an SOS2")
	errSemiIntegerSection = errors.New("semi-integer sections are not supported; list such a column under both Generals and Semi-continuous")
	errQuadratic          = errors.New("products and quadratic terms are not supported; write a linear term as 2 x, and linearise the others")
	errLPSolve            = errors.New("this is lp_solve's own LP format, which is not read; convert it with lp_solve -parse FILE -wfmps FILE.mps")
	errSetMarkers         = errors.New("sets by markers in COLUMNS ('SOSORG') are not supported; list their members in an SOS section")
	errSetAsRow           = errors.New("a set written as a row, as Xpress does with S1 and S2, is not supported; list its members in an SOS section")
)

// refusedSection returns why the MPS section with this lower-case header is not read, or nil if it is no such section.
func refusedSection(word []byte) error {
	switch string(word) {
	case "quadobj", "qmatrix", "qcmatrix", "qsection", "csection":
		return errors.New("quadratic terms and cones must be linearised or left out")
	case "gencons", "pwlnam", "pwlcon":
		return errGeneralConstraints
	case "pwlobj":
		return errPiecewiseObjective
	case "sets", "refrow":
		return errors.New("list the members of sets, with their weights, in an SOS section")
	}
	return nil
}

func sectionNotSupported(header []byte, why error) error {
	return fmt.Errorf("the %s section is not supported: %w", header, why)
}

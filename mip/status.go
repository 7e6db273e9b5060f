package mip

import "fmt"

// Status says how a solve ended.
type Status int

// The statuses. ObjectiveLimit means that no solution reaches the cutoff. Only lp.Solver gives IterationLimit.
const (
	Unknown Status = iota
	Optimal
	Infeasible
	Unbounded
	TimeLimit
	NodeLimit
	MemoryLimit
	Interrupted
	NumericalTrouble
	IterationLimit
	ObjectiveLimit
	WorkLimit
	SolutionLimit
)

// String returns the status as the command line prints it, such as "time_limit".
func (s Status) String() string {
	names := [...]string{
		"unknown", "optimal", "infeasible", "unbounded", "time_limit", "node_limit", "memory_limit",
		"interrupted", "numerical_trouble", "iteration_limit", "objective_limit", "work_limit", "solution_limit",
	}
	if s < 0 || int(s) >= len(names) {
		return fmt.Sprintf("Status(%d)", int(s))
	}
	return names[s]
}

// MarshalText makes a Status appear by name in JSON.
func (s Status) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText is the inverse of MarshalText.
func (s *Status) UnmarshalText(text []byte) error {
	for status := Unknown; status <= SolutionLimit; status++ {
		if status.String() == string(text) {
			*s = status
			return nil
		}
	}
	return fmt.Errorf("%q is not a status", text)
}

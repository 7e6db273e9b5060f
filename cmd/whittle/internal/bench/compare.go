package bench

import (
	"cmp"
	"errors"
	"fmt"
)

// Compare sets the solvers under test of two results side by side, as "after"
// and "before", on the instances and seeds that both have, at the shorter limit.
func Compare(before, after *Results) (*Results, error) {
	if before.Settings.Mode != after.Settings.Mode {
		return nil, fmt.Errorf("one run is in %s mode and the other in %s mode", before.Settings.Mode, after.Settings.Mode)
	}
	type key struct {
		instance string
		seed     uint64
	}
	earlier := map[key]Run{}
	for runs := range before.Groups() {
		earlier[key{runs[0].Instance, runs[0].Seed}] = runs[0]
	}
	both := &Results{Version: formatVersion, Settings: after.Settings, Solvers: []string{"after", "before"}}
	limits := [...]float64{after.Settings.TimeLimit, before.Settings.TimeLimit}
	both.Settings.TimeLimit = min(limits[0], limits[1])
	for runs := range after.Groups() {
		old, found := earlier[key{runs[0].Instance, runs[0].Seed}]
		if !found {
			continue
		}
		for k, run := range [...]Run{runs[0], old} {
			run.Reference = cmp.Or(runs[0].Reference, old.Reference)
			if limits[k] > both.Settings.TimeLimit {
				run.shorten(both.Settings.TimeLimit)
			}
			if run.Solver = both.Solvers[k]; run.Verdict == Solved && run.Seconds > both.Settings.TimeLimit {
				run.Verdict = Unsolved
			}
			both.Runs = append(both.Runs, run)
		}
	}
	if len(both.Runs) == 0 {
		return nil, errors.New("the two runs have no instance and seed in common")
	}
	both.measureGaps()
	return both, nil
}

// shorten takes from a run's record what it achieved after a shorter limit than its own.
func (r *Run) shorten(limit float64) {
	if r.Trajectory == nil && r.Seconds > limit {
		r.Reference = nil // its gaps at that time are not known
	}
	r.Trajectory = r.Trajectory.until(limit)
}

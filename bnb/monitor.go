package bnb

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/whittle/whittle/bnb/internal/stats"
	"github.com/whittle/whittle/mip"
)

const (
	// progressInterval is the least time between two reports of a tree with no new incumbent.
	progressInterval       = 100 * time.Millisecond
	defaultCheckpointEvery = time.Minute
	// checkpointRest is how many times as long as the last checkpoint took the search runs before another.
	checkpointRest = 3
	// Making a checkpoint takes so many bytes for each nonzero, and for each row and column.
	checkpointNonzeroBytes, checkpointLineBytes = 40, 150
)

// monitor hands a solve's caller its progress and its checkpoints. It
// reads the clock, but nothing that the search decides depends on it.
type monitor struct {
	solver *solver
	// back leads to the caller's objective, and fingerprint identifies the caller's model.
	back        objectiveMap
	fingerprint [32]byte
	// maxBigM is the limit with which that model's logical constraints were rewritten.
	maxBigM float64

	started, lastReport, nextCheckpoint time.Time
	// cutsLogged holds each separator's cuts as of the last round that was logged.
	cutsLogged map[string]int64
}

func newMonitor(s *solver) *monitor {
	return &monitor{solver: s, back: objectiveMap{caller: s.original, factor: 1}, started: time.Now()}
}

func (m *monitor) progress() Progress {
	s := m.solver
	spent, best, bound := s.Budget.Total(), s.Store.Best, s.Store.ProvedBound()
	p := Progress{
		Nodes: spent.Nodes, Bound: m.back.bound(bound, best), Objective: m.back.objective(best), Gap: math.Inf(1),
		LPIterations: spent.LPIterations, IPMIterations: spent.IPMIterations, Elapsed: time.Since(m.started),
	}
	switch {
	case !s.Store.Found():
	case p.Bound == p.Objective || s.Store.Gap.IsRoundOff(best, bound):
		p.Gap = 0
	default:
		p.Gap = math.Abs((p.Objective - p.Bound) / p.Objective)
	}
	if s.search != nil {
		p.Open = int64(s.search.Tree.Size() + s.search.Tree.Away.Count)
	}
	return p
}

func (m *monitor) solution() *mip.Solution {
	best := m.solver.Store.Best
	if best.Values == nil {
		return nil
	}
	return &mip.Solution{Objective: m.back.objective(best), Values: slices.Clip(best.Values[:m.back.caller.NumCols()])}
}

// report tells the caller the state, with an event, or with the incumbent if a source has found a new one.
func (m *monitor) report(source, event string) {
	callback := m.solver.options.Progress
	if callback == nil {
		return
	}
	p := m.progress()
	p.Event = event
	if source != "" {
		p.Found, p.Source = m.solution(), source
	}
	callback(p)
	m.lastReport = time.Now()
}

func (m *monitor) reportIncumbent(source string) { m.report(source, "") }

func (m *monitor) Poll() {
	if m.solver.options.Progress != nil && time.Since(m.lastReport) >= progressInterval {
		m.report("", "")
	}
	m.reserveMemory()
	m.saveIfDue()
}

// reserveMemory keeps room to save the open nodes. The models need none: the last checkpoint comes after the LP is freed.
func (m *monitor) reserveMemory() {
	if s := m.solver; s.options.savesSearch() && s.search != nil {
		s.Memory.Reserve(s.search.Tree.Bytes() + s.search.Tree.Away.Bytes)
	}
}

// checkpointFootprint returns about the bytes that saving the original and the presolved model takes.
func (m *monitor) checkpointFootprint() (bytes int64) {
	for _, model := range []*mip.Model{m.solver.original, m.solver.stage.Model} {
		bytes += int64(checkpointNonzeroBytes*model.NumNonzeros() + checkpointLineBytes*(model.NumRows()+model.NumCols()))
	}
	return bytes
}

func (m *monitor) saveIfDue() {
	options := &m.solver.options
	if !options.savesSearch() {
		return
	}
	every := cmp.Or(options.CheckpointEvery, defaultCheckpointEvery)
	if now := time.Now(); now.Sub(m.started) >= every && now.After(m.nextCheckpoint) {
		if !m.solver.Memory.Require(m.checkpointFootprint()) {
			return
		}
		m.save(true)
		m.nextCheckpoint = time.Now().Add(max(every, checkpointRest*time.Since(now)))
	}
}

// save hands the caller a checkpoint. Unless the search is unfinished, it holds only the answer.
func (m *monitor) save(unfinished bool) {
	s := m.solver
	if !s.options.savesSearch() {
		return
	}
	defer s.Stats.Resume(s.Stats.Start(s.Stats.Timer(stats.Checkpoint)))
	s.Memory.Reserve(0) // since it is now in use
	write, err := s.checkpoint(unfinished)
	if err == nil {
		err = s.options.handOver(write)
	}
	s.Budget.Fail(err)
}

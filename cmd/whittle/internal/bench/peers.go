package bench

import (
	"cmp"
	"context"
	"fmt"
	"os/exec"
	"slices"
)

// Peer is another solver, run in one particular way, or another build or setting of Whittle.
type Peer struct {
	Name    string
	program string

	isWhittle bool
	flags     []string // of a Whittle

	modes    []Mode
	reads    logicalKinds
	method   string // the peer's own word for it, or "" for its default
	args     func(t *task, method string) ([]string, error)
	read     func(t *task, log *timedLog, run *Run)
	progress func(t *task, log *timedLog) Trajectory // in solve mode
}

// Program returns the path of the peer's executable.
func (peer *Peer) Program() string { return peer.program }

func knownPeers() []Peer {
	anyMode, mipModes, lpModes := []Mode{Solve, Relax, Presolve}, []Mode{Solve}, []Mode{Relax}
	return []Peer{
		{Name: "highs", program: "highs", modes: anyMode, reads: highsKinds, args: highsArgs, read: readHighs, progress: highsProgress},
		{Name: "highs-simplex", program: "highs", modes: lpModes, method: "simplex", args: highsArgs, read: readHighs},
		{Name: "highs-ipx", program: "highs", modes: lpModes, method: "ipx", args: highsArgs, read: readHighs},
		{Name: "cbc", program: "cbc", modes: mipModes, reads: cbcKinds, method: "-solve", args: coinArgs, read: readCoin, progress: cbcProgress},
		{Name: "clp", program: "clp", modes: lpModes, method: "-dualsimplex", args: coinArgs, read: readCoin},
		{Name: "clp-barrier", program: "clp", modes: lpModes, method: "-barrier", args: coinArgs, read: readCoin},
		{Name: "scip", program: "scip", modes: mipModes, reads: scipKinds, args: scipArgs, read: readScip, progress: scipProgress},
		{Name: "papilo", program: "papilo", modes: []Mode{Presolve}, args: papiloArgs, read: readPapilo},
	}
}

// PeerNames lists the other solvers that FindPeers knows.
func PeerNames() []string {
	var names []string
	for _, peer := range knownPeers() {
		names = append(names, peer.Name)
	}
	return names
}

// FindPeers returns the peers that the values of --peer ask for, but for other solvers that are not
// on PATH or lack the mode. For each of those it returns a sentence on why it is left out.
func FindPeers(values []string, mode Mode) (peers []Peer, leftOut []string, err error) {
	names, commandLines, err := parsePeers(values)
	if err != nil {
		return nil, nil, err
	}
	for _, peer := range knownPeers() {
		named := slices.Contains(names, peer.Name)
		path, lookErr := exec.LookPath(peer.program)
		switch hasMode := slices.Contains(peer.modes, mode); {
		case hasMode && lookErr == nil && (named || slices.Contains(names, allPeers)):
			peer.program = path
			peers = append(peers, peer)
		case named && !hasMode:
			leftOut = append(leftOut, fmt.Sprintf("%s is left out: it is not run in %s mode", peer.Name, mode))
		case named:
			leftOut = append(leftOut, fmt.Sprintf("%s is left out: %s is not on PATH", peer.Name, peer.program))
		}
	}
	whittles, err := whittlePeers(commandLines)
	return append(peers, whittles...), leftOut, err
}

// run runs another solver, and returns also the points that its log shows.
func (peer *Peer) run(ctx context.Context, t *task) (run Run, logged Trajectory) {
	if unread := peer.unread(t); unread.Total() > 0 {
		run = t.newRun(peer.Name, &process{})
		run.Status, run.Note = unsupported, "it cannot take the model's "+unread.String()
		return run, logged
	}
	args, err := peer.args(t, peer.method)
	p := &process{err: err}
	if err == nil {
		p = execute(ctx, command{path: peer.program, args: args, dir: t.scratch, threads: t.Threads, limit: t.TimeLimit})
	}
	run = t.newRun(peer.Name, p)
	if t.Mode == Solve {
		logged = peer.progress(t, &p.stdout)
	}
	if p.killed {
		return run, logged
	}
	// Only the log counts, since HiGHS exits with 1 at a limit.
	if peer.read(t, &p.stdout, &run); run.Status == "" {
		run.Verdict, run.Note = Crashed, cmp.Or(p.failure(), errNoStatus).Error()
		return run, logged
	}
	t.judge(&run)
	return run, logged
}

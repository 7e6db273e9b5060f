package bench

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Peer is another solver, run in one particular way.
type Peer struct {
	Name    string
	program string
	modes   []Mode
	method  string // the peer's own word for it, or "" for its default
	args    func(t *task, method string) ([]string, error)
	read    func(t *task, log *timedLog, run *Run)
}

func knownPeers() []Peer {
	anyMode, lpModes := []Mode{Solve, Relax, Presolve}, []Mode{Relax}
	return []Peer{
		{"highs", "highs", anyMode, "", highsArgs, readHighs},
		{"highs-simplex", "highs", lpModes, "simplex", highsArgs, readHighs},
		{"highs-ipx", "highs", lpModes, "ipx", highsArgs, readHighs},
		{"cbc", "cbc", []Mode{Solve}, "-solve", coinArgs, readCoin},
		{"clp", "clp", lpModes, "-dualsimplex", coinArgs, readCoin},
		{"clp-barrier", "clp", lpModes, "-barrier", coinArgs, readCoin},
		{"papilo", "papilo", []Mode{Presolve}, "", papiloArgs, readPapilo},
	}
}

// PeerNames lists the names that FindPeers takes, but for "all".
func PeerNames() []string {
	var names []string
	for _, peer := range knownPeers() {
		names = append(names, peer.Name)
	}
	return names
}

// FindPeers returns those of the named peers that are on PATH and have the
// mode, and for each of the others a sentence on why it is left out.
func FindPeers(names []string, mode Mode) (peers []Peer, leftOut []string, err error) {
	for _, name := range names {
		if name != "all" && !slices.Contains(PeerNames(), name) {
			return nil, nil, fmt.Errorf("there is no peer %q; the peers are %s", name, strings.Join(PeerNames(), ", "))
		}
	}
	for _, peer := range knownPeers() {
		named := slices.Contains(names, peer.Name)
		path, lookErr := exec.LookPath(peer.program)
		switch hasMode := slices.Contains(peer.modes, mode); {
		case hasMode && lookErr == nil && (named || slices.Contains(names, "all")):
			peer.program = path
			peers = append(peers, peer)
		case named && !hasMode:
			leftOut = append(leftOut, fmt.Sprintf("%s is left out: it is not run in %s mode", peer.Name, mode))
		case named:
			leftOut = append(leftOut, fmt.Sprintf("%s is left out: %s is not on PATH", peer.Name, peer.program))
		}
	}
	return peers, leftOut, nil
}

func (peer *Peer) run(ctx context.Context, t *task) Run {
	args, err := peer.args(t, peer.method)
	p := &process{err: err}
	if err == nil {
		p = execute(ctx, command{path: peer.program, args: args, dir: t.scratch, threads: t.Threads, limit: t.TimeLimit})
	}
	run := t.newRun(peer.Name, p)
	if p.killed {
		return run
	}
	// Only the log counts, since HiGHS exits with 1 at a limit.
	if peer.read(t, &p.stdout, &run); run.Status == "" {
		run.Verdict, run.Note = Crashed, cmp.Or(p.failure(), errNoStatus).Error()
		return run
	}
	t.judge(&run)
	return run
}

func highsArgs(t *task, method string) ([]string, error) {
	options := []string{"mip_rel_gap=" + strconv.FormatFloat(mipTolerance, 'f', -1, 64)}
	switch t.Mode {
	case Relax:
		options = append(options, "solve_relaxation=true")
	case Presolve:
		// Asking for the presolved model is what makes HiGHS stop there.
		options = append(options, "write_presolved_model_file=presolved.mps")
	}
	file := filepath.Join(t.scratch, "highs.options")
	args := []string{
		"--options_file", file, "--threads", strconv.Itoa(t.Threads), "--time_limit", t.limitText(),
		"--random_seed", t.seedText(), "--solver", cmp.Or(method, "choose"), t.Path,
	}
	return args, os.WriteFile(file, []byte(strings.Join(options, "\n")+"\n"), 0o600)
}

func coinArgs(t *task, method string) ([]string, error) {
	args := []string{t.Path, "-seconds", t.limitText()}
	if t.maximize && strings.Contains(strings.ToLower(filepath.Base(t.Path)), ".mps") {
		args = append(args, "-maximize") // it reads OBJSENSE but does not obey it
	}
	if t.seed != 0 { // which would mean the time of day
		args = append(args, "-randomSeed", t.seedText())
	}
	if t.Mode == Solve {
		args = append(args, "-timeMode", "elapsed", "-ratioGap", strconv.FormatFloat(mipTolerance, 'f', -1, 64))
		if t.seed != 0 {
			args = append(args, "-randomCbcSeed", t.seedText())
		}
		if t.Threads > 1 {
			args = append(args, "-threads", strconv.Itoa(t.Threads))
		}
	}
	return append(args, method), nil
}

func papiloArgs(t *task, _ string) ([]string, error) {
	return []string{"presolve", "--file", t.Path, "--threads", strconv.Itoa(t.Threads)}, nil
}

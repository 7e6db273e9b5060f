package iis

import (
	"context"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

var withPeer = flag.Bool("peer", false, "have glpsol confirm the sets of the infeasible Netlib models")

// peerSeconds limits each run of the peer.
const peerSeconds = "60"

// TestPeerConfirmsNetlibSets writes each set, and each set without one of its members, and has GLPK solve the files.
func TestPeerConfirmsNetlibSets(t *testing.T) {
	if !*withPeer {
		t.Skip("it runs a peer some thousand times; ask for it with -peer")
	}
	if _, err := exec.LookPath("glpsol"); err != nil {
		t.Skip("glpsol is not installed")
	}
	paths, _ := filepath.Glob(filepath.Join(testmodel.Shared(t, "instances", "netlib-infeasible"), "*.mps.gz"))
	if len(paths) == 0 {
		t.Skip("the folder has no models")
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".mps.gz"), func(t *testing.T) {
			m, err := miplib.ReadModel(t.Context(), path, miplib.ReadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			defer cancel()
			result, err := Find(ctx, m, Options{})
			if err != nil || result.Status != mip.Infeasible || result.Undecided > 0 {
				t.Fatalf("no minimal set: %+v, %v", result, err)
			}
			p := peer{T: t, folder: t.TempDir()}
			// Floating point can miss a point that lies far out, so it has no say on infeasibility.
			if got := p.solve(p.write(result.Set.model(m)), "--exact"); got != mip.Infeasible {
				t.Fatalf("the set is %v to the peer", got)
			}
			for _, member := range result.Set {
				if !p.findsPoint(result.Set.without(Set{member}).model(m)) {
					t.Errorf("the peer finds no point without %v", member)
				}
			}
			t.Logf("%d members; %d verdicts needed exact arithmetic", len(result.Set), p.exact)
		})
	}
}

type peer struct {
	*testing.T
	folder string
	exact  int
}

func (p *peer) write(m *mip.Model) string {
	path := filepath.Join(p.folder, "set.mps")
	if err := miplib.WriteModel(p.Context(), path, m, miplib.WriteOptions{}); err != nil {
		p.Fatal(err)
	}
	return path
}

// findsPoint asks in floating point, and if that finds none, in exact arithmetic.
func (p *peer) findsPoint(m *mip.Model) bool {
	path := p.write(m)
	if p.solve(path) == mip.Optimal {
		return true
	}
	p.exact++
	return p.solve(path, "--exact") == mip.Optimal
}

// solve reads the primal status from the line "s bas ROWS COLUMNS PRIMAL DUAL OBJECTIVE" of GLPK's solution.
func (p *peer) solve(path string, flags ...string) mip.Status {
	solution := path + ".sol"
	args := append([]string{"--freemps", path, "--nopresol", "--tmlim", peerSeconds, "--write", solution}, flags...)
	if output, err := exec.CommandContext(p.Context(), "glpsol", args...).CombinedOutput(); err != nil {
		p.Fatalf("glpsol: %v\n%s", err, output)
	}
	text, err := os.ReadFile(solution)
	if err != nil {
		p.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		if fields := strings.Fields(line); len(fields) > 4 && fields[0] == "s" {
			return map[string]mip.Status{"f": mip.Optimal, "n": mip.Infeasible}[fields[4]]
		}
	}
	return mip.Unknown
}

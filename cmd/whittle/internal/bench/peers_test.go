package bench

import (
	"strings"
	"testing"
)

func TestPeersGetThreadsAndSeed(t *testing.T) {
	want := map[string][]string{
		"highs":  {"--threads 3", "--random_seed 7"},
		"cbc":    {"-threads 3", "-randomSeed 7", "-randomCbcSeed 7"},
		"clp":    {"-randomSeed 7"}, // it has no threads of its own
		"scip":   {"-t 3", "-r 7"},
		"papilo": {"--threads 3"},
	}
	for _, peer := range knownPeers() {
		for _, mode := range peer.modes {
			args, err := peer.args(&task{Settings: &Settings{Mode: mode, Threads: 3}, seed: 7, scratch: t.TempDir()}, peer.method)
			if err != nil || want[peer.program] == nil {
				t.Fatalf("%s is not checked: %v", peer.Name, err)
			}
			for _, flag := range want[peer.program] {
				if !strings.Contains(strings.Join(args, " "), flag) {
					t.Errorf("%s in %s mode gets %q, without %s", peer.Name, mode, args, flag)
				}
			}
		}
	}
}

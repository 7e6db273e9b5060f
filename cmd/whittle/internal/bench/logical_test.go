package bench

import (
	"testing"

	"github.com/whittle/whittle/cmd/whittle/internal/census"
)

func TestPeersAreNotRunOnWhatTheyCannotTake(t *testing.T) {
	want := map[string]string{"highs": "1 SOS2, 2 indicators", "cbc": "2 indicators", "scip": ""}
	job := &task{Settings: &Settings{Mode: Solve}, logical: census.Logical{SOS2: 1, Indicators: 2, SemiInteger: 3}}
	for _, peer := range knownPeers() {
		unread, listed := want[peer.Name]
		if got := peer.unread(job).String(); listed && got != unread {
			t.Errorf("%s cannot take %q, want %q", peer.Name, got, unread)
		}
		if unread == "" {
			continue
		}
		if run, _ := peer.run(t.Context(), job); run.Status != unsupported || run.Verdict != Unsolved {
			t.Errorf("%s: %+v", peer.Name, run)
		}
	}
}

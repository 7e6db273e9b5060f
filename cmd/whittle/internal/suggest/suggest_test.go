package suggest

import "testing"

func TestClosest(t *testing.T) {
	known := []string{"solve", "serve", "presolve", "postsolve", "stats", "check", "time-limit", "node-limit"}
	for word, want := range map[string]string{
		"slove": "solve", "SOLVE": "solve", "server": "serve", "presolv": "presolve", "stat": "stats", "chekc": "check",
		"timelimit": "time-limit", "time": "time-limit", "banana": "", "": "", "x": "",
	} {
		if got := Closest(word, known); got != want {
			t.Errorf("Closest(%q) = %q, want %q", word, got, want)
		}
	}
}

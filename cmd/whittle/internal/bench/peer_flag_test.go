package bench

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestParsePeers(t *testing.T) {
	names, commandLines, err := parsePeers([]string{
		"highs, cbc scip,", "", "clp,whittle=./old --skip rins,rens,whittle=a,b/new,papilo",
		`whittle='my builds/a,cbc' --start "it's here.sol" --skip ''`, `whittle=C:\bin\whittle.exe`,
	})
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]string{"highs", "cbc", "scip", "clp", "papilo"}, names); diff != "" {
		t.Error(diff)
	}
	want := [][]string{
		{"./old", "--skip", "rins,rens"}, {"a,b/new"}, {"my builds/a,cbc", "--start", "it's here.sol", "--skip", ""}, {`C:\bin\whittle.exe`},
	}
	if diff := cmp.Diff(want, commandLines); diff != "" {
		t.Error(diff)
	}
}

func TestBadPeers(t *testing.T) {
	for value, want := range map[string]string{
		"highs,nobody":        `no peer "nobody"`,
		"whittle":             "whittle=PATH",
		"whittle=":            "must come first",
		"whittle=--gap 1":     "must come first",
		"whittle='old":        "not closed",
		"whittle=my builds/w": "in quotes",
		"whittle=./missing":   "cannot be run",
	} {
		if _, _, err := FindPeers([]string{value}, Solve); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v", value, err)
		}
	}
}

func TestWhittlePeersHaveDistinctNames(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the programs' names lack .exe")
	}
	t.Chdir(t.TempDir())
	var values, got []string
	for _, line := range []string{"./whittle", "./cbc", "a/old", "b/old", "a/old --gap 0", "a/old --gap 0", "it's mine, too/new"} {
		path := strings.TrimSuffix(line, " --gap 0")
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, nil, 0o700); err != nil {
			t.Fatal(err)
		}
		values = append(values, whittlePrefix+line)
	}
	peers, _, err := FindPeers(values, Solve)
	for _, peer := range peers {
		got = append(got, peer.Name)
	}
	if diff := cmp.Diff([]string{"./whittle", "./cbc", "a/old", "b/old", "old --gap 0", "old --gap 0 (2)", "new"}, got); diff != "" {
		t.Error(err, diff)
	}
}

func TestASettingChoosesItsOwnThreads(t *testing.T) {
	for flags, want := range map[string]int{"--gap 0": 1, "--threads 4": 4, "-threads=2 --gap 0": 2} {
		if got := threadsIn(strings.Fields("solve --threads 1 " + flags + " m.lp")); got != want {
			t.Errorf("%s gives %d threads, want %d", flags, got, want)
		}
	}
}

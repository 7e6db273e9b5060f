package command

import (
	"os"
	"path/filepath"
	"testing"
)

func TestBuildIDTellsBuildsApartUnlessTheyAreStamped(t *testing.T) {
	id := func(version, program string) string {
		path := filepath.Join(t.TempDir(), "whittle")
		id, err := buildID(version, func() (string, error) { return path, os.WriteFile(path, []byte(program), 0o600) })
		if err != nil {
			t.Fatal(err)
		}
		return id
	}
	for version, stamped := range map[string]bool{
		"v1.2.3":                             true,
		"v0.0.0-20260101000000-0123456789ab": true,
		"v1.2.3+dirty":                       false,
		unstamped:                            false,
	} {
		if same := id(version, "one") == id(version, "another"); same != stamped {
			t.Errorf("%s: two executables match: %v", version, same)
		}
		if first, second := id(version, "one"), id(version, "one"); first != second {
			t.Errorf("two copies of an executable are %s and %s", first, second)
		}
	}
	if id("v1.2.3", "one") == id("v1.2.4", "one") {
		t.Error("two releases match")
	}
	if id, err := buildID(unstamped, func() (string, error) { return filepath.Join(t.TempDir(), "missing"), nil }); err == nil {
		t.Errorf("a missing executable is %s", id)
	}
}

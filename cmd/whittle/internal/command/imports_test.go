package command

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/whittle/whittle/"

// layers lists the parts of the project from the top down. A part imports only
// itself and those after it. A package belongs to the longest entry that holds it.
var layers = []string{
	"examples", "cmd/whittle", "audit", "iis", "proof", "bnb", "lp", "presolve", "probing", "miplib", "internal", "mip", "internal/sparse", "internal/safe",
}

// commandOnly lists the libraries that must not reach those who import ours.
var commandOnly = []string{"github.com/urfave/cli", "golang.org/x/term", "gonum.org/v1/plot", "github.com/nats-io"}

func layerOf(pkg string) int {
	for ; pkg != "."; pkg = path.Dir(pkg) {
		if k := slices.Index(layers, pkg); k >= 0 {
			return k
		}
	}
	return -1
}

// TestImportOrder leaves out test files, which may import upward.
func TestImportOrder(t *testing.T) {
	root, checked := os.DirFS(repository), 0
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (strings.ContainsAny(entry.Name()[:1], "._") || entry.Name() == "testdata"):
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		checked++
		return checkImports(t, name)
	})
	if err != nil || checked == 0 {
		t.Fatalf("checked %d files: %v", checked, err)
	}
}

func checkImports(t *testing.T, name string) error {
	file, err := parser.ParseFile(token.NewFileSet(), repository+name, nil, parser.ImportsOnly)
	if err != nil {
		return err
	}
	layer := layerOf(path.Dir(name))
	if layer < 0 {
		t.Errorf("%s is in no layer", name)
	}
	for _, spec := range file.Imports {
		imported := strings.Trim(spec.Path.Value, `"`)
		if pkg, ours := strings.CutPrefix(imported, module); ours && layerOf(pkg) < layer {
			t.Errorf("%s imports %s, which stands above it", name, pkg)
		}
		isCommandOnly := slices.ContainsFunc(commandOnly, func(prefix string) bool { return strings.HasPrefix(imported, prefix) })
		if imported == "C" || isCommandOnly && layer > layerOf("cmd/whittle") {
			t.Errorf("%s must not import %s", name, imported)
		}
	}
	return nil
}

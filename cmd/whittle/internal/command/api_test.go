package command

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const listing = repository + "api.txt"

var extendListing = flag.Bool("extend-api", false, "add new entries to api.txt")

// TestAPIIsKept holds the Go names, commands, flags and JSON keys to their listing.
// No flag takes an entry out of it.
func TestAPIIsKept(t *testing.T) {
	text, err := os.ReadFile(listing)
	if err != nil {
		t.Fatal(err)
	}
	listed := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	loader, public := loadPackages(t)
	present := slices.Concat(goEntries(t, loader, public), commandEntries(), jsonEntries(t, loader))
	for _, entry := range listed {
		if !slices.Contains(present, entry) {
			t.Errorf("gone or changed: %s", entry)
		}
	}
	if *extendListing {
		all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(listed, present))))
		if err := os.WriteFile(listing, []byte(strings.Join(all, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, entry := range present {
		if !slices.Contains(listed, entry) {
			t.Errorf("not listed; if it can be kept for good, run with -extend-api: %s", entry)
		}
	}
}

func commandEntries() []string {
	var entries []string
	for _, command := range newApp().Commands {
		entries = append(entries, "whittle "+command.Name)
		for _, f := range command.Flags {
			if shown, ok := f.(interface{ IsVisible() bool }); ok && !shown.IsVisible() {
				continue
			}
			operand := ""
			if valued, ok := f.(interface{ TakesValue() bool }); ok && valued.TakesValue() {
				operand = " VALUE"
			}
			for _, name := range f.Names() {
				entries = append(entries, fmt.Sprintf("whittle %s --%s%s", command.Name, name, operand))
			}
		}
	}
	return entries
}

// loadPackages returns an importer of compiled packages, and the paths of the public ones.
func loadPackages(t *testing.T) (loader types.Importer, public []string) {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "go", "list", "-pgo=off", "-export", "-deps", "-f", "{{.Name}} {{.ImportPath}} {{.Export}}", module+"...").Output()
	if err != nil {
		t.Fatalf("go list: %v", err)
	}
	exports := map[string]string{}
	for line := range strings.Lines(string(out)) {
		fields := strings.SplitN(strings.TrimRight(line, "\r\n"), " ", 3)
		name, path := fields[0], fields[1]
		if exports[path] = fields[2]; strings.HasPrefix(path, module) && name != "main" && !strings.Contains(path, "/internal/") {
			public = append(public, path)
		}
	}
	return importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) }), public
}

func goEntries(t *testing.T, loader types.Importer, public []string) []string {
	t.Helper()
	var entries []string
	for _, path := range public {
		pkg, err := loader.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			if token.IsExported(name) {
				entries = append(entries, objectEntries(pkg.Name()+"."+name, pkg.Scope().Lookup(name))...)
			}
		}
	}
	return entries
}

func objectEntries(name string, object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("%s const %s = %s", name, typeText(object.Type()), object.Val().ExactString())}
	case *types.TypeName:
		return typeEntries(name, object.Type())
	default:
		return []string{name + " " + typeText(object.Type())}
	}
}

func typeEntries(name string, named types.Type) []string {
	entries := []string{name + " type " + typeText(named.Underlying())}
	if fields, ok := named.Underlying().(*types.Struct); ok {
		entries[0] = name + " type struct"
		for field := range fields.Fields() {
			if field.Exported() {
				entries = append(entries, fmt.Sprintf("%s.%s field %s", name, field.Name(), typeText(field.Type())))
			}
		}
	}
	byValue := types.NewMethodSet(named)
	for method := range types.NewMethodSet(types.NewPointer(named)).Methods() {
		if f := method.Obj(); f.Exported() {
			receiver := "pointer"
			if byValue.Lookup(f.Pkg(), f.Name()) != nil {
				receiver = "value"
			}
			entries = append(entries, fmt.Sprintf("%s.%s %s %s", name, f.Name(), receiver, typeText(f.Type())))
		}
	}
	return entries
}

// typeText leaves out the names of a function's parameters, which are free to change.
func typeText(t types.Type) string {
	if f, ok := t.(*types.Signature); ok {
		t = types.NewSignatureType(nil, nil, nil, unnamed(f.Params()), unnamed(f.Results()), f.Variadic())
	}
	return types.TypeString(t, (*types.Package).Name)
}

func unnamed(tuple *types.Tuple) *types.Tuple {
	var vars []*types.Var
	for v := range tuple.Variables() {
		vars = append(vars, types.NewParam(token.NoPos, nil, "", v.Type()))
	}
	return types.NewTuple(vars...)
}

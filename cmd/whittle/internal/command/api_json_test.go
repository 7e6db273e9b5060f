package command

import (
	"cmp"
	"go/ast"
	"go/build"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"reflect"
	"strings"
	"testing"
)

// otherForms names the outputs that are not their command's usual one, by file and function.
var otherForms = map[string]string{
	"presolve.go listRules":         "presolve --list",
	"audit_ablation.go runAblation": "audit --ablate",
}

// jsonEntries lists the path to every key of every value that is given to printJSON, by command.
// A file belongs to the command that its name starts with.
func jsonEntries(t *testing.T, loader types.Importer) []string {
	t.Helper()
	files, info := checkedSources(t, loader)
	var entries []string
	for name, file := range files {
		command, _, _ := strings.Cut(strings.TrimSuffix(name, ".go"), "_")
		form := command
		for node := range ast.Preorder(file) {
			switch node := node.(type) {
			case *ast.FuncDecl:
				form = cmp.Or(otherForms[name+" "+node.Name.Name], command)
			case *ast.CallExpr:
				if types.ExprString(node.Fun) == "printJSON" {
					for _, path := range printedKeys(info, node.Args[1]) {
						entries = append(entries, "json "+form+" "+path)
					}
				}
			}
		}
	}
	return entries
}

// checkedSources returns the command's files by name, and their types.
func checkedSources(t *testing.T, loader types.Importer) (map[string]*ast.File, *types.Info) {
	t.Helper()
	pkg, err := build.ImportDir(".", 0)
	if err != nil {
		t.Fatal(err)
	}
	positions, byName := token.NewFileSet(), map[string]*ast.File{}
	var files []*ast.File
	for _, name := range pkg.GoFiles {
		if byName[name], err = parser.ParseFile(positions, name, nil, parser.SkipObjectResolution); err != nil {
			t.Fatal(err)
		}
		files = append(files, byName[name])
	}
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	if _, err := (&types.Config{Importer: loader}).Check(pkg.Name, positions, files, info); err != nil {
		t.Fatal(err)
	}
	return byName, info
}

// printedKeys is keysOf, but knows the keys of a map literal.
func printedKeys(info *types.Info, value ast.Expr) (paths []string) {
	literal, isLiteral := value.(*ast.CompositeLit)
	if _, isMap := info.TypeOf(value).(*types.Map); !isMap || !isLiteral {
		return keysOf("", info.TypeOf(value))
	}
	for _, element := range literal.Elts {
		pair := element.(*ast.KeyValueExpr)
		paths = append(paths, keyAndBelow("."+constant.StringVal(info.Types[pair.Key].Value), info.TypeOf(pair.Value))...)
	}
	return paths
}

func keyAndBelow(path string, t types.Type) []string { return append(keysOf(path, t), path) }

// keysOf returns the paths, in jq's notation, of the keys within a value at a path.
func keysOf(path string, t types.Type) (paths []string) {
	for _, method := range []string{"MarshalJSON", "MarshalText"} {
		if found, _, _ := types.LookupFieldOrMethod(t, true, nil, method); found != nil {
			return nil
		}
	}
	switch t := t.Underlying().(type) {
	case *types.Pointer:
		return keysOf(path, t.Elem())
	case interface{ Elem() types.Type }: // a slice, an array or a map
		return keysOf(path+"[]", t.Elem())
	case *types.Struct:
		for k := range t.NumFields() {
			field := t.Field(k)
			switch key, _, _ := strings.Cut(reflect.StructTag(t.Tag(k)).Get("json"), ","); {
			case key == "" && field.Embedded():
				paths = append(paths, keysOf(path, field.Type())...)
			case key != "-" && field.Exported():
				paths = append(paths, keyAndBelow(path+"."+cmp.Or(key, field.Name()), field.Type())...)
			}
		}
	}
	return paths
}

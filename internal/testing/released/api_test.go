package released

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
)

var libraries = []string{
	"snapscope/truss", "snapscope/truss/forcelaw", "snapscope/bifurcation", "snapscope/sim", "snapscope/theory",
}

func TestExportedNames(t *testing.T) { keeps(t, "api.txt", exportedNames(t)) }

func exportedNames(t *testing.T) []string {
	paths := append(slices.Clone(libraries), "snapscope/ui")
	archives := map[string]string{}
	list := append([]string{"list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}"}, paths...)
	for _, line := range lines(output(t, "go", list...)) {
		path, archive, _ := strings.Cut(line, " ")
		archives[path] = archive
	}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(archives[path])
	})
	var facts []string
	for _, path := range paths {
		pkg, err := compiled.Import(path)
		must(t, err)
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				facts = append(facts, describe(object)...)
			}
		}
	}
	return facts
}

// describe states each thing about an object on which another program can depend.
func describe(object types.Object) []string {
	name := object.Pkg().Name() + "." + object.Name()
	switch o := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("%s const %s = %s", name, spell(o.Type()), o.Val().ExactString())}
	case *types.Var:
		return []string{name + " var " + spell(o.Type())}
	case *types.Func:
		return []string{name + " " + spell(o.Type())}
	}

	typ := object.Type()
	var facts []string
	if s, ok := typ.Underlying().(*types.Struct); ok {
		facts = append(fields(name, s), name+" type struct")
		if order, open := literal(s); open && slices.Contains(libraries, object.Pkg().Path()) {
			facts = append(facts, name+" has the literal {"+order+"}")
		}
	} else {
		facts = []string{name + " type " + spell(typ.Underlying())}
	}
	if types.Comparable(typ) && slices.Contains(libraries, object.Pkg().Path()) {
		facts = append(facts, name+" is comparable")
	}
	for receiver, of := range map[string]types.Type{"value": typ, "pointer": types.NewPointer(typ)} {
		for m := range types.NewMethodSet(of).Methods() {
			if m.Obj().Exported() {
				method := name + "." + m.Obj().Name()
				facts = append(facts, fmt.Sprintf("%s %s method %s", method, receiver, spell(m.Type())))
			}
		}
	}
	return facts
}

// literal lists the fields of a struct, if another package can write it without keys.
func literal(s *types.Struct) (order string, open bool) {
	var names []string
	for f := range s.Fields() {
		if !f.Exported() {
			return "", false
		}
		names = append(names, f.Name())
	}
	return strings.Join(names, ", "), true
}

func fields(owner string, s *types.Struct) (facts []string) {
	for f := range s.Fields() {
		if f.Exported() {
			facts = append(facts, fmt.Sprintf("%s.%s field %s", owner, f.Name(), spell(f.Type())))
		}
		if !f.Embedded() {
			continue
		}
		if f.Exported() {
			facts = append(facts, fmt.Sprintf("%s.%s is embedded", owner, f.Name()))
		} else if inner, ok := f.Type().Underlying().(*types.Struct); ok {
			facts = append(facts, fields(owner, inner)...)
		}
	}
	return facts
}

// spell writes a type without the names of parameters, which no caller sees. No other module can
// name an internal type, so those are all alike.
func spell(typ types.Type) string {
	signature, ok := typ.(*types.Signature)
	if !ok {
		text := types.TypeString(typ, nil)
		if strings.Contains(text, "snapscope/internal/") {
			return "internal"
		}
		return text
	}
	tuple := func(t *types.Tuple) string {
		var parts []string
		for v := range t.Variables() {
			parts = append(parts, spell(v.Type()))
		}
		return strings.Join(parts, ", ")
	}
	parameters := tuple(signature.Params())
	if signature.Variadic() {
		parameters += "..."
	}
	return fmt.Sprintf("func(%s) (%s)", parameters, tuple(signature.Results()))
}

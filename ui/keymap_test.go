package ui_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"reflect"
	"strconv"
	"sync"

	"charm.land/bubbles/v2/key"

	"snapscope/internal/testing/repository"
	"snapscope/ui"
)

// keymap returns the program's own keys. No test can import package main, so this reads the table in
// keymap.go, each entry of which is bind(label, help, keys...) or other(keys...).
var keymap = sync.OnceValue(func() (keys ui.KeyMap) {
	file, err := parser.ParseFile(token.NewFileSet(), repository.Path("keymap.go"), nil, 0)
	if err != nil {
		panic(err)
	}
	for node := range ast.Preorder(file) {
		if entry, ok := node.(*ast.KeyValueExpr); ok {
			field := reflect.ValueOf(&keys).Elem().FieldByName(entry.Key.(*ast.Ident).Name)
			field.Set(reflect.ValueOf(bindingOf(entry.Value.(*ast.CallExpr))))
		}
	}
	return keys
})

func bindingOf(call *ast.CallExpr) key.Binding {
	var texts []string
	for _, argument := range call.Args {
		text, _ := strconv.Unquote(argument.(*ast.BasicLit).Value) // the parser has accepted it
		texts = append(texts, text)
	}
	if call.Fun.(*ast.Ident).Name == "other" {
		return key.NewBinding(key.WithKeys(texts...))
	}
	return key.NewBinding(key.WithHelp(texts[0], texts[1]), key.WithKeys(texts[2:]...))
}

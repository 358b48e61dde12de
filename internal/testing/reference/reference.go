// Package reference gives tests the tables of independent answers in testdata,
// and seeded random parameters beyond them.
package reference

import (
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"testing"

	"snapscope/internal/testing/repository"

	"snapscope/truss"
)

// Row is one line of a table.
type Row struct {
	Line  int
	cells map[string]string
	t     testing.TB
}

// Path returns where the named file of the top-level testdata folder is.
func Path(name string) string { return repository.Path("testdata", name) }

// Table reads the named file of the top-level testdata folder.
func Table(t testing.TB, name string) []Row {
	t.Helper()
	f, err := os.Open(Path(name))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = f.Close() }()
	lines, err := csv.NewReader(f).ReadAll()
	if err != nil || len(lines) < 2 {
		t.Fatalf("%s has no rows: %v", name, err)
	}
	rows := make([]Row, len(lines)-1)
	for i, line := range lines[1:] {
		rows[i] = Row{Line: i + 2, cells: map[string]string{}, t: t}
		for j, column := range lines[0] {
			rows[i].cells[column] = line[j]
		}
	}
	return rows
}

// Text returns a cell as written.
func (r Row) Text(column string) string {
	r.t.Helper()
	cell, ok := r.cells[column]
	if !ok {
		r.t.Fatalf("no column %q", column)
	}
	return cell
}

// Number returns a cell that must hold a number.
func (r Row) Number(column string) float64 {
	r.t.Helper()
	x, err := strconv.ParseFloat(r.Text(column), 64)
	if err != nil {
		r.t.Fatalf("line %d: %v", r.Line, err)
	}
	return x
}

// Structure returns the row's static parameters.
func (r Row) Structure() truss.Structure {
	return truss.Structure{
		K12: r.Number("k12"), K2s: r.Number("k2s"), K1t: r.Number("k1t"), K2t: r.Number("k2t"),
		Alpha1: r.Number("alpha1"), Alpha2: r.Number("alpha2"), Delta0: r.Number("delta0"),
	}
}

// Check fails the test unless a value exists exactly when the cell does, and is
// within the absolute tolerance of it.
func (r Row) Check(column string, got float64, exists bool, tolerance float64) {
	r.t.Helper()
	if want := r.Text(column); exists != (want != "") {
		r.t.Errorf("line %d: %s = %.11g (exists: %t), want %q", r.Line, column, got, exists, want)
	} else if exists && !(math.Abs(got-r.Number(column)) <= tolerance) {
		r.t.Errorf("line %d: %s = %.11g, want %s within %.1g", r.Line, column, got, want, tolerance)
	}
}

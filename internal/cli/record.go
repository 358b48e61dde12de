package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"

	"snapscope/internal/chart"
	"snapscope/internal/setup"
)

type format string

const (
	tableFormat format = "table"
	csvFormat   format = "csv"
	jsonFormat  format = "json"

	cellsFormat format = "cells" // a table's cells between tabs, for a [pager] to lay out
)

var formats = []format{tableFormat, csvFormat, jsonFormat}

// errorField ends each record of a sweep.
const errorField = "error"

type kind uint8

const (
	numberKind kind = iota
	textKind
	boolKind
)

// field is one named value of a record. Its zero value does not exist.
type field struct {
	name   string
	kind   kind
	exists bool
	number float64
	text   string
	fixed  bool // an input that is the same in every record, which a table leaves out
}

// record is one flat row of output.
type record []field

func (r *record) number(name string, value float64, exists bool) {
	if value == 0 {
		value = 0 // never −0
	}
	*r = append(*r, field{name: name, number: value, exists: exists && !math.IsNaN(value) && !math.IsInf(value, 0)})
}

func (r *record) text(name, value string) {
	*r = append(*r, field{name: name, kind: textKind, text: value, exists: value != ""})
}

func (r *record) boolean(name string, value bool) {
	*r = append(*r, field{name: name, kind: boolKind, text: strconv.FormatBool(value), exists: true})
}

// show returns a field for people, to seven digits.
func (f field) show() string {
	switch {
	case !f.exists:
		return "-"
	case f.kind == numberKind:
		return setup.Format(setup.Round(f.number, 7))
	}
	return f.text
}

// cell is show with nothing for a point that has no error, so that a terminal is spared that column.
func (f field) cell() string {
	if f.name == errorField && !f.exists {
		return ""
	}
	return f.show()
}

func (r record) get(name string) field {
	for _, f := range r {
		if f.name == name {
			return f
		}
	}
	return field{}
}

// header appends the line of names that csv and table start with.
func (f format) header(out []byte, r record) []byte {
	if f == jsonFormat {
		return out
	}
	names := make(record, len(r))
	for i, column := range r {
		names[i] = field{name: column.name, kind: textKind, exists: true, text: column.name, fixed: column.fixed}
	}
	return f.line(out, names)
}

// line appends a record.
func (f format) line(out []byte, r record) []byte {
	switch f {
	case jsonFormat:
		out = append(out, '{')
		for _, column := range r {
			out = append(append(append(out, '"'), column.name...), '"', ':')
			out = append(column.appendJSON(out), ',')
		}
		out[len(out)-1] = '}'
	case csvFormat:
		for _, column := range r {
			out = append(column.appendCSV(out), ',')
		}
		out = out[:len(out)-1]
	case cellsFormat:
		for _, column := range r {
			if !column.fixed {
				out = append(append(out, column.cell()...), '\t')
			}
		}
		out = out[:len(out)-1]
	default:
		// Columns have fixed widths, so that rows can stream.
		var row strings.Builder
		for _, column := range r {
			if !column.fixed {
				fmt.Fprintf(&row, "%-*s ", max(len(column.name)+1, 12), column.show())
			}
		}
		out = append(out, strings.TrimRight(row.String(), " ")...)
	}
	return append(out, '\n')
}

func (f field) appendJSON(out []byte) []byte {
	switch {
	case !f.exists:
		return append(out, "null"...)
	case f.kind == textKind:
		quoted, _ := json.Marshal(f.text) // a string always encodes
		return append(out, quoted...)
	}
	return f.appendCSV(out)
}

func (f field) appendCSV(out []byte) []byte {
	switch {
	case !f.exists:
		return out
	case f.kind == numberKind:
		return strconv.AppendFloat(out, f.number, 'g', -1, 64)
	}
	text := chart.SheetText(f.text)
	if strings.ContainsAny(text, "\",\n") {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return append(out, text...)
}

func (a *app) writeRecords(f format, records []record) error {
	w, f, flush := a.recordWriter(f, 1)
	var out []byte
	for i, r := range records {
		if i == 0 {
			out = f.header(out, r)
		}
		out = f.line(out, r)
	}
	if _, err := w.Write(out); err != nil {
		return failed(err)
	}
	return failed(flush())
}

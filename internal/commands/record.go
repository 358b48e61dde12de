package commands

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"snapscope/internal/analysis/study"
	"snapscope/internal/chart"
	"snapscope/internal/files/numeral"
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

// record is one flat row of output.
type record study.Record

func (r record) get(name string) study.Field {
	f, _ := study.Record(r).Get(name)
	return f
}

// noValue stands in a table for a field that does not exist.
const noValue = "-"

// shownDigits are as many as a snap point is good to.
const shownDigits = 7

// show returns a field for people.
func show(f study.Field) string {
	switch {
	case !f.Exists:
		return noValue
	case f.Kind == study.NumberKind:
		return numeral.Digits(f.Number, shownDigits)
	case f.Kind == study.OrderKind:
		return shortOrder(f.Text)
	case f.Kind == study.StateKind:
		return shortState(f.Text)
	}
	return f.Text
}

// cell is show with nothing for a point that has no error, so that a terminal is spared that column.
func cell(f study.Field) string {
	if f.Name == errorField && !f.Exists {
		return ""
	}
	return show(f)
}

// header appends the line of names that csv and table start with.
func (f format) header(out []byte, r record) []byte {
	if f == jsonFormat {
		return out
	}
	var names record
	for _, column := range r {
		names = append(names, study.Text(column.Name, study.TextKind, column.Name))
	}
	return f.line(out, names)
}

// line appends a record.
func (f format) line(out []byte, r record) []byte {
	switch f {
	case jsonFormat:
		out = append(out, '{')
		for _, column := range r {
			out = append(append(append(out, '"'), column.Name...), '"', ':')
			out = append(appendJSON(out, column), ',')
		}
		out[len(out)-1] = '}'
	case csvFormat:
		for _, column := range r {
			out = append(appendCSV(out, column), ',')
		}
		out = out[:len(out)-1]
	case cellsFormat:
		for _, column := range r {
			out = append(append(out, cell(column)...), '\t')
		}
		out = out[:len(out)-1]
	default:
		// Columns have fixed widths, so that rows can stream.
		for _, column := range r {
			out = fmt.Appendf(out, "%-*s ", max(len(column.Name)+1, 12), show(column))
		}
		out = bytes.TrimRight(out, " ")
	}
	return append(out, '\n')
}

func appendJSON(out []byte, f study.Field) []byte {
	switch {
	case !f.Exists:
		return append(out, "null"...)
	case f.Kind == study.NumberKind, f.Kind == study.BoolKind:
		return appendCSV(out, f)
	case f.Kind == study.TextKind:
		quoted, _ := json.Marshal(f.Text) // a string always encodes
		return append(out, quoted...)
	}
	return append(append(append(out, '"'), f.Text...), '"') // Marshal would write > as \u003e
}

func appendCSV(out []byte, f study.Field) []byte {
	switch {
	case !f.Exists:
		return out
	case f.Kind == study.NumberKind:
		return strconv.AppendFloat(out, f.Number, 'g', -1, 64)
	case f.Kind != study.TextKind:
		return append(out, f.Text...)
	}
	text := chart.SheetText(f.Text)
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

package setupfile

import (
	"fmt"
	"slices"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/sheet"
	"snapscope/internal/files/specimen"
	"snapscope/internal/numeric/spline"
	"snapscope/internal/terminal/safetext"
)

// A saved setup holds the points of its curves, and each curve once. A lesson may need one in many of its
// steps: then the first has a label, and the others read table = { same_as = "label" }.

// repeatedCurves returns a label for each curve that more than one law of the file has.
func (f File) repeatedCurves() map[setup.Points]string {
	laws := slices.Clone(f.Laws)
	for _, step := range f.Steps {
		laws = append(laws, step.Laws...)
	}
	firstLaw, labels, taken := map[setup.Points]string{}, map[setup.Points]string{}, map[string]int{}
	for _, law := range laws {
		m, measured := law.Measurement()
		if !measured {
			continue
		}
		switch name, seen := firstLaw[m.Points()]; {
		case !seen:
			firstLaw[m.Points()] = law.Name
		case labels[m.Points()] == "":
			if taken[name]++; taken[name] > 1 {
				name = fmt.Sprint(name, " ", taken[name]) // no law has a space in its name
			}
			labels[m.Points()] = name
		}
	}
	return labels
}

func (w *writer) curve(p setup.Points) {
	label := w.labels[p]
	if w.written[p] {
		w.line("table", "{ same_as = "+quote(label)+" }")
		return
	}
	w.written[p] = true
	if label != "" {
		label = "label = " + quote(label) + ", "
	}
	w.line("smoothing", numeral.Format(p.Smoothing))
	w.line("table", fmt.Sprintf("{ %ssource = %s, points = %d, scatter = %s, y = %s, force = %s }",
		label, quote(p.Source), p.Rows, numeral.Format(p.Scatter), numberList(p.Y.Slice()), numberList(p.Force.Slice())))
}

func numberList(values []float64) string {
	const perLine = 6
	list := []byte("[")
	for i, value := range values {
		if i%perLine == 0 {
			list = append(list, "\n "...)
		}
		list = fmt.Appendf(list, " %s,", numeral.Scientific(value))
	}
	return string(list) + "\n]"
}

// readSaved reads the points of a curve, or the label of an earlier one.
func (r *reading) readSaved(t *table, smoothing *float64) (m *setup.Measurement, err error) {
	if _, repeated := t.find("same_as"); !repeated {
		return r.readPoints(t, smoothing)
	}
	err = readers{"same_as": scalar(func(label string) error {
		if m = r.labelled[label]; m == nil {
			return fmt.Errorf("no table above this one has the label %q", safetext.Excerpt(label))
		}
		return nil
	})}.read(t)
	if err != nil || smoothing == nil {
		return m, err
	}
	if m, err = setup.NewMeasurement(m.Source, m.Record, smoothing); err != nil {
		return nil, t.errorf("table: %w", err)
	}
	return m, nil
}

func (r *reading) readPoints(t *table, smoothing *float64) (*setup.Measurement, error) {
	var record specimen.Record
	source, label := "its table", ""
	list := func(to *[]float64) func(entry) error {
		return func(e entry) error {
			if len(e.list) > spline.MaxMeans {
				return e.errorf("%s has more than %d numbers; keep so many in a file of their own", e.key, spline.MaxMeans)
			}
			for _, text := range e.list {
				value, err := numeral.Parse(text)
				if err != nil {
					return e.errorf("%s: %w", e.key, err)
				}
				*to = append(*to, value)
			}
			return nil
		}
	}
	err := readers{
		"y": list(&record.Y), "force": list(&record.Force),
		"scatter": numberOf(setup.Parameter{Name: "scatter", Max: setup.MaxScale}, &record.Scatter),
		"points": scalar(func(text string) (err error) {
			record.Rows, err = numeral.ParseCount("points", text, sheet.MaxRows)
			return err
		}),
		"source": anyText(&source), "label": anyText(&label),
	}.read(t)
	if err != nil {
		return nil, err
	}
	record.Rows = max(record.Rows, len(record.Y))
	m, err := setup.NewMeasurement(source, record, smoothing)
	if err != nil {
		return m, t.errorf("table: %w", err)
	}
	if label != "" {
		r.labelled[label] = m
	}
	return m, nil
}

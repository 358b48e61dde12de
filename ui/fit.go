package ui

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"snapscope/internal/analysis/design"
	"snapscope/internal/figure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/table"
)

// columns returns the values that a table gives for each parameter.
func columns(data *table.Data) map[*setup.Parameter][]float64 {
	values := map[*setup.Parameter][]float64{}
	for _, row := range data.Rows {
		for _, c := range row.Conditions {
			values[c.Parameter] = append(values[c.Parameter], c.Value)
		}
	}
	return values
}

func varies(values []float64) bool {
	return len(values) > 0 && slices.Min(values) != slices.Max(values)
}

// asMeasured returns s under the conditions that all rows share, and with a criterion that they use.
// Only then are the measurements drawn.
func asMeasured(s setup.Setup, data *table.Data) setup.Setup {
	for p, values := range columns(data) {
		if p != setup.Rate && len(values) == len(data.Rows) && !varies(values) {
			p.Set(&s, values[0])
		}
	}
	s.Criterion = data.Criterion(s.Criterion)
	return s
}

// openFit lists the parameters that can be fitted. Those that vary from row to row are conditions.
func (m *Model) openFit() {
	m.cancelSearch()
	s := m.state.setup
	data := m.options.Data
	if data == nil {
		m.notice = "There are no measurements to fit. Start snapscope with --data FILE."
		return
	}
	if data.Any(func(point table.Measurement) bool { return point.Unit >= s.Units() }) {
		m.notice = "The measurements are of more units than the assembly now has."
		return
	}
	given := columns(data)
	candidates := slices.Insert(s.Structure.Parameters(), 1, setup.Damping)
	candidates = slices.DeleteFunc(candidates, func(p *setup.Parameter) bool { return varies(given[p]) })
	if len(candidates) == 0 {
		m.notice = "The table varies every parameter, so none is left to fit."
		return
	}
	if m.fitted == nil {
		m.fitted = []*setup.Parameter{setup.K12, setup.Damping}
	}
	d := &dialog{title: "Fit to the measurements"}
	for _, p := range candidates {
		d.items = append(d.items, item{label: p.Symbol, detail: p.Label, ticked: slices.Contains(m.fitted, p)})
	}
	d.confirm = func() {
		var free []design.Free
		for i, p := range candidates {
			if d.items[i].ticked {
				free = append(free, design.Whole(s, p))
			}
		}
		m.fit(free)
	}
	m.dialog = d
}

func (m *Model) fit(free []design.Free) {
	if len(free) == 0 {
		m.notice = "Nothing was fitted: tick a parameter with " + m.keys.Play.Help().Key + "."
		return
	}
	if err := design.CheckFit(m.state.setup, free); err != nil {
		m.notice = fmt.Sprintf("Nothing was fitted: %v.", err)
		return
	}
	m.fitted = design.Parameters(free)
	data := &table.Data{Rows: table.Without(m.options.Data.Rows, m.fitted)}
	start := asMeasured(m.state.setup, data)
	m.state.data = data
	if !slices.Contains(m.state.figures(), figure.Snap) {
		m.state.view = setup.Explore
	}
	m.beginSearch(query{
		doing: "Fitting the sliders to the measurements", start: start, free: free,
		run: func(ctx context.Context, o design.Options) finding {
			fitted, err := design.Fit(ctx, start, free, data.Rows, o)
			if err != nil {
				return failure("Nothing was fitted: %v.", err)
			}
			return success(fitted.Setup, describeFit(fitted))
		},
	})
}

// describeFit puts the warnings first, since a small window may cut the end.
func describeFit(f design.Fitted) string {
	var text strings.Builder
	for _, warning := range f.Warnings() {
		fmt.Fprintf(&text, "Warning: %s. ", warning)
	}
	text.WriteString("Fitted")
	for _, e := range f.Estimates {
		standardError := "unknown"
		if !math.IsInf(e.Error, 1) {
			standardError = numeral.Digits(e.Error, 2)
		}
		fmt.Fprintf(&text, " %s = %s ± %s,", inWords(e.Parameter), e.Parameter.Show(e.Value), standardError)
	}
	fmt.Fprintf(&text, " with an rms residual of %s in Δ, if the model and all else are right.", numeral.Digits(f.RMS, 2))
	return text.String()
}

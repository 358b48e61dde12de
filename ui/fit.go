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

// fitter is the component that fits sliders to measurements, by way of a search.
type fitter struct {
	*desk
	search *search
	data   *table.Data        // nil if there are none
	fitted []*setup.Parameter // by the last fit
}

// open lists the parameters that can be fitted. Those that vary from row to row are conditions.
func (f *fitter) open() {
	f.finishDraft()
	s := f.state.setup
	data := f.data
	if data == nil {
		f.notice = "There are no measurements to fit. Start snapscope with --data FILE."
		return
	}
	if data.Any(func(point table.Measurement) bool { return point.Unit >= s.Units() }) {
		f.notice = "The measurements are of more units than the assembly now has."
		return
	}
	given := columns(data)
	candidates := slices.Insert(s.Structure.Parameters(), 1, setup.Damping)
	candidates = slices.DeleteFunc(candidates, func(p *setup.Parameter) bool { return varies(given[p]) })
	if len(candidates) == 0 {
		f.notice = "The table varies every parameter, so none is left to fit."
		return
	}
	if f.fitted == nil {
		f.fitted = []*setup.Parameter{setup.K12, setup.Damping}
	}
	m := &menu{title: "Fit to the measurements"}
	for _, p := range candidates {
		m.items = append(m.items, item{label: p.Symbol, detail: p.Label, ticked: slices.Contains(f.fitted, p)})
	}
	m.confirm = func() {
		var free []design.Free
		for i, p := range candidates {
			if m.items[i].ticked {
				free = append(free, design.Whole(s, p))
			}
		}
		f.fit(free)
	}
	f.overlay = m
}

func (f *fitter) fit(free []design.Free) {
	if len(free) == 0 {
		f.notice = "Nothing was fitted: tick a parameter with " + f.keys.Play.Help().Key + "."
		return
	}
	if err := design.CheckFit(f.state.setup, free); err != nil {
		f.say("Nothing was fitted: %v.", err)
		return
	}
	f.fitted = design.Parameters(free)
	data := &table.Data{Rows: table.Without(f.data.Rows, f.fitted)}
	start := asMeasured(f.state.setup, data)
	begun := f.search.begin(query{
		doing: "Fitting the sliders to the measurements", start: start, free: free,
		run: func(ctx context.Context, o design.Options) finding {
			fitted, err := design.Fit(ctx, start, free, data.Rows, o)
			if err != nil {
				return failure("Nothing was fitted: %v.", err)
			}
			return success(fitted.Setup, describeFit(fitted))
		},
	})
	if begun {
		f.look(func(s *state) {
			s.data = data
			if !s.shows(figure.Snap) {
				s.view = setup.Explore
			}
		})
	}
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

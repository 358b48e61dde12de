package ui

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"snapscope/internal/analysis/design"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/background"
	"snapscope/internal/figure"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
)

// wanted is a read-out for which the user can name a value.
type wanted struct {
	field string // of the commands
	quote string // the placeholder of its current value
	label string // if not the field's own
}

// wantable lists the read-outs of a screen: those of its motion, then those of the statics.
func wantable(s state) []wanted {
	snap := func(unit int) wanted {
		field := study.UnitField(string(s.setup.Criterion)+"#", unit)
		return wanted{field, study.UnitField("{snap#}", unit), fmt.Sprint("snap point of unit ", unit+1)}
	}
	quoted := func(field string) wanted { return wanted{field: field, quote: "{" + field + "}"} }
	motion := []wanted{quoted("order"), snap(s.unit)}
	static := []wanted{quoted("static_order"), quoted(study.UnitField("sn#_delta", s.unit))}
	if s.setup.Shows(setup.Plane) {
		motion = []wanted{quoted("pathway"), {field: "rate_simulated", quote: "{critical_rate}"}, snap(0), snap(1)}
		static = []wanted{quoted("static_pathway")}
		for _, state := range statics.ThresholdStates {
			static = append(static, quoted(study.ThresholdField(state)))
		}
	}
	if s.driven() {
		motion = []wanted{quoted("state")}
	}
	return append(motion, static...)
}

// accepts tells what can be typed for a field, with so many units.
func accepts(f study.Field, units int) string {
	switch {
	case f.Kind == study.PathwayKind:
		return "ABD, AD or ACD"
	case f.Kind == study.StateKind && units == 2:
		return "A, B, C or D"
	case f.Kind == study.StateKind:
		return "u or d for each unit"
	case f.Kind == study.OrderKind && units == 3:
		return "as in 2>1>3"
	case f.Kind == study.OrderKind:
		return "every unit, with > between them"
	case f.Spec.Dimension == measure.Rate:
		return "a rate, as in 5e-4"
	}
	return "a value of Δ, as in 0.87"
}

// current returns "now" and the read-out's value, if the scene has it.
func (w wanted) current(scene *figure.Scene) string {
	needs := figure.QuoteNeeds(w.quote, scene.Now.Setup) | background.StaticsPart
	if !scene.Settled || scene.AnyStale(needs, scene.Now) {
		return ""
	}
	return "now " + scene.Quote(w.quote)
}

// openAsk offers the read-outs that the chosen slider can change.
func (s *search) openAsk() {
	s.finishDraft()
	from := s.state
	chosen := from.sliders.control(from)
	p := parameterOf(chosen)
	if p == nil {
		s.notice = "Only a slider that sets a parameter can search. Choose one, such as K12 or the rate."
		return
	}
	if _, ok := chosen.(pulseDial); ok {
		from = pulsed(from)
	}
	start := from.shown()
	scene := s.scene()
	m := &menu{title: "Move " + p.Symbol + " to set the"}
	for _, w := range wantable(from) {
		source, field, exists := study.Giving(w.field, start)
		if !exists || !slices.Contains(source.Inputs(start), p) {
			continue
		}
		label := cmp.Or(w.label, field.Label())
		m.add(label, w.current(scene), func() {
			s.overlay = newPrompt(label, accepts(field, start.Units()), func(text string) error {
				return s.ask(start, p, "the "+label, w.field+"="+text)
			})
		})
	}
	m.add("other result", "by its name", func() {
		byName := newPrompt("want", "as in zero1=0.86 at rate=1e-3", func(text string) error {
			return s.ask(start, p, "", text)
		})
		byName.words = true
		s.overlay = byName
	})
	s.overlay = m
}

// ask starts the search for a wish, whose result is called by a name or else by its field.
func (s *search) ask(start setup.Setup, p *setup.Parameter, name, text string) error {
	wish, err := design.ParseWish(text, start)
	if err != nil {
		return err
	}
	free := []design.Free{design.Whole(start, p)}
	wishes := []design.Wish{wish}
	if err := design.CheckWishes(start, free, wishes); err != nil {
		return err
	}
	value := figure.Spoken(wish.Want)
	if name == "" {
		name, value = wish.Subject()
	}
	s.begin(query{
		doing: fmt.Sprintf("Moving %s until %s is %s", inWords(p), name, value), start: start, free: free,
		run: func(ctx context.Context, o design.Options) finding {
			d, err := design.Meet(ctx, start, free, wishes, o)
			if err != nil {
				return failure("The search failed: %v.", err)
			}
			return describeDesign(d, p, name, value)
		},
	})
	return nil
}

// describeDesign says what a design with one free parameter gives, or why it does not give the value.
func describeDesign(d design.Design, p *setup.Parameter, name, value string) finding {
	v := d.Verdicts[0]
	at := fmt.Sprintf("%s = %s", inWords(p), p.Show(p.Get(d.Setup)))
	cannot := fmt.Sprintf("Found no %s at which %s is %s", inWords(p), name, value)
	switch {
	case d.Met && v.Smooth:
		return success(d.Setup, fmt.Sprintf("At %s %s is %s, but nothing snaps: no unit has a fold.", at, name, value))
	case d.Met && d.Tolerance > 0:
		return success(d.Setup, fmt.Sprintf("At %s %s is %s, and stays so within ±%.2g%%.",
			at, name, value, 100*d.Tolerance))
	case d.Met:
		return success(d.Setup, fmt.Sprintf("At %s %s is %s.", at, name, value))
	case len(d.Idle) > 0:
		return failure("%s: it does not depend on %s. Choose another slider.", cannot, inWords(p))
	case v.Err != nil:
		return failure("%s: %v.", cannot, v.Err)
	case v.Fragile != nil:
		return failure("At %s %s is %s, but a change of %g%% loses it. Try another slider.",
			at, name, value, 100*design.Robustness)
	case !v.Got.Exists:
		return failure("%s, nor one at which it exists. Try another slider.", cannot)
	}
	return failure("%s. The closest is %s, at %s. Try another slider.", cannot, figure.Spoken(v.Got), at)
}

// inWords names a parameter in running text, where Υ would be read as Y.
func inWords(p *setup.Parameter) string {
	if p == setup.Damping {
		return p.Name
	}
	return p.Symbol
}

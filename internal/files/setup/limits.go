package setup

import (
	"cmp"
	"math"

	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/truss"
)

// In returns the parameter as it is in a setup: with that setup's limits, slider, words and unit. A rig has
// no natural limits, so it accepts nearly any value, and its slider spans the values that make sense. A
// slider of a law's parameter, a mass or the range lies around the value in s; to keep it still while it is
// dragged, ask with the setup from before.
//
// The result gets and sets what p does, but is another pointer.
func (p *Parameter) In(s Setup) *Parameter {
	p = p.original()
	own := p.OfLaw() || p.place == ofMount || p == DeltaEnd
	if !own && !s.rig && !s.SI && !s.Physical() {
		return p
	}
	q := *p
	q.origin = p
	var key *Key
	law, found := s.lawWith(p)
	if p.place == ofLaw && found {
		key = law.Key(p.key)
		q.takeKey(key)
	}
	q.measures = s.Measures()
	q.Suffix = q.measures.Unit(q.Dimension)
	switch value := p.Get(s); {
	case p.builtIn:
	case key != nil && key.Track != nil:
		q.Slider = key.Track(value, law.valuer(s.ownOf(p)))
	case p.place == ofMount && p.column == MassColumn && p.Of <= s.Units() && law.Source.Kind().Continuous:
		q.Min = 0
		q.Slider = logarithmic(law.unit(s.ownOf(p), truss.Exact).Inertia(), -1, 3, value)
		q.Slider.Zero = true
	case p.place == ofLaw && value == 0:
		q.Slider = linear(q.clamp(-1), q.clamp(1))
	case p.place == ofLaw, p.place == ofMount && p.Min < 0:
		q.Slider = linearAround(value)
	case p.place == ofMount:
		q.Slider = Slider{From: decades(value, -1), To: decades(value, 1)}
	case p == DeltaEnd:
		q.Min = min(numeral.Round(s.Delta0+leastRange*s.span(), numeral.ExactDigits), value)
		q.Slider = linear(value-s.span()/2, value+s.span())
	case s.rig && p.place == ofWhole:
		q.fitToRig(s)
	}
	return &q
}

// ownOf returns the values that a parameter's unit sets for itself, if it belongs to one.
func (s Structure) ownOf(p *Parameter) Values {
	if p.Of == 0 {
		return Values{}
	}
	return s.units.At(p.Of - 1).Own
}

// takeKey gives a law's parameter what its own law says of it.
func (p *Parameter) takeKey(key *Key) {
	p.Min, p.Max, p.Dimension = key.Min, key.Max, key.Dimension
	p.Label = cmp.Or(p.Label, key.Label)
	if !p.builtIn {
		p.Help = cmp.Or(key.Help, p.Help)
	}
}

// leastRange is the share of the control's range that moving one of its ends must leave.
const leastRange = 1e-3

func (p *Parameter) original() *Parameter { return cmp.Or(p.origin, p) }

func (p *Parameter) fitToRig(s Setup) {
	p.Max = MaxScale
	switch p.origin {
	case K12:
		p.Help = "scale of every spring and grip"
		p.Slider = logarithmic(s.Scales().Coupling, -4, 2, s.K12)
	case Damping:
		p.Help = "viscous damping across each unit"
		p.Slider = logarithmic(s.Scales().Damping, -2, 2, s.Damping)
	case Rate:
		if s.gripped {
			p.Label = "pull rate"
		} else if s.Words().Rate != p.Label {
			p.Label = "drive rate"
		}
		p.Help = "rate at which the control changes"
		p.Min = MinScale
		p.Slider = logarithmic(s.Scales().Rate, -6, 0, s.Rate)
	case Hold:
		p.Slider = logarithmic(s.Scales().Time, 0, 4, s.Hold)
	case Delta0:
		p.Help = "value of the control at the start"
		p.Min = -MaxScale
		p.Max = max(numeral.Round(s.DeltaEnd()-leastRange*s.span(), numeral.ExactDigits), s.Delta0)
		p.Slider = linear(s.Delta0-s.span()/2, s.Delta0+s.span()/2)
	case Turn:
		p.Help = "value of the control at which a pulse turns back"
		p.Min = s.Delta0
		p.Max = s.DeltaEnd()
		p.Slider = linear(s.Delta0, s.Delta0+s.span())
	}
	p.Slider.Zero = p.origin.Slider.Zero
}

// logarithmic returns a slider over whole decades around a scale, widened to hold a value.
func logarithmic(scale float64, below, above int, value float64) Slider {
	s := Slider{From: decades(scale, below), To: decades(scale, above)}
	if value > 0 && value < s.From {
		s.From = decades(value, -1)
	}
	if value > s.To {
		s.To = decades(value, 1)
	}
	return s
}

// linearAround returns a slider from 0 to twice a value, or to either side of 0.
func linearAround(value float64) Slider {
	if value == 0 {
		return linear(-1, 1)
	}
	end := numeral.Round(2*value, 2)
	return linear(min(end, 0), max(end, 0))
}

// halfToDouble is the [Key.Track] of a size that cannot be 0.
func halfToDouble(x float64, _ Valuer) Slider {
	s := linear(x/2, numeral.Round(2*x, 2))
	s.From = numeral.Round(math.Floor(s.From/s.Notch)*s.Notch, linearDigits)
	return s
}

// decadeEachWay is the [Key.Track] of a property in which materials differ widely.
func decadeEachWay(x float64, _ Valuer) Slider { return logarithmic(x, -1, 1, x) }

// upToShare returns the [Key.Track] of a length that is often 0, and then runs to a share of another key.
func upToShare(share float64, of string) func(float64, Valuer) Slider {
	return func(x float64, value Valuer) Slider {
		return linear(min(numeral.Round(2*x, 2), 0), numeral.Round(max(2*x, share*value(of)), 2))
	}
}

// linear returns a slider with 20 to 50 notches at round values.
func linear(from, to float64) Slider {
	const fewest = 20
	widest := (to - from) / fewest
	notch := math.Pow10(int(math.Floor(math.Log10(widest))))
	for _, factor := range []float64{5, 2} {
		if factor*notch <= widest {
			return Slider{From: from, To: to, Notch: numeral.Round(factor*notch, 1)}
		}
	}
	return Slider{From: from, To: to, Notch: notch}
}

// Measures returns the setup's units of measure.
func (s Setup) Measures() measure.System {
	m := measure.System{Scale: s.Scale, SI: s.SI, PureCoupling: s.linkLaw != ""}
	switch {
	case s.loaded && !s.gripped:
		m.Delta = measure.Force
	case s.gripped || s.walled:
		m.Delta = measure.Length
	}
	return m
}

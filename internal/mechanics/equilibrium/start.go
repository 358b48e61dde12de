package equilibrium

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"snapscope/internal/mechanics/mechanism"
	"snapscope/truss"
)

// ErrNotUp reports trusses that cannot all rest above zero.
var ErrNotUp = errors.New("the trusses cannot all rest above zero")

const (
	// onMiddle is the share of its width within which a unit rests on its middle, and so on neither side.
	onMiddle = 1e-9
	// longestTravel is how many widths the control's range may be worth at the start. Accuracies are
	// shares of that range, so with more the folds of different units would run together.
	longestTravel = 1e5
)

// Start returns where the mechanism rests at Δ0, and begins it there.
func Start(ctx context.Context, m *mechanism.Mechanism) ([]float64, error) {
	p := NewPoint(m)
	p.Delta = m.Delta0
	if m.Monotone {
		return p.Y, p.top(ctx)
	}
	for i, u := range m.Units {
		p.Y[i] = u.Start
	}
	if err := p.Descend(ctx); errors.Is(err, errBalanced) {
		return nil, fmt.Errorf("%w: at delta0 = %g it is balanced on a ridge or a flat, not in a well; "+
			"give its law a start on the side where it should rest", truss.ErrNoStart, m.Delta0)
	} else if err != nil {
		return nil, err
	}
	for i, u := range m.Units {
		if math.Abs(p.Y[i]-m.Middles[i]) < onMiddle*u.Width {
			return nil, fmt.Errorf("%w: at delta0 = %g unit %d rests on its middle, y = %g; change its start or its middle",
				truss.ErrNoStart, m.Delta0, i+1, m.Middles[i])
		}
	}
	if travel := m.Span * m.Size(p.Slope()); travel > longestTravel {
		return nil, fmt.Errorf("%w: the control's range is %.1g times what moves a unit across its own, "+
			"which blurs the snaps; lower delta_end", truss.ErrParameter, travel/2)
	}
	m.Begin(p.Y)
	return p.Y, nil
}

// top moves the point to the highest equilibrium of trusses, which must be above zero. It starts
// above every equilibrium: at one height, where each unit pushes down.
func (p *Point) top(ctx context.Context) error {
	height := 1.0
	pushesUp := func(u mechanism.Unit) bool { return u.Law.Derivatives(height, p.Delta).Y <= 0 }
	for ; slices.ContainsFunc(p.m.Units, pushesUp); height *= 1.5 {
		if height > 1e9 { // only a quartic energy that is unbounded below
			return ErrNotUp
		}
	}
	for i := range p.Y {
		p.Y[i] = height
	}
	if err := p.Descend(ctx); err != nil {
		return err
	}
	if slices.Min(p.Y) <= 0 {
		return ErrNotUp
	}
	return nil
}

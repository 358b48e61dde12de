package setup

import (
	"fmt"
	"math"
	"strings"

	"snapscope/internal/files/numeral"
	"snapscope/internal/terminal/safetext"
)

// MaxPoints is the size of the largest grid.
const MaxPoints = 10_000_000

// Sweep is a parameter's values from From to To, both included.
type Sweep struct {
	Parameter *Parameter
	From, To  float64
	N         int
	Log       bool
}

// ParseSweep reads NAME=FROM:TO:N[:log].
func (s Setup) ParseSweep(text string) (sweep Sweep, err error) {
	name, spec, _ := strings.Cut(text, "=")
	parts := strings.Split(spec, ":")
	if len(parts) < 3 || len(parts) > 4 {
		return sweep, fmt.Errorf("%q is not of the form NAME=FROM:TO:N[:log]", safetext.Excerpt(text))
	}
	var parse Parser
	sweep.Parameter, parse, err = s.Parser(name)
	if err != nil {
		return sweep, err
	}
	sweep.From, err = parse(parts[0])
	if err != nil {
		return sweep, err
	}
	sweep.To, err = parse(parts[1])
	if err != nil {
		return sweep, err
	}
	sweep.N, err = numeral.ParseCount("N", parts[2], MaxPoints)
	if err != nil {
		return sweep, err
	}
	if sweep.N == 1 && sweep.From != sweep.To {
		return sweep, fmt.Errorf("1 point cannot include both %s and %s; N accepts 2 to %d here",
			numeral.Format(sweep.From), numeral.Format(sweep.To), MaxPoints)
	}
	if len(parts) == 4 {
		spacing, err := Choose("spacing", parts[3], []string{"log", "lin"})
		if err != nil {
			return sweep, err
		}
		sweep.Log = spacing == "log"
		if sweep.Log && (sweep.From == 0 || sweep.To == 0 || sweep.From < 0 != (sweep.To < 0)) {
			return sweep, fmt.Errorf("a log sweep cannot reach 0; start %s above 0, or leave out :log", sweep.Parameter.Name)
		}
	}
	return sweep, nil
}

// Value returns the ith value. Rounding off the last digits gives 0.3 rather than
// 0.30000000000000004, and 1e-3 exactly in a sweep of decades.
func (s Sweep) Value(i int) float64 {
	switch i {
	case 0:
		return s.From
	case s.N - 1:
		return s.To
	}
	x := float64(i) / float64(s.N-1)
	value := numeral.Round(s.From+x*(s.To-s.From), 15)
	if s.Log {
		from, to := math.Log(math.Abs(s.From)), math.Log(math.Abs(s.To))
		value = numeral.Round(math.Copysign(math.Exp(from+x*(to-from)), s.From), 14)
	}
	return min(max(value, min(s.From, s.To)), max(s.From, s.To))
}

// Grid is the product of sweeps, the last varying fastest. With none it has one point.
type Grid []Sweep

// With returns the grid extended by a sweep.
func (g Grid) With(s Sweep) (Grid, error) {
	for _, other := range g {
		if other.Parameter == s.Parameter {
			return g, fmt.Errorf("%s is varied twice", s.Parameter.Name)
		}
	}
	if points := int64(g.Len()) * int64(s.N); points > MaxPoints {
		return g, fmt.Errorf("the grid has %d points; at most %d are accepted", points, MaxPoints)
	}
	return append(g, s), nil
}

// Len returns the number of points.
func (g Grid) Len() int {
	n := 1
	for _, s := range g {
		n *= s.N
	}
	return n
}

// At returns base with the values of the ith point.
func (g Grid) At(base Setup, i int) Setup {
	for k := len(g) - 1; k >= 0; k-- {
		g[k].Parameter.Set(&base, g[k].Value(i%g[k].N))
		i /= g[k].N
	}
	return base
}

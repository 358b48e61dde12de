package setupfile

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/numeric/rootfind"
	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

// What a static record does not tell, as shares of what it does.
const (
	// usualWeight is that of a specimen's moving parts, over its peak force.
	usualWeight = 0.1
	gravity     = 9.81 // m/s²
	// usualSpring is the spring's stiffness over the gentlest mean slope from peak to valley. Below 1,
	// each specimen snaps.
	usualSpring = 0.5
	// usualOverload is the force at the end of the pull, above the highest peak, over the fall from it.
	usualOverload = 0.15
)

// LawsOfFiles returns the law of each file, named after it. A file that is listed twice is read once.
func LawsOfFiles(paths []string, o CurveOptions) (laws []setup.Law, notices []Notice, err error) {
	for i, path := range paths {
		if first := slices.Index(paths, path); first < i {
			laws = append(laws, laws[first])
			continue
		}
		m, own, err := Measure(path, o)
		if err != nil {
			return nil, nil, err
		}
		notices = append(notices, own...)
		laws = append(laws, m.Law(nameFor(path, laws)))
	}
	return laws, notices, nil
}

// nameFor returns a name that a setup file accepts, and that none of the others has.
func nameFor(path string, others []setup.Law) string {
	const room = len("-1000")
	stem := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || r >= '0' && r <= '9' || r == '-' {
			return unicode.ToLower(r)
		}
		return '_'
	}, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	stem = strings.ToValidUTF8(stem[:min(len(stem), maxNameLength-room)], "")
	if !lawName().MatchString(stem) {
		stem = "curve"
	}
	name := stem
	for n := 2; hasLaw(others, name); n++ {
		name = fmt.Sprint(stem, "-", n)
	}
	return name
}

// InSeries returns the setup file of measured specimens in series, pulled through a spring.
func InSeries(specimens []setup.Law) (File, error) {
	if len(specimens) > truss.MaxUnits {
		return File{}, fmt.Errorf("too many specimens; a rig has at most %d", truss.MaxUnits)
	}
	f := File{Layer: setup.Layer{Links: setup.Series, View: setup.Motion}}
	first, _ := specimens[0].Measurement()
	var curves []*forcelaw.Curve
	for _, law := range specimens {
		m, _ := law.Measurement()
		if err := law.Snaps(); err != nil {
			return File{}, err
		}
		if m.Record.SI != first.Record.SI {
			return File{}, fmt.Errorf("of %s and %s only one states its units; give those of the other, as in --units mm,N",
				first.Source, m.Source)
		}
		if !hasLaw(f.Laws, law.Name) {
			f.Laws = append(f.Laws, law)
		}
		curves = append(curves, m.Curve)
	}
	if _, err := takeUnitsOfTables(&f.Layer); err != nil {
		return File{}, err
	}
	p := pullFor(curves)
	for i, law := range specimens {
		u := setup.UnitSpec{Law: law.Name, Mount: setup.UsualMount()}
		if first.Record.SI {
			u.Mount[setup.MassColumn] = max(numeral.Round(usualWeight*p.force/gravity, setup.ChosenDigits), setup.MinScale)
		}
		if i == len(specimens)-1 {
			u.Mount[setup.GripColumn] = 1
		}
		f.Units = append(f.Units, u)
		f.guessed = append(f.guessed, setup.MountOf(i)[setup.MassColumn])
	}
	f.Set(setup.K12, p.spring)
	f.Set(setup.Delta0, p.from)
	f.Set(setup.DeltaEnd, p.to)
	f.guessed = append(f.guessed, setup.K12, setup.DeltaEnd)
	return f, nil
}

// pull is one that snaps every specimen of a series.
type pull struct {
	force    float64 // at its end
	spring   float64
	from, to float64
}

func pullFor(curves []*forcelaw.Curve) pull {
	p := pull{spring: math.Inf(1)}
	for _, c := range curves {
		peak, _ := c.Peak()
		valley, _ := c.Valley()
		fall := c.Force(peak) - c.Force(valley)
		p.force = max(p.force, max(c.Force(peak), 0)+usualOverload*fall)
		p.spring = min(p.spring, numeral.Round(usualSpring*fall/(valley-peak), setup.ChosenDigits))
	}
	p.to = p.force / p.spring
	for _, c := range curves {
		unit, _ := c.RigUnit()
		p.from += unit.Start
		p.to += stretchAt(c, p.force)
	}
	// Both ends are round, in the second digit of the distance between them.
	place := math.Pow10(int(math.Floor(math.Log10(p.to-p.from))) - 1)
	p.from = numeral.Round(math.Round(p.from/place)*place, numeral.ExactDigits)
	p.to = numeral.Round(math.Ceil(p.to/place)*place, numeral.ExactDigits)
	return p
}

// stretchAt returns where a curve bears a force after its valley, but no further than a range past its data.
func stretchAt(c *forcelaw.Curve, force float64) float64 {
	valley, _ := c.Valley()
	width := c.Range()[1] - c.Range()[0]
	furthest := c.Range()[1] + width
	excess := func(y float64) float64 { return c.Force(y) - force }
	if excess(furthest) <= 0 {
		return furthest
	}
	return rootfind.Find(excess, valley, furthest, excess(valley), excess(furthest), 1e-6*width)
}

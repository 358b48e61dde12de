// Package figure turns the solver's results into descriptions of plots. The same
// description serves the explorer, the plot command and the exports.
package figure

import (
	"cmp"
	"fmt"
	"unicode"
	"unicode/utf8"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/table"
)

// DefaultAzimuth shows all four states of [Branches3D] apart.
const DefaultAzimuth = 30

// Scene is what figures are made from: the solver's newest results, and how the
// viewer wants them shown.
type Scene struct {
	background.Snapshot
	Now        background.Request // parts computed for other parameters are dimmed
	Settled    bool               // the solver has nothing more to send
	Ghost      *Ghost
	Playing    bool    // show the playhead also where it is not essential
	Azimuth    float64 // of Branches3D, in degrees
	Unit       int     // the chosen one, from 0, for the figures that show one unit or two of many
	Inset      bool    // the structure is drawn small, so it goes without the gauges of its heights
	ScaledRate bool    // plot delays against Υ·rate
	// Data holds measured snap points for [Snap] to draw over its curves, or is nil.
	Data *table.Data

	withheld bool            // see [Scene.Withholding]
	layers   background.Part // of the form that is being drawn, those that have come
}

// Ghost is an earlier release, kept for comparison.
type Ghost struct {
	Run   *background.Run
	Curve *background.Curve // may be nil
}

// Plots returns the figure's plots, which stack if there are several. Until the
// solver has sent what they need, there is one, and it is empty.
func (s *Scene) Plots(n Name) []chart.Plot {
	plots := s.draw(entries[n])
	plots[0].Title = cmp.Or(plots[0].Title, capitalised(n.Shows()))
	if s.withheld {
		n.withhold(plots)
	}
	return plots
}

func (s *Scene) draw(e *entry) []chart.Plot {
	waiting := []chart.Plot{{Sketch: true}}
	if s.Statics == nil || s.units() != s.Now.Setup.Units() {
		return waiting
	}
	solved := s.Now.Setup // old results keep the form that they had
	solved.Structure = s.Statics.Structure
	f := e.formFor(solved)
	missing := s.Missing()
	if f.draw == nil || f.reads&missing != 0 || !e.fits(solved) {
		return waiting
	}
	drawing := *s
	drawing.layers = f.layers &^ missing
	plots := f.draw(&drawing)
	if s.stale(f.reads) {
		for i := range plots {
			plots[i].DimSince(chart.Plot{})
		}
	}
	return plots
}

// has reports whether a result is among the layers of the figure, and has come.
func (s *Scene) has(part background.Part) bool { return s.layers&withPlayed(part, s.Now.Setup) != 0 }

// layer lets draw append to a plot if the scene has the result, and dims that if the result is stale.
func (s *Scene) layer(p *chart.Plot, part background.Part, draw func()) {
	if !s.has(part) {
		return
	}
	before := *p
	draw()
	if s.stale(part) {
		p.DimSince(before)
	}
}

// Figure returns the named figures side by side, with the parameters in the caption.
func (s *Scene) Figure(names ...Name) chart.Figure {
	var f chart.Figure
	var shown background.Part
	for i, width := range Widths(s.Now.Setup, names) {
		f.Columns = append(f.Columns, s.Plots(names[i]))
		f.Columns[i][0].Width = width
		shown |= names[i].Needs(s.Now.Setup)
	}
	if shown&(background.DrivePart|background.MemoryPart) != 0 {
		f.Caption = driveCaption(s.Now.Setup)
	} else {
		f.Caption = Caption(s.Now.Setup)
	}
	if shown&(background.OddsPart|background.BandsPart) != 0 {
		f.Caption += fmt.Sprintf(" Scatter: %s.", s.Now.Setup.Scatter)
	}
	return f
}

// played returns the run through which the playhead moves, or nil.
func (s *Scene) played() *background.Run { return s.Played(s.Now) }

// now returns the state of a run at the playhead.
func (s *Scene) now(run *background.Run) background.Sample { return run.At(run.Playhead(s.Now)) }

func (s *Scene) stale(parts background.Part) bool {
	return s.AnyStale(withPlayed(parts, s.Now.Setup), s.Now)
}

func capitalised(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

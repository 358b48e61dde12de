package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/truss"
)

const (
	// mostClasses fit a field's cell. Any further outcomes share the last.
	mostClasses = 250
	// mostLabels go to the largest regions.
	mostLabels = 8
	// current is the pattern of the one region that stands out from many, and is always named.
	current = '#'
)

// regions fills a plot with a map, and names its largest regions. It returns why cells have no answer.
func regions[T ~string](p *chart.Plot, r *background.Raster[T], classOf func(T) chart.Class) (failed failures) {
	if !r.Complete {
		p.Title += fmt.Sprintf(", %d%%", r.Percent())
	}
	f := &chart.Field{X: p.X, Y: p.Y, Columns: background.MapColumns, Rows: background.MapRows, Grain: r.Spacing()}
	p.Field = f
	f.Cells = make([]uint8, f.Columns*f.Rows)
	known := map[T]uint8{}
	var areas []int
	for i := range f.Cells {
		value, err := r.At(i/f.Rows, i%f.Rows)
		if err != nil {
			failed.note(err)
			value = noAnswer
		} else if value == "" && !r.Complete {
			continue
		}
		if known[value] == 0 {
			switch {
			case err != nil:
				f.Classes = append(f.Classes, chart.Class{Name: noAnswer, Ink: chart.Yellow, Pattern: 'x'})
			case len(f.Classes) < mostClasses:
				f.Classes = append(f.Classes, classOf(value))
			case f.Classes[len(f.Classes)-1].Name != otherOutcomes.Name:
				f.Classes = append(f.Classes, otherOutcomes)
			}
			known[value] = uint8(len(f.Classes))
			areas = append(areas, 0)[:len(f.Classes)]
		}
		f.Cells[i] = known[value]
		areas[known[value]-1]++
	}
	if slices.ContainsFunc(f.Classes, func(c chart.Class) bool { return c.Pattern == current }) {
		p.Notes = append(p.Notes, "colour: the present order; grey: the others")
		nameRegions(p, areas)
		return failed
	}
	distinguish(f, areas)
	f.Key = nameRegions(p, areas)
	return failed
}

// largestFirst returns the indices of some areas.
func largestFirst(areas []int) []int {
	order := make([]int, len(areas))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int { return areas[b] - areas[a] })
	return order
}

// nameRegions labels the largest regions that have room. If it leaves any without, it returns a key to
// all, those first.
func nameRegions(p *chart.Plot, areas []int) (key []chart.Class) {
	var labelled []chart.Class
	for rank, k := range largestFirst(areas) {
		class := p.Field.Classes[k]
		// Shortened orders look alike, so only the one that stands out is named.
		wanted := class.Pattern == current || rank < mostLabels && !strings.Contains(class.Name, "…")
		if wanted {
			if at, roomy := heart(p.Field, uint8(1+k)); roomy {
				p.Labels = append(p.Labels, chart.Label{At: at, Text: class.Name})
				labelled = append(labelled, class)
				continue
			}
		}
		if areas[k] > 0 {
			key = append(key, class)
		}
	}
	if key == nil {
		return nil
	}
	return append(key, labelled...)
}

// distinguish gives every class a colour and a pattern of its own. The larger of two that look alike
// keeps its look. Those for which none is left become one class.
func distinguish(f *chart.Field, areas []int) {
	var spare []chart.Class
	for _, shade := range []float64{regionShade, strongShade} {
		for _, ink := range regionInks {
			spare = append(spare, chart.Class{Ink: ink.Shaded(shade), Pattern: regionPatterns[len(spare)]})
		}
	}
	var repeats []int
	for _, k := range largestFirst(areas) {
		ink := f.Classes[k].Ink
		if i := slices.IndexFunc(spare, func(c chart.Class) bool { return c.Ink == ink }); i >= 0 {
			spare = slices.Delete(spare, i, i+1)
		} else if ink != ink.Unshaded() { // the others are no outcomes, and have their own looks
			repeats = append(repeats, k)
		}
	}
	for i, k := range repeats {
		switch {
		case i < len(spare):
			f.Classes[k].Ink = spare[i].Ink
			f.Classes[k].Pattern = spare[i].Pattern
		case i == len(spare):
			f.Classes[k] = otherOutcomes
		default:
			into := repeats[len(spare)]
			for cell, class := range f.Cells {
				if int(class) == 1+k {
					f.Cells[cell] = uint8(1 + into)
				}
			}
			areas[into] += areas[k]
			areas[k] = 0
		}
	}
}

var otherOutcomes = chart.Class{Name: "others", Ink: chart.Plain.Shaded(1), Pattern: '?'}

var (
	regionInks = []chart.Ink{
		chart.Orange, chart.Blue, chart.Green, chart.Purple, chart.Red, chart.Violet, chart.Muted, chart.Yellow,
	}
	// regionPatterns stand for those inks where there are no tints: in the usual shade, then in the strong one.
	regionPatterns = []rune(`bc.'/\-+oszv=*ew`)
)

const (
	// regionShade is the strength of a region's colour: clear from the back of a hall, and yet behind its label.
	regionShade = 0.33
	// strongShade is told from it in 256 colours too.
	strongShade = 0.67
)

func region(name string, ink chart.Ink) chart.Class {
	return chart.Class{
		Name: name, Ink: ink.Shaded(regionShade), Pattern: regionPatterns[max(slices.Index(regionInks, ink), 0)],
	}
}

// mostColoured units have so few orders that colours tell them apart.
const mostColoured = 4

// outcomeClass gives each pathway or order a colour. Among the countless orders of more units only
// the current one has its colour, and the others are the greyer the more they differ from it.
func (s *Scene) outcomeClass(o background.Outcome) chart.Class {
	if o == "" {
		return chart.Class{Name: "not all snap", Ink: chart.Faint, Pattern: '~'}
	}
	ink := s.releases().ink(string(o))
	class := region(s.releases().name(string(o)), ink)
	if s.units() <= mostColoured || !s.has(background.RunPart) {
		return class
	}
	now := background.OutcomeOf(s.Run.Result, s.Now.Setup.Criterion)
	if o == now {
		class.Ink = ink.Shaded(0.5)
		class.Pattern = current
		return class
	}
	class.Ink = chart.Muted.Shaded(0.42 * (1 - math.Sqrt(unlike(string(o), string(now), s.units()))))
	class.Pattern = '.'
	return class
}

// unlike returns the share of the pairs of units whose turn differs between two orders. A tie in one counts half.
func unlike(a, b string, units int) float64 {
	turns := func(order string) []int {
		turn := make([]int, units)
		for k, group := range strings.Split(order, ">") {
			for name := range strings.SplitSeq(group, "+") {
				if unit, err := strconv.Atoi(name); err == nil {
					turn[unit-1] = k
				}
			}
		}
		return turn
	}
	x := turns(a)
	y := turns(b)
	sum := 0.0
	for i := range units {
		for j := range i {
			sum += math.Abs(float64(cmp.Compare(x[i], x[j]) - cmp.Compare(y[i], y[j])))
		}
	}
	return sum / float64(units*(units-1))
}

func stateClass(state truss.Signs) chart.Class {
	if state == background.Unsettled {
		return chart.Class{Name: "never settles", Ink: chart.Faint, Pattern: '~'}
	}
	return region(StateName(state), StateInk(state))
}

// heart returns the point deepest inside a class's region, if that has room for a name.
func heart(f *chart.Field, class uint8) (at chart.Point, ok bool) {
	const stride, stretch = 2, 2 // a name is wider than it is tall
	inside := func(x, y int) bool {
		return x >= 0 && x < f.Columns && y >= 0 && y < f.Rows && f.Cells[x*f.Rows+y] == class
	}
	deepest := 1
	for x := 0; x < f.Columns; x += stride {
		for y := 0; y < f.Rows; y += stride {
			depth := 0
			for inside(x-stretch*depth, y) && inside(x+stretch*depth, y) && inside(x, y-depth) && inside(x, y+depth) {
				depth++
			}
			if depth > deepest {
				deepest = depth
				ok = true
				at = xy(f.X.At((float64(x)+0.5)/float64(f.Columns)), f.Y.At((float64(y)+0.5)/float64(f.Rows)))
			}
		}
	}
	return at, ok
}

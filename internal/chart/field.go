package chart

import (
	"image"
	"math"
	"slices"
)

// Field divides a rectangle into classes.
type Field struct {
	X, Y          Axis // that it spans
	Columns, Rows int
	Cells         []uint8 // by columns: 0 for none, or 1 + an index into Classes
	Classes       []Class
	Key           []Class // what the legend explains
	Stale         bool
	// Grain is the spacing, in cells, at which regions with smooth edges were sampled. An export runs
	// their edges between the samples. With 0 it draws the cells as they are.
	Grain int
	// Relief says that the classes are shades of a height. They then give way to lines, and need no legend.
	Relief bool
}

// Class is one kind of region in a field.
type Class struct {
	Name    string
	Ink     Ink
	Pattern rune // fills it where there are too few colours for a tint
	Singled bool // it shows even where a terminal has too few rows for it
}

func (f *Field) at(x, y float64) (Class, bool) {
	u, v := f.X.Fraction(x), f.Y.Fraction(y)
	if !(u >= 0 && u < 1 && v >= 0 && v < 1) {
		return Class{}, false
	}
	if k := f.cell(image.Pt(int(u*float64(f.Columns)), int(v*float64(f.Rows)))); k > 0 {
		return f.Classes[k-1], true
	}
	return Class{}, false
}

// between returns the class halfway from one Y to another, unless a row there is singled out or has a name that is
// rare at that X. So a single row that differs still shows where a terminal has fewer rows than the field.
func (f *Field) between(x, fromY, toY float64) (class Class, found bool) {
	const rare = 20 // one row in so many; to favour more would distort the shares
	u := f.X.Fraction(x)
	if !(u >= 0 && u < 1) {
		return class, false
	}
	column := f.Cells[int(u*float64(f.Columns))*f.Rows:][:f.Rows]
	row := func(y float64) int { return min(max(int(f.Y.Fraction(y)*float64(f.Rows)+0.5), 0), f.Rows) }
	class, found = f.at(x, (fromY+toY)/2)
	count := func(name string) (n int) {
		for _, k := range column {
			if k > 0 && f.Classes[k-1].Name == name {
				n++
			}
		}
		return n
	}
	covered := column[row(fromY):row(toY)]
	if i := slices.IndexFunc(covered, func(k uint8) bool { return k > 0 && f.Classes[k-1].Singled }); i >= 0 {
		class = f.Classes[covered[i]-1]
	}
	for _, k := range covered {
		if k > 0 && f.Classes[k-1].Name != class.Name && count(f.Classes[k-1].Name) <= max(f.Rows/rare, 1) {
			class = f.Classes[k-1]
		}
	}
	return class, found
}

// cell returns 0 outside the field.
func (f *Field) cell(at image.Point) uint8 {
	if at.X < 0 || at.Y < 0 || at.X >= f.Columns || at.Y >= f.Rows {
		return 0
	}
	return f.Cells[at.X*f.Rows+at.Y]
}

// The four directions, anticlockwise, and for a step in each from a corner, the cell on its left.
var (
	steps  = [4]image.Point{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}
	onLeft = [4]image.Point{{0, 0}, {-1, 0}, {-1, -1}, {0, -1}}
)

// sides returns the classes to the left and right of a step from a corner.
func (f *Field) sides(corner image.Point, step int) (left, right uint8) {
	return f.cell(corner.Add(onLeft[step])), f.cell(corner.Add(onLeft[(step+3)%4]))
}

func (f *Field) cornerIndex(corner image.Point) int { return corner.X*(f.Rows+1) + corner.Y }

// byInk returns the field with each cell in the first class of its colour, so that no unseen border bends a seen one.
func (f *Field) byInk() *Field {
	first := make([]uint8, 1+len(f.Classes))
	for k, class := range f.Classes {
		first[k+1] = uint8(1 + slices.IndexFunc(f.Classes, func(c Class) bool { return c.Ink == class.Ink }))
	}
	merged := *f
	merged.Cells = make([]uint8, len(f.Cells))
	for i, k := range f.Cells {
		merged.Cells[i] = first[k]
	}
	return &merged
}

// outlines returns the closed borders of each class, as fractions of the field. A class lies to the left of its
// borders, so holes wind the other way. Neighbours share their points, and so leave no gaps.
func (f *Field) outlines() [][][]Point {
	f = f.byInk()
	places := f.smoothedCorners()
	walked := make([][4]bool, len(places))
	outlines := make([][][]Point, len(f.Classes))
	for i := range places {
		for step := range steps {
			corner := image.Pt(i/(f.Rows+1), i%(f.Rows+1))
			class, other := f.sides(corner, step)
			if class == 0 || class == other || walked[i][step] {
				continue
			}
			var loop []Point
			for !walked[f.cornerIndex(corner)][step] {
				walked[f.cornerIndex(corner)][step] = true
				at := places[f.cornerIndex(corner)]
				loop = extend(loop, Point{X: at.X / float64(f.Columns), Y: at.Y / float64(f.Rows)})
				corner = corner.Add(steps[step])
				for step = (step + 1) % 4; ; step = (step + 3) % 4 { // turn left if the border does
					if left, right := f.sides(corner, step); left == class && right != class {
						break
					}
				}
			}
			outlines[class-1] = append(outlines[class-1], loop)
		}
	}
	return outlines
}

// extend adds a point to a line, in place of the last if that lies on a level or upright way to it.
func extend(line []Point, to Point) []Point {
	if n := len(line); n > 1 {
		if a, b := line[n-2], line[n-1]; a.X == b.X && b.X == to.X || a.Y == b.Y && b.Y == to.Y {
			line = line[:n-1]
		}
	}
	return append(line, to)
}

// link is a corner on a border between classes.
type link struct {
	corner    int
	ends      []int // the next corners along the borders that meet in it
	low, high Point // the box in which it may move
}

// smoothedCorners returns the place of every corner of the cells. Those on a border move to take out its steps,
// but never past a sample, so each sample stays in its own region. The frame stays where it is.
func (f *Field) smoothedCorners() []Point {
	places := make([]Point, (f.Columns+1)*(f.Rows+1))
	var links []link
	for i := range places {
		corner := image.Pt(i/(f.Rows+1), i%(f.Rows+1))
		places[i] = Point{X: float64(corner.X), Y: float64(corner.Y)}
		if l, ok := f.linkAt(corner); ok {
			links = append(links, l)
		}
	}
	// Averaging spreads a step over √passes cells, and the steps of a gentle slope are ten or twenty long. It
	// also shrinks a bend, which is undone by averaging what it took away and adding that back (Tukey's twicing).
	passes := 120 * f.Grain
	if f.Relief { // its borders are short and bent
		passes = 8
	}
	lost := slices.Clone(places)
	average(places, links, passes)
	for i, at := range places {
		lost[i] = Point{X: lost[i].X - at.X, Y: lost[i].Y - at.Y}
	}
	average(lost, links, passes)
	for i, back := range lost {
		places[i] = Point{X: places[i].X + back.X, Y: places[i].Y + back.Y}
	}
	// Holding the corners back leaves kinks, which a few more passes ease.
	for pass := range 1 + 8*f.Grain {
		average(places, links, min(pass, 1))
		for _, l := range links {
			at := &places[l.corner]
			at.X, at.Y = min(max(at.X, l.low.X), l.high.X), min(max(at.Y, l.low.Y), l.high.Y)
		}
	}
	return places
}

func (f *Field) linkAt(corner image.Point) (link, bool) {
	if f.Grain == 0 || !corner.In(image.Rect(1, 1, f.Columns, f.Rows)) {
		return link{}, false
	}
	own := f.cell(corner)
	if !slices.ContainsFunc(onLeft[1:], func(to image.Point) bool { return f.cell(corner.Add(to)) != own }) {
		return link{}, false // it lies inside a region, as most do
	}
	var ends []int
	reach := 0.48 * float64(f.Grain)
	for step := range steps {
		if left, right := f.sides(corner, step); left != right {
			ends = append(ends, f.cornerIndex(corner.Add(steps[step])))
		}
		if f.isTip(corner.Add(onLeft[step])) { // it would shrink to nothing
			reach = math.Min(reach, 0.25)
		}
	}
	x, y := float64(corner.X), float64(corner.Y)
	return link{
		corner: f.cornerIndex(corner), ends: ends,
		low: Point{X: x - reach, Y: y - reach}, high: Point{X: x + reach, Y: y + reach},
	}, true
}

// isTip reports whether a cell has at most one neighbour of its own class.
func (f *Field) isTip(at image.Point) bool {
	alike := 0
	for _, step := range steps {
		if f.cell(at.Add(step)) == f.cell(at) {
			alike++
		}
	}
	return alike <= 1
}

// average moves each link halfway to the middle of its neighbours, again and again.
func average(places []Point, links []link, passes int) {
	moved := make([]Point, len(links))
	for range passes {
		for i, l := range links {
			var middle Point
			for k, end := range l.ends {
				middle = middle.towards(places[end], 1/float64(k+1))
			}
			moved[i] = places[l.corner].towards(middle, 0.5)
		}
		for i, l := range links {
			places[l.corner] = moved[i]
		}
	}
}

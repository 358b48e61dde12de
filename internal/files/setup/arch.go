package setup

import (
	"fmt"
	"math"
	"slices"

	lru "github.com/hashicorp/golang-lru/v2"

	"snapscope/internal/cache/frozen"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

// archSource is the [Source] of a real arch, which is given by its ends and its dimensions.
type archSource forcelaw.Ends

const (
	clamped = archSource(forcelaw.Clamped)
	pinned  = archSource(forcelaw.Pinned)
	guided  = archSource(forcelaw.Guided)
)

var archKind = Kind{
	Key: "arch", Version: 4, Drawing: Arch, Words: archWords,
	SI: true, Walled: true, Continuous: true,
	Parse: func(text string) (Source, error) {
		return Choose("kind of ends", text, []archSource{clamped, pinned, guided})
	},
}

func init() { Kinds = append(Kinds, &archKind) }

// usualFlaw is a share of the thickness. It is less than any real part has, and enough to choose a side.
const usualFlaw = 0.01

var archKeys = []Key{
	{
		Parameter: positive("span", "distance between the ends", measure.Length),
		Track:     halfToDouble, Exact: true,
	},
	{
		Parameter: Parameter{Name: "rise", Help: "height of the stress-free shape", Dimension: measure.Length, Max: MaxScale},
		Default:   Constant(0), Track: upToShare(0.05, "span"),
	},
	{
		Parameter: positive("thickness", "thickness, in the plane of bending", measure.Length),
		Track:     halfToDouble,
	},
	{
		Parameter: positive("width", "width, across the plane of bending", measure.Length),
		Track:     halfToDouble, Exact: true,
	},
	{
		Parameter: positive("modulus", "Young's modulus", measure.Pressure),
		Track:     decadeEachWay,
	},
	{
		Parameter: positive("density", "density", measure.Density),
		Track:     decadeEachWay, Exact: true,
	},
	{
		Parameter: signed("squeeze", "how far the ends are pushed together at Δ = 0", measure.Length, MaxScale),
		Default:   Constant(0), Track: upToShare(0.005, "span"),
	},
	{
		Parameter: signed("walls", "how far the ends part for each unit of Δ", measure.Pure, MaxScale),
		Default:   Constant(0), Exact: true,
	},
	{
		Parameter: signed("tilt_left", "angle of the left clamp, downward into the span", measure.Angle, steepest),
		Default:   Constant(0), Track: tiltTrack,
	},
	{
		Parameter: signed("tilt_right", "angle of the right clamp, downward into the span", measure.Angle, steepest),
		Default:   Constant(0), Track: tiltTrack,
	},
	{
		Parameter: Parameter{Name: "at", Help: "where it is pushed, as a share of the span", Min: 0.05, Max: 0.95},
		Default:   Constant(0.5), Exact: true,
		Track: func(float64, Valuer) Slider { return Slider{From: 0.05, To: 0.95, Notch: 0.05} },
	},
	{
		Parameter: signed("flaw", "height of a lopsided bump in the stress-free shape", measure.Length, MaxScale),
		Default: func(value Valuer) float64 {
			return numeral.Round(usualFlaw*value("thickness"), numeral.ExactDigits)
		},
		Assumed: "a hundredth of the thickness, since no real arch is perfect",
		Track:   upToShare(0.2, "thickness"), Exact: true,
	},
}

// steepest is the largest tilt, just short of a right angle.
const steepest = 1.5

func positive(name, help string, d measure.Dimension) Parameter {
	return Parameter{Name: name, Help: help, Dimension: d, Min: MinScale, Max: MaxScale}
}

func signed(name, help string, d measure.Dimension, limit float64) Parameter {
	return Parameter{Name: name, Help: help, Dimension: d, Min: -limit, Max: limit}
}

func tiltTrack(tilt float64, _ Valuer) Slider {
	const least = 0.1 // rad, about the slope of a shallow arch
	end := min(max(numeral.Round(2*math.Abs(tilt), 1), least), steepest)
	return linear(-end, end)
}

// keysOfEnds marks what each kind of ends leaves no choice in.
var keysOfEnds = map[archSource][]Key{
	clamped: archKeys,
	pinned: changed(archKeys, func(k *Key) {
		k.Fixed = k.Dimension == measure.Angle
	}),
	guided: changed(archKeys, func(k *Key) {
		k.Fixed = k.Name == "at"
		k.Twin = map[string]string{"tilt_left": "tilt_right", "tilt_right": "tilt_left"}[k.Name]
		k.Exact = k.Exact || k.Name == "tilt_right" // it goes with its twin
	}),
}

func changed(keys []Key, change func(*Key)) []Key {
	keys = slices.Clone(keys)
	for i := range keys {
		change(&keys[i])
	}
	return keys
}

func (archSource) Kind() *Kind      { return &archKind }
func (a archSource) String() string { return string(a) }
func (a archSource) Keys() []Key    { return keysOfEnds[a] }

func (a archSource) Bind(_ Law, value Valuer, _ truss.Potential) truss.RigUnit {
	law, err := a.law(value)
	if err != nil {
		return Unbuilt(err)
	}
	return law.RigUnit()
}

// keptArches holds those of the largest rig twice over, since a figure asks for each in every frame.
var keptArches, _ = lru.New[forcelaw.Arch, *forcelaw.ArchLaw](2 * truss.MaxArches)

func (a archSource) law(value Valuer) (*forcelaw.ArchLaw, error) {
	arch := forcelaw.Arch{
		Ends: forcelaw.Ends(a), Span: value("span"), Rise: value("rise"), Thickness: value("thickness"),
		Width: value("width"), Modulus: value("modulus"), Density: value("density"),
		Squeeze: value("squeeze"), Walls: value("walls"), TiltLeft: value("tilt_left"), TiltRight: value("tilt_right"),
		At: value("at"), Flaw: value("flaw"),
	}
	if law, kept := keptArches.Get(arch); kept {
		return law, nil
	}
	law, err := arch.Law()
	if err != nil {
		return nil, archError(err, value)
	}
	keptArches.Add(arch, law)
	return law, nil
}

// archError words the library's error for someone who typed the dimensions.
func archError(err error, value Valuer) error {
	text := withoutCategory(err, truss.ErrParameter, truss.ErrNoStart)
	for _, key := range []string{"thickness", "rise", "squeeze", "flaw"} {
		if math.Abs(value(key)) >= value("span") {
			return reworded{text + "; " + measure.Length.Hint(value(key)), err}
		}
	}
	return reworded{text, err}
}

// notableError is the share past which the theory's likely error is said.
const notableError = 0.03

// unlikely lists sizes that hardly any part has, but that a drawing's number has once its unit is left off.
var unlikely = []struct {
	key       string
	dimension measure.Dimension
	from, to  float64
}{
	{"span", measure.Length, 10, math.Inf(1)},
	{"modulus", measure.Pressure, 0, 1e4}, // a soft gel has 10 kPa
	{"density", measure.Density, 0, 25},   // no metal exceeds 23 g/cm³
}

// Doubts implements [Doubter].
func (a archSource) Doubts(value Valuer) (doubts []string) {
	law, err := a.law(value)
	if err != nil {
		return nil
	}
	for _, size := range unlikely {
		if x := value(size.key); x >= size.from && x < size.to {
			doubts = append(doubts, fmt.Sprintf("a %s of %s %s is unusual; %s",
				size.key, numeral.Short(x), size.dimension.Unit(), size.dimension.Hint(x)))
		}
	}
	if width := value("width"); width > 2*value("span") && width >= 1 {
		doubts = append(doubts, "the arch is much wider than its span; "+measure.Length.Hint(width))
	}
	ofDepth, ofThickness := law.LikelyError()
	if total := ofDepth + ofThickness; total > notableError {
		fault := "deep"
		if ofThickness > ofDepth {
			fault = "thick"
		}
		doubts = append(doubts, fmt.Sprintf("the arch is %s for shallow-arch theory, so its forces are likely about %s%% too high",
			fault, numeral.Digits(100*total, 2)))
	}
	return doubts
}

// Arch returns the law of the unit with an index from 0, if that is an arch which can be built.
func (s Structure) Arch(unit int) (*forcelaw.ArchLaw, bool) {
	law := s.lawOf(unit)
	source, isArch := law.Source.(archSource)
	if !isArch {
		return nil, false
	}
	arch, err := source.law(law.valuer(s.units.At(unit).Own))
	return arch, err == nil
}

// WithOtherFlaw returns a structure that shows [Sway] with its arch made perfect, or if it is, with the usual flaw.
func (s Structure) WithOtherFlaw() Structure {
	units := s.units.Slice()
	value, flaw := s.lawOf(0).valuer(units[0].Own), 0.0
	if value("flaw") == 0 {
		flaw = usualFlaw * value("thickness")
	}
	units[0].Own = units[0].Own.With("flaw", flaw)
	s.units = frozen.Of(units...)
	return s
}

func archWords(s Structure, words Words) Words {
	words.Body, words.Fixed = "the arch", "clamp"
	what := "An arch"
	if s.Units() > 1 {
		words.Body = "the rig"
		what = fmt.Sprint(s.Units(), " arches")
	}
	if s.links == Series && s.Units() > 1 {
		what += " in series"
	}
	words.Middle, words.Crosses, words.Crossing = "the chord", "passes its chord", "past the chord"
	words.YsTitle = "The arches"
	words.Spoil, words.RealFlaw = "give it a flaw", "as a real arch has"
	words.FirstWell = "upper"
	words.Before, words.After, words.NotYet, words.Still = "up", "down", "up", "still up"
	words.Letters = wallWords.Letters
	words.About = "Each arch starts bulging up (u), and has snapped (d) once it passes the chord between its ends."
	if s.gripped || s.loaded {
		words.Delta += "; it pushes the arch down by y"
		words.Watched = what + ", pushed down by y as the " + words.Control + "'s Δ grows."
		return words
	}
	words.Delta = "the control, with which the ends part"
	words.Watched = what + ", sinking by y between ends that part as Δ grows."
	words.Control, words.Reaches = wallWords.Control, wallWords.Reaches
	words.Passes, words.StopsShort = wallWords.Passes, wallWords.StopsShort
	words.Stays, words.IsBack = wallWords.Stays, wallWords.IsBack
	words.Rate, words.Slowly = wallWords.Rate, wallWords.Slowly
	return words
}

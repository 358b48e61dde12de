package setup

// Words are those in which a structure is spoken of. Comments give the trusses' word, then a rig's.
type Words struct {
	Body  string // the truss; the rig
	Fixed string // what a unit stands on: wall; support
	About string // a sentence that heads the explorer's page of words
	Delta string // what Δ is

	Watched string // takes the place of [Structure.Watched], unless it is empty

	Control string // what Δ moves: walls; grip, load or control
	Reaches string // The walls reach; The grip reaches
	// These agree with it in number.
	Passes, StopsShort, Stays, IsBack string // The walls pass, The walls stop short, the walls stay, are back

	Rate   string // release rate; the rate
	Slowly string // Very slow release; Very slowly

	Reaction string // what F = ∂𝒰/∂Δ is, at the head of a title: Force F

	Y        string // the symbol of a unit's coordinate: Y; y
	YTitle   string // heads a table of them: Height; y
	YsTitle  string // heads a plot of them: Heights; The units
	Middle   string // zero; the middle
	Crosses  string // crosses zero; passes its middle
	Crossing string // zero crossing; past the middle
	Turning  string // minimum; first turn

	FirstWell string // upper; first
	Before    string // a unit before its snap: up; not snapped
	After     string // down; snapped
	NotYet    string // Before, in a legend: up; not yet
	Still     string // still up; not yet
	Letters   string // u is up, d is down; d has snapped, u has not
	Further   string // further from flat; further to that side
	Snap      string // fall; snap
	Creeps    string // what a unit does that passes without a jump: sinks; slides
	Dips      string // what one does that returns under a drive
	AllStay   string // why none does
	Spoil     string // makes a perfect unit choose a side: add a small constant to its force
	RealFlaw  string // goes on from that: as a real part's flaw
	AtRest    string // heads the plot of a drive that has left a state
}

var wallWords = Words{
	Body: "the truss", Fixed: "wall",
	Control: "walls", Reaches: "The walls reach", Rate: "release rate", Slowly: "Very slow release",
	Y: "Y", YTitle: "Height", YsTitle: "Heights",
	Middle: "zero", Crosses: "crosses zero", Crossing: "zero crossing", Turning: "minimum",
	FirstWell: "upper", Before: "up", After: "down", NotYet: "up", Still: "still up",
	Letters: "u is up, d is down", Further: "further from flat", Snap: "fall", Creeps: "sinks",
	Passes: "The walls pass", StopsShort: "The walls stop short", Stays: "the walls stay", IsBack: "are back",
	Dips: "dips below zero but comes back up", AllStay: "The walls stay wide for long enough that every unit falls",
	AtRest: "Heights. Left at rest", Reaction: "Force F",
	About: "Two masses snap from A (both up) to D (both down) via B (unit 1 first), " +
		"via C (unit 2 first) or together.",
	Delta: "the distance from each mass to its wall",
}

var rigWords = Words{
	Body: "the rig", Fixed: "support",
	Control: "control", Reaches: "The control reaches", Rate: "the rate", Slowly: "Very slowly",
	Y: "y", YTitle: "y", YsTitle: "The units",
	Middle: "the middle", Crosses: "passes its middle", Crossing: "past the middle", Turning: "first turn",
	FirstWell: "first", Before: "not snapped", After: "snapped", NotYet: "not yet", Still: "not yet",
	Letters: "d has snapped, u has not", Further: "further to that side", Snap: "snap", Creeps: "slides",
	Passes: "The control passes", StopsShort: "The control stops short", Stays: "the control stays", IsBack: "is back",
	Dips: "snaps but then snaps back", AllStay: "Every unit snaps, and none snaps back", AtRest: "Left at rest",
	About: "Each unit starts as u, and snaps to d when it passes the middle of its force curve.",
	Delta: "the control, which rises at the rate",
	Spoil: "add a small constant to its force", RealFlaw: "as a real part's flaw", Reaction: "Force F",
}

// Words returns the structure's words.
func (s Structure) Words() Words { return s.wordsOfKind(s.kind) }

// WordsOf returns those for the unit with an index from 0, whatever the others are.
func (s Structure) WordsOf(unit int) Words { return s.wordsOfKind(s.lawOf(unit).Source.Kind()) }

func (s Structure) wordsOfKind(kind *Kind) Words {
	words := rigWords
	switch {
	case s.gripped:
		words.Delta = "how far the grip has moved"
		words.Control, words.Reaches = "grip", "The grip reaches"
		words.Passes, words.StopsShort, words.Stays = "The grip passes", "The grip stops short", "the grip stays"
	case s.loaded:
		words.Delta = "the load, which rises at the rate"
		words.Reaction = "F, minus the travel,"
		words.Control, words.Reaches = "load", "The load reaches"
		words.Passes, words.StopsShort, words.Stays = "The load passes", "The load stops short", "the load stays"
	}
	if kind != nil && kind.Words != nil {
		return kind.Words(s, words)
	}
	return words
}

// Watched says what moves and what drives it, for someone who has just come in. It fits one line of 80 columns.
func (s Structure) Watched() string {
	what := s.Size()
	if s.links == Series {
		what = s.Describe()
	}
	switch own := s.Words().Watched; {
	case own != "":
		return own
	case s.gripped:
		return what + ", pulled by a grip that moves by Δ."
	case s.loaded:
		return what + ", deformed by y under a growing load Δ."
	case s.rig:
		return what + ", deformed by y as the control Δ grows."
	}
	return "The walls part: Δ is " + wallWords.Delta + "."
}

// Drawing names the picture of a unit.
type Drawing int

// The drawings.
const (
	Dome    Drawing = iota // stands for any law
	Chevron                // two bars that meet at a mass
	Arch                   // its true shape: see [Structure.Arch]
)

// Drawing returns that of the unit with an index from 0.
func (s Structure) Drawing(unit int) Drawing { return s.lawOf(unit).Source.Kind().Drawing }

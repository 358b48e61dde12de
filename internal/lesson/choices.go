package lesson

import (
	"cmp"
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"snapscope/internal/analysis/study"
	"snapscope/internal/figure"
	"snapscope/truss"
)

const (
	// listedUnits is the most for which every state, and every order without a tie, is offered.
	listedUnits = 3
	// sampledChoices are offered for more units, whose outcomes are slow to read.
	sampledChoices = 4
	// attempts at random choices are enough to draw each of eight states, but for a chance of 1e-11.
	attempts = 200
)

var meanings = map[string]string{
	string(truss.ABD): "unit 1 falls, then unit 2",
	string(truss.AD):  "no stop in B or C",
	string(truss.ACD): "unit 2 falls, then unit 1",
	"uu":              "neither has snapped",
	"du":              "only unit 1 has snapped",
	"ud":              "only unit 2 has snapped",
	"dd":              "both have snapped",
	"u":               "it has not snapped",
	"d":               "it has snapped",
}

// choicesFor returns the true outcome among others. Neither its place nor its form sets it apart.
func choicesFor(truth study.Field, units int) (choices []Choice) {
	values := []string{string(truss.ABD), string(truss.AD), string(truss.ACD)}
	switch truth.Kind {
	case study.StateKind:
		values = rivals(truth, units, nil, randomState)
		slices.SortFunc(values, func(a, b string) int { // from none snapped to all
			return cmp.Or(strings.Count(a, "d")-strings.Count(b, "d"), cmp.Compare(a, b))
		})
	case study.OrderKind:
		values = rivals(truth, units, plainOrders(truth.Text, units), relabelled)
	}
	for _, value := range values {
		label := figure.Spoken(study.Field{Kind: truth.Kind, Text: value})
		if meaning, ok := meanings[value]; ok {
			label += ": " + meaning
		} else if truth.Kind == study.OrderKind && units <= listedUnits {
			label += ": " + orderInWords(value)
		}
		choices = append(choices, Choice{Label: label, Value: value})
	}
	return choices
}

func orderInWords(order string) string {
	if !strings.Contains(order, ">") {
		return "all together"
	}
	return "unit " + strings.NewReplacer(">", ", then ", "+", " with ").Replace(order)
}

// rivals returns, sorted, the truth with the given outcomes and random ones. They are the same
// each time, and no two look alike on screen.
func rivals(truth study.Field, units int, given []string, draw func(string, *rand.Rand) string) []string {
	most := MaxChoices
	if units > listedUnits {
		most = sampledChoices
	}
	seed := fnv.New64()
	_, _ = seed.Write([]byte(truth.Text))
	random := rand.New(rand.NewPCG(seed.Sum64(), 0))
	candidates := append([]string{truth.Text}, given...)
	for range attempts {
		candidates = append(candidates, draw(truth.Text, random))
	}
	var values []string
	seen := map[string]bool{}
	for _, value := range candidates {
		label := figure.Spoken(study.Field{Kind: truth.Kind, Text: value})
		if !seen[label] && len(values) < most {
			seen[label] = true
			values = append(values, value)
		}
	}
	slices.Sort(values)
	return values
}

func randomState(like string, random *rand.Rand) string {
	letters := make([]byte, len(like))
	for i := range letters {
		letters[i] = "ud"[random.IntN(2)]
	}
	return string(letters)
}

// plainOrders returns the guesses that come to mind: the truth backwards, in turn from either end, and
// all at once.
func plainOrders(truth string, units int) []string {
	backwards := strings.Split(truth, ">")
	slices.Reverse(backwards)
	var names []string
	for unit := range units {
		names = append(names, strconv.Itoa(unit+1))
	}
	orders := []string{strings.Join(backwards, ">"), strings.Join(names, ">"), strings.Join(names, "+")}
	slices.Reverse(names)
	return append(orders, strings.Join(names, ">"))
}

// relabelled returns an order with the same ties, between other units.
func relabelled(like string, random *rand.Rand) string {
	units := random.Perm(strings.Count(like, ">") + strings.Count(like, "+") + 1)
	var order truss.Order
	for group := range strings.SplitSeq(like, ">") {
		size := strings.Count(group, "+") + 1
		order = append(order, slices.Sorted(slices.Values(units[:size])))
		units = units[size:]
	}
	return order.String()
}

package odds

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"snapscope/internal/files/setup"
)

const (
	// fewestInClass builds make the means of an outcome about normal. Rarer outcomes form one class.
	fewestInClass = 10
	// falseInfluence is the chance that some parameter without influence is taken for one that has.
	falseInfluence = 0.01
)

// Influence tells how much one parameter's scatter has to do with the outcome.
type Influence struct {
	Parameter *setup.Parameter
	Weight    float64 // its part of what all parameters have
	Clear     bool    // it is more than chance would give
}

// Influences ranks the variations by the outcomes of the first builds. It is empty if all are alike.
//
// Among builds of one outcome, a parameter without influence is still a standard normal z. The
// measure is the χ² by which the means of z and of (z² − 1)/√2 differ between outcomes. The second
// shows a parameter that leads to the same outcome when too large and when too small.
func (b Builds) Influences(outcomes []Outcome) []Influence {
	classOf, sizes := classes(outcomes)
	if len(sizes) < 2 {
		return nil
	}
	freedom := 2 * float64(len(sizes)-1)
	byChance := distuv.ChiSquared{K: freedom}.Quantile(1 - falseInfluence/float64(len(b.Variations)))
	influences := make([]Influence, len(b.Variations))
	total := math.SmallestNonzeroFloat64
	for k, v := range b.Variations {
		first, second := make([]float64, len(sizes)), make([]float64, len(sizes))
		for build, class := range classOf {
			z := b.Normal(build, k)
			first[class] += z
			second[class] += (z*z - 1) / math.Sqrt2
		}
		chiSquared := between(first, sizes) + between(second, sizes)
		influences[k] = Influence{v.Parameter, max(chiSquared-freedom, 0), chiSquared > byChance}
		total += influences[k].Weight
	}
	for k := range influences {
		influences[k].Weight /= total
	}
	slices.SortStableFunc(influences, func(a, b Influence) int { return cmp.Compare(b.Weight, a.Weight) })
	return influences
}

// classes numbers the outcomes, and returns each build's number and how many builds have each.
func classes(outcomes []Outcome) (classOf []int, sizes []float64) {
	counts := map[Outcome]int{}
	for _, o := range outcomes {
		counts[o]++
	}
	numbers := map[Outcome]int{}
	for _, o := range outcomes {
		if counts[o] < fewestInClass {
			o = ""
		}
		if _, seen := numbers[o]; !seen {
			numbers[o] = len(sizes)
			sizes = append(sizes, 0)
		}
		classOf = append(classOf, numbers[o])
		sizes[numbers[o]]++
	}
	return classOf, sizes
}

// between returns the sum of squares between classes, from the sum in each.
func between(sums, sizes []float64) (squares float64) {
	var all, n float64
	for class, sum := range sums {
		squares += sum * sum / sizes[class]
		all += sum
		n += sizes[class]
	}
	return squares - all*all/n
}

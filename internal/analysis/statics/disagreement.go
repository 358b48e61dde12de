package statics

import "context"

// longestNamed is the most units whose order still reads as part of a sentence.
const longestNamed = 6

// ExactOutcome names the quasi-static pathway or order under the exact potential, if the chosen
// potential gives another. The motion obeys the exact one, so a slow release would otherwise
// look like selection by rate.
func (s *Statics) ExactOutcome() (outcome string, differs bool) {
	chosen, exact := s.Folds, s.Exact
	switch {
	case exact.Pathway != chosen.Pathway && exact.Pathway != "":
		return Arrows(exact.Pathway), true
	case exact.Order.String() == chosen.Order.String():
		return "", false
	case exact.Order == nil:
		return "no complete release", true
	case len(exact.Forms) > longestNamed:
		return "another order", true
	}
	return exact.Order.String(), true
}

// Disagreement is [Statics.ExactOutcome] as a notice for the command line. It is empty where the
// potentials agree, and where either has no answer.
func (c Cache) Disagreement(ctx context.Context, k Key) string {
	if k == k.exact() {
		return ""
	}
	chosen, err := c.Folds(ctx, k, nil)
	if err != nil {
		return ""
	}
	exact, err := c.Folds(ctx, k.exact(), nil)
	if err != nil {
		return ""
	}
	return (&Statics{Folds: chosen, Exact: exact}).Disagreement()
}

// Disagreement is [Cache.Disagreement] for statics that are already known.
func (s *Statics) Disagreement() string {
	outcome, differs := s.ExactOutcome()
	if !differs {
		return ""
	}
	return "the quartic potential is off here: quasi-statically the exact one, which the motion obeys, gives " +
		outcome + "; use --potential exact"
}

package figure

import "snapscope/internal/chart"

// Withholding returns the scene for someone who is to find an outcome. It shows what the present
// setup does, and does not say where the other outcomes lie.
func (s Scene) Withholding() *Scene {
	s.withheld = true
	if s.Curve != nil {
		s.Curve = s.Curve.WithoutCrossing()
	}
	return &s
}

// withhold takes the names of the outcomes off a figure's bands and regions.
func (n Name) withhold(plots []chart.Plot) {
	for i := range plots {
		p := &plots[i]
		switch {
		case n == Snap, n == Thresholds:
			p.Bands = nil
		case (n == Map || n == Memory) && p.Field != nil:
			p.Labels = nil
			p.Field.Key = nil
			p.Notes = append(p.Notes, "no names until the goal is met")
		}
	}
}

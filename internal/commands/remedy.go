package commands

import (
	"errors"

	"snapscope/bifurcation"
	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
	"snapscope/sim"
)

// explain returns an error that a setup met as one line, with the flag that would help.
func explain(err error, s setup.Setup) string {
	remedy := ""
	switch {
	case errors.Is(err, bifurcation.ErrNoStateA):
		remedy = "; lower --delta0 or the units' torsion"
		if units := s.CannotInvert(); units != nil {
			remedy = "; " + unitList(units) + " cannot rest inverted: lower --delta0, or " + flagFor(setup.Torsion(units[0]))
		}
	case errors.Is(err, bifurcation.ErrQuartic):
		remedy = "; use --potential exact"
	case errors.Is(err, setup.ErrNoDrive):
		remedy = "; give --turn, or [[leg]] tables in a setup file"
	case errors.Is(err, sim.ErrBudget):
		remedy = "; raise --rate or --damping"
	}
	return safetext.Text(s.Reword(err).Error()) + remedy
}

// flagFor says how a parameter is set on the command line.
func flagFor(p *setup.Parameter) string {
	if p.HasFlag() {
		return "--" + p.Name
	}
	return p.Name + " with --set"
}

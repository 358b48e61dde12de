package setup

import (
	"errors"
	"fmt"

	"snapscope/truss"
)

// DefaultTurn lies past the folds of the paper's units, yet so near them that a fast pulse is back before
// both have fallen.
const DefaultTurn = 0.92

// ErrNoDrive reports a setup that has neither a turn nor legs.
var ErrNoDrive = errors.New("there is no drive")

// Legs returns the number of legs that are listed one by one. A pulse has none.
func (s Setup) Legs() int { return s.legs.len() }

// HasDrive reports whether the setup has a turn or legs.
func (s Setup) HasDrive() bool { return s.Turn != 0 || s.legs != "" }

// Drive returns the listed legs, or else the pulse, or else nil. The caller owns it.
func (s Setup) Drive() truss.Drive {
	if s.legs == "" && s.Turn != 0 {
		return truss.Pulse(s.Delta0, s.Turn, s.Hold)
	}
	return unpackAll(s.legs, row.leg)
}

// Driven returns s, with a pulse to [DefaultTurn] if it has no drive.
func (s Setup) Driven() Setup {
	if !s.HasDrive() {
		s.Turn = DefaultTurn
	}
	return s
}

// WithLegs returns s with the legs in place of its drive. With none it has no drive.
func (s Setup) WithLegs(legs truss.Drive) (Setup, error) {
	if len(legs) > truss.MaxLegs {
		return s, errTooManyLegs
	}
	for i, leg := range legs {
		for column, key := range legKeys {
			if err := key.Check(legRow(leg)[column]); err != nil {
				return s, fmt.Errorf("leg %d: %w", i+1, err)
			}
		}
	}
	s.Turn, s.Hold, s.legs = 0, 0, packAll(legs, legRow)
	return s, nil
}

var errTooManyLegs = fmt.Errorf("too many legs; a drive has at most %d", truss.MaxLegs)

// CheckDrive returns [ErrNoDrive], or names the first leg whose factor takes the rate out of range. That
// depends on the rate, which a flag or a slider may change, so it does not keep a file from opening.
func (s Setup) CheckDrive() error {
	if !s.HasDrive() {
		return ErrNoDrive
	}
	const rounding = 1e-14 // of the product
	for i := range s.Legs() {
		factor := s.legs.at(i).leg().RateFactor
		if rate := factor * s.Rate; rate < Rate.Min*(1-rounding) || rate > Rate.Max*(1+rounding) {
			return fmt.Errorf("leg %d: rate_factor %s takes the rate from %s to %s, out of range; rate accepts %s",
				i+1, Format(factor), Format(s.Rate), Digits(rate, 6), Rate.Range())
		}
	}
	return nil
}

package setup

import (
	"errors"
	"fmt"

	"snapscope/internal/cache/frozen"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/truss"
)

// DefaultTurn lies past the folds of the paper's units, yet so near them that a fast pulse is back before
// both have fallen.
const DefaultTurn = 0.92

// leastStroke is that of the default pulse, for a start that lies near DefaultTurn or past it.
const leastStroke = 0.05

// ErrNoDrive reports a setup that has neither a turn nor legs.
var ErrNoDrive = errors.New("there is no drive")

// Legs returns the number of legs that are listed one by one. A pulse has none.
func (s Setup) Legs() int { return s.legs.Len() }

// Pulsed reports whether the drive is one pulse, to Turn and back.
func (s Setup) Pulsed() bool { return s.Turn != 0 || s.turnsAtZero }

// HasDrive reports whether the setup has a turn or legs.
func (s Setup) HasDrive() bool { return s.Pulsed() || s.Legs() > 0 }

// Drive returns the listed legs, or else the pulse, or else nil. The caller owns it.
func (s Setup) Drive() truss.Drive {
	if s.Legs() == 0 && s.Pulsed() {
		return truss.Pulse(s.Delta0, s.Turn, s.Hold)
	}
	return s.legs.Slice()
}

// Driven returns s, with a pulse if it has no drive: to [DefaultTurn], or for a rig over its whole range.
func (s Setup) Driven() Setup {
	switch {
	case s.HasDrive():
	case s.rig:
		Turn.Set(&s, s.DeltaEnd())
	default:
		s.Turn = max(DefaultTurn, numeral.Round(s.Delta0+leastStroke, linearDigits))
	}
	return s
}

// WithLegs returns s with the legs in place of its drive. With none it has no drive.
func (s Setup) WithLegs(legs truss.Drive) (Setup, error) {
	if len(legs) > truss.MaxLegs {
		return s, ErrTooManyLegs
	}
	if err := s.checkLegs(legs); err != nil {
		return s, err
	}
	s.setLegs(frozen.Of(legs...))
	return s, nil
}

func (s *Setup) setLegs(legs Legs) {
	s.Turn = 0
	s.turnsAtZero = false
	s.Hold = 0
	s.legs = legs
}

// LegKey is a number of a leg.
type LegKey struct {
	Parameter
	In func(*truss.Leg) *float64
}

// LegKeys returns the keys of a [[leg]] table. A factor spans the range of rates from either end.
func (s Setup) LegKeys() [3]LegKey {
	turn := Turn.In(s)
	return [...]LegKey{
		{
			Parameter{Name: "to", Min: turn.Min, Max: turn.Max, Dimension: measure.Control, Physical: "to_m", Unit: "m"},
			func(l *truss.Leg) *float64 { return &l.To },
		},
		{
			Parameter{Name: "rate_factor", Min: 1e-9, Max: 1e9, Physical: "speed_m_s", Unit: "m/s"},
			func(l *truss.Leg) *float64 { return &l.RateFactor },
		},
		{
			Parameter{Name: "hold", Min: Hold.Min, Max: Hold.In(s).Max, Dimension: measure.Time, Physical: "hold_s", Unit: "s"},
			func(l *truss.Leg) *float64 { return &l.Hold },
		},
	}
}

func (s Setup) checkLegs(legs truss.Drive) error {
	keys := s.LegKeys()
	for i := range legs {
		for k := range keys {
			if err := keys[k].Check(*keys[k].In(&legs[i])); err != nil {
				return fmt.Errorf("leg %d: %w", i+1, err)
			}
		}
	}
	return nil
}

// ErrTooManyLegs reports a drive beyond [truss.MaxLegs].
var ErrTooManyLegs = fmt.Errorf("too many legs; a drive has at most %d", truss.MaxLegs)

// CheckDrive returns [ErrNoDrive], or names the first leg that leaves the range of the control or of the
// rate. A flag or a slider may change those, so it does not keep a file from opening.
func (s Setup) CheckDrive() error {
	if !s.HasDrive() {
		return ErrNoDrive
	}
	limits := Rate
	if s.rig {
		limits = &Parameter{Min: MinScale, Max: MaxScale}
		if err := s.checkLegs(s.Drive()); err != nil {
			return err
		}
	}
	const rounding = 1e-14 // of the product
	for i := range s.Legs() {
		factor := s.legs.At(i).RateFactor
		if rate := factor * s.Rate; rate < limits.Min*(1-rounding) || rate > limits.Max*(1+rounding) {
			return fmt.Errorf("leg %d: rate_factor %s takes the rate from %s to %s, out of range; rate accepts %s",
				i+1, numeral.Format(factor), numeral.Format(s.Rate), numeral.Digits(rate, 6), limits.Range())
		}
	}
	return nil
}

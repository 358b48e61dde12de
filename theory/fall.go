package theory

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/interp"

	"snapscope/internal/mechanics/mechanism"
	"snapscope/internal/numeric/effort"
	"snapscope/internal/numeric/ode"
	"snapscope/truss"
)

const (
	// A fall starts this share of the unit's height from the fold. Nearer than that, the normal
	// form times it to better than that share.
	startShare = 3e-4
	// leastStart keeps the force ℬ·y² clear of rounding, up to mostShare of the height. It is in the
	// unit's widths, as is creeping.
	leastStart, mostShare = 1e-5, 0.03
	// The integrator's tolerances, which time a fall to about 1e-5.
	fallTolerance, fallIteration = 3e-6, 1e-6
	// creeping is the distance from its well within which a unit slows exponentially. Farther off, the
	// slower creep of a neighbour may yet take over, and nearer, its speed is rounding.
	creeping = 1e-9
	// creepStep is the most e-foldings of that speed in a step, which keeps its relative accuracy.
	creepStep = 2.5
	// maxFallSteps gives up a fall that all but stops on the way. One takes about forty.
	maxFallSteps = 20_000
)

var errNoFall = errors.New("the unit does not fall through zero")

// fall is the one path by which an assembly leaves a fold while the walls stay still.
type fall struct {
	// lag is the time from some y to the unit's zero crossing, less the time T in which the
	// normal form blows up from that y, as a function of −log T.
	lag      interp.PiecewiseCubic
	shortest float64 // the T of the crossing itself
	landing  []span  // from the crossing on
	rise     float64 // dY/dΔ of the unit in its new well
	creep    float64 // the rate at which its speed decays after the last span, or 0 if it has turned
}

// span is the unit's velocity over one step, whose times count from the zero crossing.
type span struct {
	start, length float64
	velocity      ode.Curve
}

// falling is a fall being integrated.
type falling struct {
	*ode.Stepper
	*frozen
	place      int // of the unit that snaps
	unit       mechanism.Unit
	middle     float64
	b, damping float64 // of the normal form
	looseness  float64 // of the tolerances, for a law that is itself an approximation
}

func (f *falling) run(ctx context.Context) (*fall, error) {
	f.leave()
	out := &fall{rise: f.unit.Side * f.moves[f.place].Rise}
	crossing, err := f.cross(ctx, out)
	if err != nil {
		return nil, err
	}
	return out, f.land(ctx, out, crossing)
}

// leave starts along ψ, on the normal form's solution.
func (f *falling) leave() {
	height := math.Abs(f.moves[f.place].From - f.middle)
	y := max(startShare*height, min(leastStart*f.unit.Width, mostShare*height))
	time, speed := blowUp(y, f.b, f.damping)
	var start ode.State
	accuracy := ode.Accuracy{Local: f.looseness * fallTolerance, Iteration: fallIteration}
	for _, move := range f.moves {
		start.Y = append(start.Y, move.From+y*move.Psi)
		start.V = append(start.V, speed*move.Psi)
		accuracy.Floor = append(accuracy.Floor, height)
	}
	accuracy.Floor[f.place] = 10 * y
	f.Stepper = ode.NewStepper(f.system, f.body, start, time/10, accuracy)
}

func (f *falling) step(ctx context.Context) error {
	if f.Attempts > maxFallSteps || f.Step(math.Inf(1)) != nil {
		return errNoFall
	}
	return effort.Spend(ctx, effort.Work(2*len(f.Y)))
}

// cross tabulates the lag up to the zero crossing, and returns the time of that.
func (f *falling) cross(ctx context.Context, out *fall) (float64, error) {
	var logs, lags, slopes []float64
	at := ode.State{Y: make([]float64, len(f.Y)), V: make([]float64, len(f.Y))}
	note := func(s *ode.State) {
		time, speed := blowUp(f.along(s.Y, f.body.Origin), f.b, f.damping)
		if len(logs) == 0 || time < out.shortest*(1-1e-9) {
			logs = append(logs, -math.Log(time))
			lags = append(lags, -s.T-time)
			slopes = append(slopes, time*(1-speed/f.along(s.V, nil)))
			out.shortest = time
		}
	}
	note(&f.State)
	for crossed := false; !crossed; {
		if err := f.step(ctx); err != nil {
			return 0, err
		}
		var x float64
		x, crossed = f.Position(f.place).Beyond(f.middle, -f.unit.Side)
		if !crossed {
			x = 1
		}
		for _, share := range [...]float64{x / 2, x} {
			f.At(share, &at)
			note(&at)
		}
	}
	if len(logs) < 2 {
		return 0, errNoFall
	}
	for k := range lags {
		lags[k] += at.T
	}
	out.lag.FitWithDerivatives(logs, lags, slopes)
	return at.T, nil
}

// land keeps the unit's velocity until it has rebounded at its fastest, or only creeps.
func (f *falling) land(ctx context.Context, out *fall, crossing float64) error {
	for {
		velocity := f.Velocity(f.place).Times(f.unit.Side)
		length := f.T - f.Time(0)
		out.landing = append(out.landing, span{f.Time(0) - crossing, length, velocity})
		slope := velocity.Slope()
		v, acceleration := f.unit.Side*f.V[f.place], slope.At(1)/length
		if v >= 0 && acceleration <= 0 {
			return nil
		}
		if v < 0 && acceleration > 0 && acceleration < -v*f.damping {
			left := v * v / acceleration / f.unit.Width
			if left < creeping {
				out.creep = -acceleration / v
				return nil
			}
			f.Next = min(f.Next, -creepStep*v/acceleration)
			f.Accuracy.Iteration = min(fallIteration, left/100)
		}
		if err := f.step(ctx); err != nil {
			return err
		}
	}
}

// time returns how long the fall takes to the criterion's event, from where the normal form
// needs the time inner to blow up.
func (f *fall) time(inner, rate float64, c truss.Criterion) (float64, bool) {
	if !(inner > f.shortest) {
		return 0, false
	}
	time := inner + f.lag.Predict(-math.Log(inner))
	if c == truss.Zero {
		return time, true
	}
	level := -rate * f.rise
	for k := range f.landing {
		s := &f.landing[k]
		if x, found := s.velocity.Above(level, max(0, -s.start/s.length)); found {
			return time + s.start + x*s.length, true
		}
	}
	if f.creep == 0 || level >= 0 {
		return 0, false // the unit sinks with its well, and has no minimum here
	}
	last := &f.landing[len(f.landing)-1]
	return time + last.start + last.length + math.Log(last.velocity.At(1)/level)/f.creep, true
}

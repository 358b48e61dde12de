package sim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"snapscope/truss"
)

const (
	// ordersPerDecade puts a release inside every interval that is a tenth of a decade wide.
	ordersPerDecade = 12
	// orderResolution is the ratio of two rates whose middle is within 0.01% of a change between them.
	orderResolution = 1.0002
	// A survey stops refining once it would take more than surveyWork steps times units, which is some seconds of
	// one core, if it has at least manyChanges to place. Dozens of units change their order thousands of times.
	surveyWork, manyChanges = 1e7, 16
	// gridShare is the part of the progress that the first, even rates stand for.
	gridShare = 0.2
)

// Interval is a range of rates that give one order.
type Interval struct {
	From, To float64
	Order    truss.Order // nil where some unit does not snap
}

// OrderSurvey is the orders over a range of rates, as far as they were worth finding.
type OrderSurvey struct {
	Intervals []Interval
	// Blur is 0 if the intervals are those of [AssemblySolver.Orders]. Otherwise it is the share by which their
	// ends may be off, and other orders may lie between them.
	Blur float64

	_ struct{}
}

// Orders divides the rates from one to another by the order of the snaps, on all cores.
// It finds every interval that is a tenth of a decade wide, and any narrower one that lies
// between two different orders. If progress is not nil, it is told the share that is done.
//
// Equal units side by side, of which the least difference decides which goes first, are joined
// in every order: no rate decides that.
func (s *AssemblySolver) Orders(ctx context.Context, damping float64, c truss.Criterion, from, to float64,
	progress func(share float64),
) ([]Interval, error) {
	scan := orderScan{solver: s.By(c), damping: damping, criterion: c, progress: progress, budget: math.Inf(1)}
	survey, err := scan.run(ctx, from, to)
	if err != nil {
		return nil, err
	}
	return survey.Intervals, nil
}

// SurveyOrders is [AssemblySolver.Orders] that stops early where a large rig has very many orders. With an
// error, as when it is cancelled, it returns those of the rates that it has tried.
func (s *AssemblySolver) SurveyOrders(ctx context.Context, damping float64, c truss.Criterion, from, to float64,
	progress func(share float64),
) (OrderSurvey, error) {
	scan := orderScan{solver: s.By(c), damping: damping, criterion: c, progress: progress, budget: surveyWork}
	return scan.run(ctx, from, to)
}

// orderScan releases at even rates, and then halves the gaps between different orders, all in step.
type orderScan struct {
	solver    *AssemblySolver
	damping   float64
	criterion truss.Criterion
	budget    float64
	ties      ties
	progress  func(float64)

	mu         sync.Mutex
	samples    []orderSample
	work, done float64
}

type orderSample struct {
	rate  float64
	order truss.Order
}

func (a orderSample) agrees(b orderSample) bool {
	return slices.EqualFunc(a.order, b.order, slices.Equal)
}

func (o *orderScan) run(ctx context.Context, from, to float64) (OrderSurvey, error) {
	if err := errors.Join(validate(o.damping, from), validate(o.damping, to), o.criterion.Validate()); err != nil {
		return OrderSurvey{}, err
	}
	if from >= to {
		return OrderSurvey{}, fmt.Errorf("%w: the rates run from %g to %g, and must rise", truss.ErrParameter, from, to)
	}
	var err error
	if o.ties, err = o.solver.ties(ctx); err != nil {
		return OrderSurvey{}, err
	}
	rates := make([]float64, 1+int(math.Ceil(ordersPerDecade*math.Log10(to/from))))
	for i := range rates {
		rates[i] = from * math.Pow(to/from, float64(i)/float64(len(rates)-1))
	}
	halvings := math.Ceil(math.Log2(math.Log(rates[1]/rates[0]) / math.Log(orderResolution)))
	err = o.release(ctx, rates, gridShare)
	for err == nil {
		rates, _ = o.gaps()
		cost := o.work * (1 + float64(len(rates))/float64(len(o.samples)))
		if len(rates) == 0 || len(rates) >= manyChanges && cost > o.budget {
			o.report(1)
			break
		}
		err = o.release(ctx, rates, (1-gridShare)/halvings)
	}
	_, blur := o.gaps()
	return OrderSurvey{Intervals: o.intervals(to), Blur: blur}, err
}

// release adds a sample at each rate, which together are a share of the progress.
func (o *orderScan) release(ctx context.Context, rates []float64, share float64) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	alive := func(float64) { o.report(0) }        // one release of a large assembly takes long
	for _, rate := range slices.Backward(rates) { // the fast rates first, which soon show progress
		group.Go(func() error {
			outcome, err := o.solver.Snaps(ctx, o.damping, rate, Options{Unchecked: true, Progress: alive})
			if err != nil {
				return fmt.Errorf("at rate %.3g: %w", rate, err)
			}
			o.add(rate, outcome)
			o.report(share / float64(len(rates)))
			return nil
		})
	}
	err := group.Wait()
	slices.SortFunc(o.samples, func(a, b orderSample) int { return cmp.Compare(a.rate, b.rate) })
	return err
}

func (o *orderScan) add(rate float64, outcome Outcome) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.samples = append(o.samples, orderSample{rate, o.ties.order(outcome, rate, o.criterion)})
	o.work += float64(outcome.Steps * o.solver.work)
}

func (o *orderScan) report(share float64) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.done += share
	if o.progress != nil {
		o.progress(min(o.done, 1))
	}
}

// gaps returns the middle of each gap in which a change of order is yet to be placed, and the share by
// which the widest one's middle may be off.
func (o *orderScan) gaps() (middles []float64, blur float64) {
	for i := 1; i < len(o.samples); i++ {
		if slow, fast := o.samples[i-1], o.samples[i]; !slow.agrees(fast) && fast.rate >= orderResolution*slow.rate {
			middles = append(middles, math.Sqrt(slow.rate*fast.rate))
			blur = max(blur, math.Sqrt(fast.rate/slow.rate)-1)
		}
	}
	return middles, blur
}

// intervals joins the samples of one order, up to the fastest rate.
func (o *orderScan) intervals(to float64) (all []Interval) {
	for i, sample := range o.samples {
		switch {
		case i == 0:
			all = append(all, Interval{From: sample.rate, To: to, Order: sample.order})
		case !sample.agrees(o.samples[i-1]):
			change := math.Sqrt(o.samples[i-1].rate * sample.rate)
			all[len(all)-1].To = change
			all = append(all, Interval{From: change, To: to, Order: sample.order})
		}
	}
	return all
}

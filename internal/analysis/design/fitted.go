package design

import (
	"fmt"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/table"
)

// Assumption is what the errors of every fit take for granted. It is a sentence with no full stop.
const Assumption = "the errors assume that the model and every fixed parameter are right, " +
	"masses and dampings too, and that the misses are independent noise"

// Fitted is the answer of [Fit].
type Fitted struct {
	Setup     setup.Setup
	Estimates []Estimate // one for each free parameter
	Quantity  Quantity   // that was measured
	Residuals []Residual // one for each measurement, by row
	RMS       float64    // of the residuals, unweighted
	Poor      string     // why the model does not explain them; empty if it does

	Outlier   int  // a row that lies much further from the model than all others, or 0
	Unchecked int  // a row that the model would follow whatever it said, or 0
	Untested  bool // there are no more different measurements than free parameters

	Inseparable  []*setup.Parameter // a change in one can be made up for by the others
	Undetermined []*setup.Parameter // far other values explain the measurements as well
	AtBounds     []*setup.Parameter
}

// Estimate is a fitted parameter.
type Estimate struct {
	Parameter *setup.Parameter
	Value     float64
	// Error is the standard error, widened where need be so that two of them cover the truth 95
	// times in 100. It is +Inf if the data set no limit to it.
	Error float64
	// Correlations holds that of this error with each estimate's. It is NaN where one has no influence.
	Correlations []float64
}

// Residual compares one measurement with the fitted model.
type Residual struct {
	table.Measurement
	Row      int     // its line in the file
	Model    float64 // what the fitted setup gives
	Leverage float64 // the share of a change in the measurement that Model would follow
}

// Warnings returns what a user must know before trusting the fit, each a sentence with no full stop.
func (f Fitted) Warnings() (warnings []string) {
	warn := func(applies bool, format string, args ...any) {
		if applies {
			warnings = append(warnings, fmt.Sprintf(format, args...))
		}
	}
	warn(f.Poor != "", "the fit is poor: %s; check the data and the fixed parameters, or free more", f.Poor)
	warn(f.Outlier > 0, "row %d lies far outside the scatter of the others; check it, since it widens the errors",
		f.Outlier)
	warn(f.Untested, "there are no more different measurements than free parameters, so nothing tests the fit")
	warn(f.Unchecked > 0, "no other row checks row %d, so a slip in it would not show", f.Unchecked)
	warn(len(f.Inseparable) > 0, "the data cannot tell %s apart; fix one of them, or measure under more conditions",
		names(f.Inseparable))
	warn(len(f.Undetermined) > 0, "the data do not determine %s", names(f.Undetermined))
	warn(len(f.AtBounds) > 0, "%s, where a standard error is only a guide", atBound(f.AtBounds))
	return warnings
}

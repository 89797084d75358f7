// Package design plans life tests: it finds the information that a plan is expected
// to give, judges it by a criterion, and searches for the best plan.
//
// Information is kept for the parameters' links, such as the log of a rate, where it
// stays in range whatever the units. Matrices are stored whole, row by row.
//
// It is not offered as a Go API.
package design

import (
	"hasten/stdlib/censor"
	"hasten/stdlib/dist"
	"hasten/stdlib/likelihood"
)

// Test is a plan, with all that is needed to judge it.
type Test struct {
	Model     *likelihood.Model
	Truth     map[string]float64 // the planning values; it may leave out those that Prior gives
	Plan      censor.Plan        // units may be fractional
	Criterion Criterion
	Prior     *Prior // nil, or what the criterion is averaged over
	Cost      Cost   // nil for none
}

// Cost prices a test by its units, its expected failures and its expected duration.
type Cost func(units, failures, duration float64) (float64, error)

// LinearCost is a fixed cost, and one for each unit, each failure and each unit of time.
func LinearCost(fixed, unit, failure, time float64) Cost {
	return func(units, failures, duration float64) (float64, error) {
		if time == 0 { // the duration may be infinite
			duration = 0
		}
		return fixed + unit*units + failure*failures + time*duration, nil
	}
}

// Method says how a criterion is computed.
type Method string

// The methods.
const (
	Expected   Method = "expected"    // from the expected information: by quadrature where the scheme allows, or else as MonteCarlo
	MonteCarlo Method = "monte_carlo" // from the expected information, estimated from simulated tests
	Simulated  Method = "simulated"   // the median over simulated tests, each fitted, with its observed information
)

// Options say how plans are judged. Every plan meets the same random numbers.
type Options struct {
	Method      Method
	Reps        int // simulated tests; at least MinReps
	Draws       int // from a prior
	Seed        uint64
	RedrawEmpty bool // for Simulated: draw again when some cause has no failure in some step or level
	Workers     int
}

// Mistake is an error that ends a search, such as a fault in the analyst's function.
// Any other error only rules out the plan at which it arose.
type Mistake struct{ Err error }

func (m Mistake) Error() string { return m.Err.Error() }
func (m Mistake) Unwrap() error { return m.Err }

// evaluator judges one plan after another on one goroutine, and keeps what they have in common.
type evaluator struct {
	Options
	// misjudge, if set, turns the true values of the parameters into those that a planner believes, in place.
	misjudge func(m *likelihood.Model, values []float64) error

	model    *likelihood.Model       // the latest
	programs map[*dist.Law]*programs // of that model
	chains   map[string]*chain
}

package sampler

import (
	"context"
	"fmt"
	"math"
	"strings"

	"hasten/stdlib/tabular"
)

// Quantity is a named function of a posterior's parameters.
type Quantity struct {
	Name string
	// Fill computes it for every draw. The draws are by parameter.
	Fill func(values []float64, draws [][]float64) error
}

// Pointwise makes the Fill of a quantity from its value at one point, whose memory it must not keep.
func Pointwise(f func(point []float64) (float64, error)) func(values []float64, draws [][]float64) error {
	var point []float64
	return func(values []float64, draws [][]float64) (err error) {
		for j := 0; j < len(values) && err == nil; j++ {
			point = point[:0]
			for _, column := range draws {
				point = append(point, column[j])
			}
			values[j], err = f(point)
		}
		return err
	}
}

// At fills in the quantity's values, and refuses one that is NaN. The names are those of the parameters.
func (q Quantity) At(values []float64, draws [][]float64, names []string) error {
	if err := q.Fill(values, draws); err != nil {
		return err
	}
	for j, x := range values {
		if math.IsNaN(x) {
			point := make([]string, len(draws))
			for i, column := range draws {
				point[i] = fmt.Sprintf("%s = %.6g", names[i], column[j])
			}
			return fmt.Errorf("%s is NaN at the draw %s; it must be defined wherever the posterior has mass", q.Name, strings.Join(point, ", "))
		}
	}
	return nil
}

// Derive is the posterior of functions of the parameters.
func (p *Posterior) Derive(ctx context.Context, quantities []Quantity, workers int) (*Posterior, error) {
	if err := p.Check(len(quantities)); err != nil {
		return nil, err
	}
	names := make([]string, len(quantities))
	for i, q := range quantities {
		names[i] = q.Name
	}
	derived := newPosterior(names, Options{Length: p.Length, Seed: p.Seed})
	for i, q := range quantities {
		if err := q.At(derived.Draws[i], p.Draws, p.Names); err != nil {
			return nil, err
		}
	}
	return derived, derived.diagnose(ctx, workers)
}

// Derived is the posterior of one quantity, with an estimate and an interval.
type Derived struct {
	Posterior *Posterior
	Estimate  float64
	Interval
	Warnings []string

	loss  Loss
	kind  IntervalKind
	level float64
}

// Single sums up the posterior of one quantity.
func (p *Posterior) Single(loss Loss, kind IntervalKind, level float64) (*Derived, error) {
	estimates, warnings, err := p.Estimates(loss)
	if err != nil {
		return nil, err
	}
	if loss.Kind == Squared { // the posterior has that warning already
		warnings = nil
	}
	return &Derived{p, estimates[0], p.Intervals(kind, level)[0], append(warnings, p.Warnings...), loss, kind, level}, nil
}

// Tables shows the estimate, the interval and the diagnostics.
func (d *Derived) Tables() []*tabular.Table {
	t := &tabular.Table{Title: "Posterior of a derived quantity", Columns: []string{"estimate", "sd", "lower", "upper", "mcse", "ess", "ess_tail", "rhat"}}
	s := d.Posterior.Summaries[0]
	t.Add(d.Estimate, s.SD, d.Lower, d.Upper, s.MCSE, whole(s.ESS), whole(s.TailESS), s.RHat)
	t.Notes = []string{fmt.Sprintf("Loss: %s. Interval: %s, %.6g%%.", d.loss, d.kind, 100*d.level)}
	for _, warning := range d.Warnings {
		t.Notes = append(t.Notes, "Warning: "+warning+".")
	}
	return []*tabular.Table{t}
}

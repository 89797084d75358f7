package study

import (
	"fmt"
	"strings"

	"hasten/stdlib/dist"
	"hasten/stdlib/likelihood"
	"hasten/stdlib/sampler"
)

// Bayes is the Method of Bayes estimates and credible intervals. An improper posterior is a failure.
type Bayes struct {
	Model  *likelihood.Model // nil for the cell's
	Priors sampler.Priors
	sampler.Length
	// Each loss with each kind of interval is a variant. With no kinds, there are only estimates.
	Losses    []sampler.Loss
	Intervals []sampler.IntervalKind
	Level     float64
}

// Fingerprint identifies the settings.
func (b *Bayes) Fingerprint() string {
	text := fmt.Sprint("bayes ", b.Length, b.Losses, b.Intervals, b.Level, b.Priors.Fingerprint())
	if b.Model != nil {
		text += b.Model.Fingerprint()
	}
	return text
}

func (b *Bayes) String() string {
	text := fmt.Sprintf("Bayes estimates under loss %v from %d iterations", b.Losses, b.Iterations)
	if len(b.Intervals) == 0 {
		return text + ", without intervals"
	}
	return fmt.Sprintf("%s, with %g%% intervals %v", text, 100*b.Level, b.Intervals)
}

// variants are named by the settings in which they differ.
func (b *Bayes) variants() (names []string) {
	for _, loss := range b.Losses {
		for k := range max(len(b.Intervals), 1) {
			var parts []string
			if len(b.Losses) > 1 {
				parts = append(parts, loss.String())
			}
			if len(b.Intervals) > 1 {
				parts = append(parts, string(b.Intervals[k]))
			}
			names = append(names, strings.Join(parts, "."))
		}
	}
	return names
}

// Prepare implements Method.
func (b *Bayes) Prepare(c *Cell) (*Procedure, error) {
	target, err := c.Target(b.Model)
	if err != nil {
		return nil, err
	}
	if err := b.Check(len(target.Names)); err != nil {
		return nil, err
	}
	s, err := sampler.New(target.Model, b.Priors)
	if err != nil {
		return nil, err
	}
	return &Procedure{Parameters: target.Names, Variants: b.variants(), Fingerprint: b.Fingerprint(), Start: func(w *Worker) (Estimator, error) {
		size := b.Chains * b.Kept()
		e := &bayesEstimator{Bayes: b, target: target, runner: s.Runner(b.Length), work: make([]float64, size)}
		for range target.Derived {
			e.values = append(e.values, make([]float64, size))
		}
		var err error
		e.derived, err = target.startDeriving(w)
		return e.estimate, err
	}}, nil
}

type bayesEstimator struct {
	*Bayes
	target  *Target
	runner  *sampler.Runner
	derived *derivation
	values  [][]float64 // of the derived quantities
	work    []float64
}

const stickyWarning = "the draws are worth fewer than about 50 independent ones; raise iterations"

func (e *bayesEstimator) estimate(r *Replication, out []Estimate) error {
	problem, err := r.Problem(e.target)
	if err != nil {
		return err
	}
	draws, err := e.runner.Draw(r.Context, problem, e.target.Near, r.Stream())
	if err != nil {
		return err
	}
	if e.derived != nil {
		if err := sampler.Evaluate(r.Context, &e.derived.Quantity, e.values, draws, e.target.Names); err != nil {
			return err
		}
	}
	for k, column := range e.values {
		if err := e.summarise(r, len(draws)+k, column, out); err != nil {
			return err
		}
	}
	sticky := false
	for i, column := range draws {
		sticky = sticky || sampler.Sticky(column)
		if err := e.summarise(r, i, column, out); err != nil {
			return err
		}
	}
	for _, note := range e.runner.Notes {
		r.Warn(note)
	}
	if sticky {
		r.Warn(stickyWarning)
	}
	return nil
}

// summarise fills in every variant of the i-th name. It reorders the draws.
func (e *bayesEstimator) summarise(r *Replication, i int, draws []float64, out []Estimate) error {
	width, kinds := len(e.target.Names), max(len(e.Intervals), 1)
	of := dist.Parameter{Name: e.target.Names[i], Range: dist.Real}
	if i < len(e.target.Model.Parameters) {
		of.Range = e.runner.Support(i)
	}
	for l, loss := range e.Losses {
		value, warning, err := loss.Estimate(of, draws, e.work)
		if err != nil {
			return err
		}
		if warning != "" {
			r.Warn(warning)
		}
		for k := range kinds {
			out[(l*kinds+k)*width+i].Value = value
		}
	}
	for k, kind := range e.Intervals {
		interval := sampler.IntervalOf(draws, kind, e.Level)
		for l := range e.Losses {
			estimate := &out[(l*kinds+k)*width+i]
			estimate.Lower, estimate.Upper = interval.Lower, interval.Upper
		}
	}
	return nil
}

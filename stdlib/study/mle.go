package study

import (
	"fmt"

	"hasten/stdlib/likelihood"
	"hasten/stdlib/likelihood/inference"
)

// MLE is the Method of maximum likelihood. A fit on a bound is a result; one without a maximum is a failure.
type MLE struct {
	Model *likelihood.Model // nil for the cell's
	// Intervals are the variants. With none, there are only estimates.
	Intervals []likelihood.Method
	Level     float64
}

// Fingerprint identifies the settings.
func (m *MLE) Fingerprint() string {
	text := fmt.Sprint("mle ", m.Intervals, m.Level)
	if m.Model != nil {
		text += m.Model.Fingerprint()
	}
	return text
}

func (m *MLE) String() string {
	if len(m.Intervals) == 0 {
		return "maximum likelihood, without intervals"
	}
	return fmt.Sprintf("maximum likelihood, with %g%% intervals %v", 100*m.Level, m.Intervals)
}

// Prepare implements Method.
func (m *MLE) Prepare(c *Cell) (*Procedure, error) {
	target, err := c.Target(m.Model)
	if err != nil {
		return nil, err
	}
	p := &Procedure{Parameters: target.Names, Fingerprint: m.Fingerprint()}
	for _, interval := range m.Intervals {
		p.Variants = append(p.Variants, string(interval))
	}
	p.Start = func(w *Worker) (Estimator, error) {
		derived, err := target.startDeriving(w)
		e := &mleEstimator{MLE: m, target: target, z: likelihood.Z(m.Level), derived: derived}
		return e.estimate, err
	}
	return p, nil
}

type mleEstimator struct {
	*MLE
	target  *Target
	z       float64
	derived *derivation
}

func (e *mleEstimator) estimate(r *Replication, out []Estimate) error {
	fit, err := r.Fit(e.target)
	if err != nil {
		return err
	}
	if err := fit.Err(); err != nil {
		return err
	}
	for i, x := range fit.Estimate {
		out[i].Value = x
	}
	width := len(e.target.Names)
	for v, method := range e.Intervals {
		if err := e.parameters(r, fit, method, out[v*width:]); err != nil {
			return err
		}
	}
	if e.derived == nil {
		return nil
	}
	return e.derive(fit, out[len(fit.Estimate):])
}

// derive uses the delta method: plainly for Wald intervals, and otherwise within each quantity's range.
func (e *mleEstimator) derive(fit *likelihood.Fit, out []Estimate) error {
	q := e.derived.at(fit)
	for v := range max(len(e.Intervals), 1) {
		d, err := inference.Derive(fit, q, e.Level, len(e.Intervals) == 0 || e.Intervals[v] == likelihood.Wald)
		if err != nil {
			return err
		}
		if len(e.Intervals) == 0 {
			for k, value := range d.Values {
				out[k].Value = value.Estimate
			}
			return nil
		}
		putValues(out[v*len(e.target.Names):], d)
	}
	return nil
}

func (e *mleEstimator) parameters(r *Replication, fit *likelihood.Fit, method likelihood.Method, out []Estimate) error {
	if method == likelihood.Profile {
		intervals, err := fit.Intervals(r.Context, method, e.Level)
		for i, interval := range intervals {
			out[i] = Estimate{fit.Estimate[i], interval.Lower, interval.Upper}
		}
		return err
	}
	for i, x := range fit.Estimate {
		interval := fit.NormalInterval(method, i, e.z)
		out[i] = Estimate{x, interval.Lower, interval.Upper}
	}
	return nil
}

package study

import (
	"context"
	"fmt"
	"math"

	"hasten/stdlib/likelihood"
)

// A Quantity is a function of a model's parameters, which a study sums up beside them.
type Quantity struct {
	Name, Fingerprint string
	// Start makes the function for one goroutine. It takes the model's free parameters, in order.
	Start func(w *Worker, model *likelihood.Model) (func(values []float64) (float64, error), error)
}

// deriveTruth finds the true value of each derived quantity, unless Truth gives it.
func (c *Cell) deriveTruth(ctx context.Context) error {
	w := &Worker{Context: ctx}
	defer w.close()
	for _, q := range c.Derived {
		if _, given := c.known[q.Name]; given || c.values == nil {
			continue
		}
		f, err := q.Start(w, c.Model)
		if err == nil {
			c.known[q.Name], err = f(c.values)
		}
		if err != nil {
			return fmt.Errorf("the derived quantity %s, at the true values: %w", q.Name, err)
		}
		if x := c.known[q.Name]; math.IsNaN(x) || math.IsInf(x, 0) {
			return fmt.Errorf("the derived quantity %s is %v at the true values; it must be finite", q.Name, x)
		}
	}
	return nil
}

// deltaMethod returns a function's value at a fit, and its standard error.
func deltaMethod(fit *likelihood.Fit, f func([]float64) (float64, error)) (value, se float64, err error) {
	n := len(fit.Estimate)
	point, gradient := append([]float64(nil), fit.Estimate...), make([]float64, n)
	for i, p := range fit.Model.Parameters {
		step := 1e-4 * min(1, fit.LinkSE(i))
		if math.IsNaN(step) {
			gradient[i] = step
			continue
		}
		for _, side := range []float64{-1, 1} {
			point[i] = p.Unlink(p.Link(fit.Estimate[i]) + side*step)
			y, err := f(point)
			if err != nil {
				return 0, 0, err
			}
			gradient[i] += side * y / (2 * step)
		}
		point[i] = fit.Estimate[i]
	}
	variance := 0.0
	for k, covariance := range fit.LinkCov {
		variance += gradient[k/n] * covariance * gradient[k%n]
	}
	value, err = f(point)
	return value, math.Sqrt(variance), err
}

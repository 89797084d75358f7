package statplot

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"hasten/stdlib/likelihood"
	"hasten/stdlib/plot"
)

// A quantity is many values that depend on a model's parameters, such as a curve on a grid.
type quantity func(parameters []float64) ([]float64, error)

// delta gives pointwise intervals by the delta method.
type delta struct {
	fit *likelihood.Fit
	z   float64
	// pairs lie a small step either side of the estimate, along each principal
	// axis of its covariance. Differences along those axes add in squares, with
	// no cancellation between parameters that are as correlated as intercept and slope.
	pairs [][2][]float64
}

// deltaStep is in standard errors.
const deltaStep = 1e-3

// newDelta holds a parameter without a standard error, as on a bound, at its estimate.
func newDelta(fit *likelihood.Fit, level float64) (*delta, error) {
	d, n := &delta{fit: fit, z: likelihood.Z(level)}, len(fit.Estimate)
	var free []int
	for i := range n {
		if fit.LinkSE(i) > 0 {
			free = append(free, i)
		}
	}
	if free == nil {
		return d, nil
	}
	correlation := mat.NewSymDense(len(free), nil)
	for a, i := range free {
		for b, j := range free {
			correlation.SetSym(a, b, fit.LinkCov[i*n+j]/fit.LinkSE(i)/fit.LinkSE(j))
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(correlation, true) {
		return nil, errors.New("the fit's covariance gives no bands; give band = false")
	}
	var axes mat.Dense
	eigen.VectorsTo(&axes)
	for k, variance := range eigen.Values(nil) {
		pair := [2][]float64{slices.Clone(fit.Estimate), slices.Clone(fit.Estimate)}
		for a, i := range free {
			p, step := fit.Model.Parameters[i], deltaStep*math.Sqrt(max(variance, 0))*axes.At(a, k)*fit.LinkSE(i)
			pair[0][i], pair[1][i] = p.Unlink(p.Link(fit.Estimate[i])-step), p.Unlink(p.Link(fit.Estimate[i])+step)
		}
		d.pairs = append(d.pairs, pair)
	}
	return d, nil
}

// limits returns the ends of intervals that are normal on a scale, and NaN
// where the quantity is off that scale.
func (d *delta) limits(ctx context.Context, q quantity, scale plot.Scale) (lower, upper []float64, err error) {
	centre, err := q(d.fit.Estimate)
	if err != nil {
		return nil, nil, err
	}
	se := make([]float64, len(centre))
	for _, pair := range d.pairs {
		below, errBelow := q(pair[0])
		above, errAbove := q(pair[1])
		if err := errors.Join(ctx.Err(), errBelow, errAbove); err != nil {
			return nil, nil, err
		}
		for i := range se {
			se[i] = math.Hypot(se[i], (scale.Position(above[i])-scale.Position(below[i]))/(2*deltaStep))
		}
	}
	lower, upper = make([]float64, len(centre)), make([]float64, len(centre))
	for i, x := range centre {
		lower[i], upper[i] = math.NaN(), math.NaN()
		if z := scale.Position(x); finite(z) && finite(se[i]) {
			lower[i], upper[i] = scale.Value(z-d.z*se[i]), scale.Value(z+d.z*se[i])
		}
	}
	return lower, upper, nil
}

package inference

import (
	"math"

	"hasten/stdlib/likelihood"
)

// step is the half-width of a central difference, in standard errors.
const step = 1e-4

// axes are directions in the links of a fit's parameters, one standard error long, along which the
// estimates are uncorrelated: the columns of the Cholesky factor of their covariance. A variance is then
// a sum of squares, and nothing cancels, however closely an intercept is tied to its slope.
type axes struct {
	parameters []likelihood.Parameter
	factor     []float64 // row by row
	held       []bool    // on a bound, without a standard error; its axis is its own link
	centre     []float64
	point      []float64
}

func newAxes(m *likelihood.Model) *axes {
	n := len(m.Parameters)
	return &axes{parameters: m.Parameters, factor: make([]float64, n*n), held: make([]bool, n), point: make([]float64, n)}
}

func (a *axes) set(estimate, linkCov []float64) {
	n := len(estimate)
	a.centre = estimate
	clear(a.factor)
	for j := range n {
		if a.held[j] = math.IsNaN(linkCov[j*n+j]); a.held[j] {
			a.factor[j*n+j] = 1
			continue
		}
		for i := j; i < n; i++ {
			rest := linkCov[i*n+j]
			for k := range j {
				rest -= a.factor[i*n+k] * a.factor[j*n+k]
			}
			if i == j && !(rest > 0) {
				break
			}
			if i == j {
				a.factor[j*n+j] = math.Sqrt(rest)
			} else if !math.IsNaN(rest) {
				a.factor[i*n+j] = rest / a.factor[j*n+j]
			}
		}
	}
}

// along is the point at a distance from the centre along an axis. The next call overwrites it.
func (a *axes) along(axis int, distance float64) []float64 {
	for i, x := range a.centre {
		if move := a.factor[i*len(a.centre)+axis]; move != 0 {
			x = a.parameters[i].Unlink(a.parameters[i].Link(x) + distance*move)
		}
		a.point[i] = x
	}
	return a.point
}

// delta applies the delta method to one quantity, for one fit after another.
type delta struct {
	*axes
	quantity      *Quantity
	outputs, se   []float64
	slopes        []float64 // of each output along each axis
	below, beyond []float64
}

func newDelta(m *likelihood.Model, q *Quantity) *delta {
	k := len(q.Labels)
	return &delta{
		axes: newAxes(m), quantity: q, outputs: make([]float64, k), se: make([]float64, k),
		slopes: make([]float64, k*len(m.Parameters)), below: make([]float64, k), beyond: make([]float64, k),
	}
}

func (d *delta) at(estimate, linkCov []float64) error {
	d.set(estimate, linkCov)
	if err := d.quantity.Eval(estimate, d.outputs); err != nil {
		return err
	}
	clear(d.se)
	for axis := range estimate {
		if err := d.quantity.Eval(d.along(axis, -step), d.below); err != nil {
			return err
		}
		if err := d.quantity.Eval(d.along(axis, step), d.beyond); err != nil {
			return err
		}
		for k := range d.outputs {
			slope := (d.beyond[k] - d.below[k]) / (2 * step)
			if d.beyond[k] == d.below[k] && (d.quantity.Logits || !math.IsInf(d.below[k], 0)) {
				slope = 0
			} else if d.held[axis] {
				slope = math.NaN()
			}
			d.slopes[k*len(estimate)+axis], d.se[k] = slope, math.Hypot(d.se[k], slope)
		}
	}
	return nil
}

// Derive estimates a quantity, with standard errors by the delta method. The intervals are normal on the link
// of each value's range, and so stay inside it; plain ones are the estimate plus and minus z standard errors.
func Derive(fit *likelihood.Fit, q *Quantity, level float64, plain bool) (*Derived, error) {
	if err := fit.Err(); err != nil {
		return nil, err
	}
	d := newDelta(fit.Model, q)
	if err := d.at(fit.Estimate, fit.LinkCov); err != nil {
		return nil, err
	}
	result, z := &Derived{Quantity: q, Level: level, plain: plain}, likelihood.Z(level)
	for k, y := range d.outputs {
		if err := q.checkRange(k, y); err != nil {
			return nil, err
		}
		s := q.scale(k, plain)
		link, linkSE := s.of(y, d.se[k])
		x, se := q.scale(k, true).of(y, d.se[k])
		interval := likelihood.Interval{Lower: s.Unlink(link - z*linkSE), Upper: s.Unlink(link + z*linkSE)}
		result.Values = append(result.Values, Value{Estimate: x, SE: se, Bias: math.NaN(), Interval: interval})
	}
	return result, nil
}

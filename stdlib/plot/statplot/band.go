package statplot

import (
	"cmp"
	"math"
	"slices"

	"hasten/stdlib/dist"
	"hasten/stdlib/likelihood/inference"
	"hasten/stdlib/plot"
)

// A quantity is many values that depend on a model's parameters, such as a curve on a grid.
type quantity func(parameters []float64) ([]float64, error)

// limits returns the ends of pointwise intervals that are normal on a scale,
// and NaN where the quantity is off that scale or has no standard error.
func (v *view) limits(q quantity, scale plot.Scale) (lower, upper []float64, err error) {
	centre, err := q(v.Estimate)
	if err != nil {
		return nil, nil, err
	}
	var shown []int
	for i, x := range centre {
		if finite(scale.Position(x)) {
			shown = append(shown, i)
		}
	}
	positions := &inference.Quantity{Labels: make([][]any, len(shown)), Eval: func(parameters, out []float64) error {
		values, err := q(parameters)
		for k := 0; k < len(shown) && err == nil; k++ {
			out[k] = scale.Position(values[shown[k]])
		}
		return cmp.Or(v.ctx.Err(), err)
	}}
	derived, err := inference.Derive(v.Fit, positions.Within(dist.Real), v.Level, true)
	if err != nil {
		return nil, nil, err
	}
	lower, upper = slices.Repeat([]float64{math.NaN()}, len(centre)), slices.Repeat([]float64{math.NaN()}, len(centre))
	for k, value := range derived.Values {
		if finite(value.SE) {
			lower[shown[k]], upper[shown[k]] = scale.Value(value.Lower), scale.Value(value.Upper)
		}
	}
	return lower, upper, nil
}

// addWithLimits draws a quantity as a layer whose X is set, and its intervals, if they are wanted, as another kind.
func (v *view) addWithLimits(p *plot.Panel, marks plot.Layer, limits plot.Kind, q quantity, scale plot.Scale) (err error) {
	if band := marks; v.Band {
		if band.Lower, band.Upper, err = v.limits(q, scale); err != nil {
			return err
		}
		band.Kind = limits
		p.Add(band)
	}
	marks.Y, err = q(v.Estimate)
	p.Add(marks)
	return err
}

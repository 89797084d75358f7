package dist

import (
	"math"

	"hasten/stdlib/internal/vec"
	"hasten/stdlib/random"
)

// Distribution is a law with values for its parameters. It is immutable.
type Distribution struct {
	Name    string
	Family  *Family // nil unless it is a plain member of a family
	Law     *Law
	Values  []float64 // of Law.Variables
	Support Range
}

// Eval computes a curve at each time, inside the support or not.
func (d *Distribution) Eval(curve Curve, times []float64) []float64 {
	values := make([]float64, len(times))
	byPiece := make([][]int, len(d.Law.Pieces))
	for i, t := range times {
		if d.Support.Holds(t) {
			piece := PieceAt(d.Law.Breaks, t)
			byPiece[piece] = append(byPiece[piece], i)
		} else {
			values[i] = d.outside(curve, t)
		}
	}
	for piece, at := range byPiece {
		if len(at) == 0 {
			continue
		}
		column := make([]float64, len(at))
		for j, i := range at {
			column[j] = times[i]
		}
		m, pool := d.Law.machine(piece, curve, d.Values)
		m.Eval(len(at), [][]float64{column}, [][]float64{column})
		pool.Put(m)
		for j, i := range at {
			values[i] = column[j]
		}
	}
	return values
}

// At computes a curve at one time.
func (d *Distribution) At(curve Curve, t float64) float64 { return d.Eval(curve, []float64{t})[0] }

// outside is a curve's value at an end of the support or beyond it.
func (d *Distribution) outside(curve Curve, t float64) float64 {
	early := t <= d.Support.Lower
	switch {
	case math.IsNaN(t):
		return t
	case curve == LogSF && early, curve == LogCDF && !early:
		return 0
	case (curve == LogPDF || curve == LogHazard) && t == 0 && d.Support.Lower == 0:
		return d.limitAtZero(curve)
	}
	return math.Inf(-1)
}

// limitAtZero tells a finite limit from a power of t, which the formula would give as 0 * Inf.
func (d *Distribution) limitAtZero(curve Curve) float64 {
	near := d.Eval(curve, []float64{1e-150, 1e-300})
	switch rise := near[1] - near[0]; {
	case math.Abs(rise) < 1e-9:
		return near[1]
	case rise > 0:
		return math.Inf(1)
	}
	return math.Inf(-1)
}

// TimesAt finds the times at which the cumulative hazard has the given values.
func (d *Distribution) TimesAt(cumHazards []float64) []float64 {
	times := make([]float64, len(cumHazards))
	inverter := d.Inverter()
	defer inverter.Release()
	inverter.Invert(times, cumHazards)
	return times
}

// Quantiles inverts the distribution function.
func (d *Distribution) Quantiles(probabilities []float64) []float64 {
	cumHazards := make([]float64, len(probabilities))
	for i, p := range probabilities {
		cumHazards[i] = -vec.Log1pOf(-p)
	}
	return d.TimesAt(cumHazards)
}

// Sample draws n values.
func (d *Distribution) Sample(n int, rng *random.Stream) []float64 {
	cumHazards := make([]float64, n)
	rng.Exponentials(cumHazards)
	return d.TimesAt(cumHazards)
}

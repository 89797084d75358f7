package dist

import (
	"math"

	"hasten/stdlib/internal/vec"
)

// The knots of a table are equally spaced in the log of the cumulative hazard, which they cover from 0.0003 to 13.
const (
	knots        = 128
	knotsPerUnit = 12
	firstKnot    = -8.0
)

// guesses holds a piece's times at the knots: their logs unless times are signed, and NaN outside
// the piece. A cubic through four of them is so close that one Newton step finishes the search.
type guesses struct {
	at     [knots]float64
	signed bool
}

func (v *Inverter) tabulate(p *pieceInverter, span Range) *guesses {
	g := &guesses{signed: !v.d.Law.Time.NeverNegative()}
	var levels [knots]float64
	for i := range levels {
		levels[i] = vec.ExpOf(firstKnot + float64(i)/knotsPerUnit)
	}
	v.solve(p, span, g.at[:], levels[:])
	for i, t := range g.at {
		if !span.Holds(t) {
			g.at[i] = math.NaN()
		} else if !g.signed {
			g.at[i] = vec.LogOf(t)
		}
	}
	return g
}

// improve replaces the starting times for which the table has a guess in the span. It overwrites work.
func (g *guesses) improve(times, cumHazards, work []float64, span Range) {
	vec.Logs(work, cumHazards)
	for i, logH := range work {
		position := (logH - firstKnot) * knotsPerUnit
		if work[i] = math.NaN(); position >= 1 && position < knots-2 {
			knot := int(position)
			y, x := (*[4]float64)(g.at[knot-1:]), position-float64(knot)
			work[i] = x*(x-1)*((x+1)*y[3]-(x-2)*y[0])*(1.0/6) + (x+1)*(x-2)*((x-1)*y[1]-x*y[2])*0.5
		}
	}
	if !g.signed {
		vec.Exps(work, work)
	}
	for i, t := range work {
		if span.Holds(t) {
			times[i] = t
		}
	}
}

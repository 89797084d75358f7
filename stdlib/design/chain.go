package design

import (
	"context"
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"
)

// chain follows a test in which the number at risk before each failure is fixed. On the scale of the cumulative
// hazard, the count of failures is then a Markov chain that leaves each state at a rate equal to that number.
//
// The textbook formula for it is an alternating sum that loses all its digits beyond some 30 failures. This is
// uniformisation, whose terms are all positive, restarted often so that it follows only the states still in play.
type chain struct {
	legs []leg
	end  float64
}

// A leg lasts for legJumps expected jumps of the uniformised chain. More than legTerms have a chance below 1e-19.
const (
	legJumps = 16
	legTerms = 66
)

// leg holds the coefficients of three power series in rate x (h - from), each to be multiplied by exp(-rate x (h - from)).
type leg struct {
	from, rate              float64
	atRisk, ending, running [legTerms]float64
}

func newChain(ctx context.Context, atRisk []int) (*chain, error) {
	c, first, chances := new(chain), 0, []float64{1} // of the states from first on
	for running := 1.0; running > math.Exp(-horizon); {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		l := leg{from: c.end, rate: float64(atRisk[first])}
		chances = l.follow(chances, atRisk[first:])
		c.legs, c.end = append(c.legs, l), c.end+legJumps/l.rate
		skipped, kept := trim(chances, 1e-34)
		first, chances, running = first+skipped, kept, floats.Sum(kept)
	}
	return c, nil
}

// trim drops the negligible chances at both ends, and counts those before the first that it keeps.
func trim(chances []float64, negligible float64) (skipped int, kept []float64) {
	for len(chances) > 0 && chances[0] < negligible {
		chances, skipped = chances[1:], skipped+1
	}
	for len(chances) > 0 && chances[len(chances)-1] < negligible {
		chances = chances[:len(chances)-1]
	}
	return skipped, chances
}

// follow fills in the series from the chances of the states at the start of the leg, and returns those at its end.
func (l *leg) follow(start []float64, atRisk []int) []float64 {
	n := min(len(start)+legTerms, len(atRisk))
	now, end, leaves := make([]float64, n), make([]float64, n), make([]float64, n)
	copy(now, start)
	for i := range leaves {
		leaves[i] = float64(atRisk[i]) / l.rate
	}
	factorial, poisson := 1.0, math.Exp(-legJumps)
	for k := range legTerms {
		var arriving, moved, running float64
		for i, p := range now {
			leaving := p * leaves[i]
			end[i] += poisson * p
			now[i], arriving, moved, running = p-leaving+arriving, leaving, moved+leaving, running+p
		}
		l.atRisk[k], l.running[k] = moved*l.rate/factorial, running/factorial
		if n == len(atRisk) {
			l.ending[k] = arriving * l.rate / factorial
		}
		factorial, poisson = factorial*float64(k+1), poisson*legJumps/float64(k+1)
	}
	return end
}

func (c *chain) legAt(h float64) (l *leg, x float64) {
	l = &c.legs[max(sort.Search(len(c.legs), func(i int) bool { return c.legs[i].from > h })-1, 0)]
	return l, l.rate * (h - l.from)
}

func (c *chain) at(h float64) (atRisk, ending float64) {
	l, x := c.legAt(h)
	for k := legTerms - 1; k >= 0; k-- {
		atRisk, ending = atRisk*x+l.atRisk[k], ending*x+l.ending[k]
	}
	decay := math.Exp(-x)
	return atRisk * decay, ending * decay
}

func (c *chain) running(h float64) (chance float64) {
	if h >= c.end {
		return 0
	}
	l, x := c.legAt(h)
	for k := legTerms - 1; k >= 0; k-- {
		chance = chance*x + l.running[k]
	}
	return chance * math.Exp(-x)
}

func (c *chain) last() float64 { return c.end }

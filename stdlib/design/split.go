package design

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// split shares out a whole number among parts, each of which gets least besides. A position is without that least.
type split struct {
	spare, parts, least int
	removals            bool
}

// Allocation is the domain of the ways to share whole units among groups, with at least so many in each.
func Allocation(units, groups, least int) (Domain, error) {
	if units <= groups*least {
		return nil, fmt.Errorf("%d groups of at least %d take %d of the %d units, which leaves no choice; give more units, or lower least", groups, least, groups*least, units)
	}
	return split{spare: units - groups*least, parts: groups, least: least}, nil
}

// Removals is the domain of progressive Type-II schemes: the units withdrawn at each failure.
func Removals(units, failures int) (Domain, error) {
	if units <= failures {
		return nil, fmt.Errorf("%d failures among %d units leave nobody to withdraw; give more units than failures", failures, units)
	}
	return split{spare: units - failures, parts: failures, removals: true}, nil
}

func (v split) String() string {
	if v.removals {
		return fmt.Sprintf("%d removals at %d failures", v.spare, v.parts)
	}
	return fmt.Sprintf("%d units in %d groups", v.spare+v.parts*v.least, v.parts)
}

func (v split) IsList() bool    { return true }
func (v split) size() int       { return v.parts }
func (v split) finest() float64 { return 1 / float64(v.spare) }

func (v split) value(position []float64) []float64 {
	value := slices.Clone(position)
	floats.AddConst(float64(v.least), value)
	return value
}

// allAt gives everything to one part.
func (v split) allAt(i int) []float64 { return with(make([]float64, v.parts), i, float64(v.spare)) }

// spread withdraws all at one failure, since the best scheme nearly always does, and allocates uniformly.
func (v split) spread(u []float64) []float64 {
	if v.removals {
		return v.allAt(int(math.Round(min(max(1.2*u[0]-0.1, 0), 1) * float64(v.parts-1))))
	}
	weights := make([]float64, v.parts)
	for i := range weights {
		weights[i] = -math.Log(min(max(u[i], 1e-3), 0.999))
	}
	return apportion(float64(v.spare), weights)
}

// apportion gives whole numbers in proportion to weights, by rounding their running total.
func apportion(total float64, weights []float64) []float64 {
	shares, sum, given := floats.CumSum(make([]float64, len(weights)), weights), floats.Sum(weights), 0.0
	for i, running := range shares {
		shares[i] = math.Round(total*running/sum) - given
		given += shares[i]
	}
	return shares
}

// moves takes some or all of a part to another: any other if they are few, or else a near one or an end.
func (v split) moves(position []float64, scale float64) (moves [][]float64) {
	reach := int(math.Ceil(scale * float64(v.parts)))
	for i, held := range position {
		for j := 0; j < v.parts && held > 0; j++ {
			distance := max(i-j, j-i)
			if j == i || v.parts > 30 && distance != 1 && distance != reach && j != 0 && j != v.parts-1 {
				continue
			}
			for _, amount := range slices.Compact([]float64{min(math.Ceil(scale*float64(v.spare)), held), held}) {
				next := with(position, i, held-amount)
				next[j] += amount
				moves = append(moves, next)
			}
		}
	}
	return moves
}

func (v split) all(most int) (positions [][]float64) {
	ways := 1.0
	for k := 1; k < v.parts; k++ {
		ways *= float64(v.spare+k) / float64(k)
	}
	if ways > float64(most) {
		return nil
	}
	var fill func(start []float64, left int)
	fill = func(start []float64, left int) {
		if len(start) == v.parts-1 {
			positions = append(positions, append(slices.Clone(start), float64(left)))
			return
		}
		for amount := range left + 1 {
			fill(append(start, float64(amount)), left-amount)
		}
	}
	fill(nil, v.spare)
	return positions
}

func (v split) limits(name string, position []float64) (limits []string) {
	for i, spare := range position {
		if spare == 0 && !v.removals {
			limits = append(limits, onLimit(label(name, v, i), "lower", float64(v.least)))
		}
	}
	return limits
}

// sweep moves all removals from one failure to the next, or changes one group's units at the cost of the others, in proportion.
func (v split) sweep(value []float64, i, n int) (x []float64, values [][]float64) {
	if v.removals {
		for _, j := range evenly(v.parts, n) {
			x, values = append(x, float64(j+1)), append(values, v.allAt(j))
		}
		return x, values
	}
	others := slices.Clone(value)
	floats.AddConst(1e-6-float64(v.least), others)
	others[i] = 0
	for _, own := range evenly(v.spare+1, n) {
		x, values = append(x, float64(own+v.least)), append(values, v.value(with(apportion(float64(v.spare-own), others), i, float64(own))))
	}
	return x, values
}

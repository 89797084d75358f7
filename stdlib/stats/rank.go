package stats

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// Ranks returns the rank of each value, from 1. Ties share their average rank, and NaN has rank NaN.
func Ranks(x []float64) []float64 {
	type entry struct {
		value float64
		index int
	}
	ranks := make([]float64, len(x))
	order := make([]entry, 0, len(x))
	for i, v := range x {
		if ranks[i] = v; !math.IsNaN(v) {
			order = append(order, entry{v, i})
		}
	}
	slices.SortFunc(order, func(a, b entry) int { return cmp.Compare(a.value, b.value) })
	for first := 0; first < len(order); {
		end := first + 1
		for end < len(order) && order[end].value == order[first].value {
			end++
		}
		for _, e := range order[first:end] {
			ranks[e.index] = float64(first+1+end) / 2
		}
		first = end
	}
	return ranks
}

// ECDF returns the empirical distribution function: the share of x at or below its argument.
func ECDF(x []float64) func(float64) float64 {
	sorted := slices.Sorted(slices.Values(x))
	undefined := hasNaN(x)
	return func(t float64) float64 {
		if undefined || math.IsNaN(t) {
			return math.NaN()
		}
		return float64(sort.Search(len(sorted), func(i int) bool { return sorted[i] > t })) / float64(len(sorted))
	}
}

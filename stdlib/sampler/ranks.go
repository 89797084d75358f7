package sampler

import (
	"context"
	"math"
	"sort"

	"hasten/stdlib/internal/special"
)

// entry is a draw and where it stands among the draws.
type entry struct {
	value float64
	at    int
}

// sorted is a radix sort, because ranking by comparisons takes several times as long as drawing, and cannot be interrupted.
func sorted(ctx context.Context, x []float64) []entry {
	const width = 11
	digit := func(x float64, shift int) uint64 {
		b := math.Float64bits(x)
		return (b ^ (uint64(int64(b)>>63) | 1<<63)) >> shift & (1<<width - 1)
	}
	from, to := make([]entry, len(x)), make([]entry, len(x))
	for i, value := range x {
		from[i] = entry{value, i}
	}
	for shift := 0; shift < 64 && ctx.Err() == nil; shift += width {
		var next [1 << width]int
		for _, value := range x {
			next[digit(value, shift)]++
		}
		before := 0
		for d, count := range next {
			next[d], before = before, before+count
		}
		for _, e := range from {
			d := digit(e.value, shift)
			to[next[d]] = e
			next[d]++
		}
		from, to = to, from
	}
	return from
}

// folded turns sorted entries into their sorted distances from a centre.
func folded(entries []entry, centre float64) []entry {
	above := sort.Search(len(entries), func(i int) bool { return entries[i].value >= centre })
	below, distances := above-1, make([]entry, len(entries))
	for i := range distances {
		if above == len(entries) || below >= 0 && centre-entries[below].value < entries[above].value-centre {
			distances[i], below = entry{centre - entries[below].value, entries[below].at}, below-1
		} else {
			distances[i], above = entry{entries[above].value - centre, entries[above].at}, above+1
		}
	}
	return distances
}

// normalScores gives each of the sorted entries the normal quantile of its rank, by Blom's rule. Ties share their mean rank.
func normalScores(scores []float64, entries []entry) {
	for first, end := 0, 0; first < len(entries); first = end {
		for end++; end < len(entries) && entries[end].value == entries[first].value; {
			end++
		}
		score := special.NormalQuantile((float64(first+1+end)/2 - 0.375) / (float64(len(entries)) + 0.25))
		for _, e := range entries[first:end] {
			scores[e.at] = score
		}
	}
}

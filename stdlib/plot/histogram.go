package plot

import (
	"errors"
	"fmt"
	"slices"

	"hasten/stdlib/stats"
)

// Histogram counts finite values between ascending breaks, as R does: a bin
// holds its upper edge, and the first its lower edge too. Without breaks it
// chooses round ones for about the given number of bins, or by Sturges' rule
// for 0. A density has area one.
func Histogram(values, breaks []float64, bins int, density bool) (Layer, error) {
	if len(values) == 0 {
		return Layer{}, errors.New("there are no values to count")
	}
	if breaks == nil {
		if breaks = stats.Breaks(values, bins); breaks == nil {
			return Layer{}, errors.New("the values are too large to put in bins; rescale them")
		}
	}
	if len(breaks) < 2 || !slices.IsSorted(breaks) || len(slices.Compact(slices.Clone(breaks))) < len(breaks) {
		return Layer{}, errors.New("breaks must be two or more numbers, each larger than the one before")
	}
	heights, outside := make([]float64, len(breaks)-1), len(values)
	for i, count := range stats.Histogram(values, breaks) {
		heights[i], outside = float64(count), outside-count
		if density {
			heights[i] /= float64(len(values)) * (breaks[i+1] - breaks[i])
		}
	}
	if outside > 0 {
		return Layer{}, fmt.Errorf("the values run from %g to %g, and the breaks only from %g to %g; widen the breaks",
			stats.Min(values), stats.Max(values), breaks[0], breaks[len(heights)])
	}
	return Layer{Kind: Bars, X: breaks, Y: heights, Series: 1}, nil
}

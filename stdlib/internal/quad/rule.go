package quad

import (
	"slices"

	gonumquad "gonum.org/v1/gonum/integrate/quad"
)

// Rule is a fixed quadrature rule, for callers that evaluate whole columns:
// the integral is the sum of Weights[i] f(Nodes[i]). The nodes ascend.
type Rule struct{ Nodes, Weights []float64 }

// Legendre returns the n-point Gauss-Legendre rule on a finite range, for integrands smooth up to both ends.
func Legendre(n int, a, b float64) Rule {
	r := Rule{make([]float64, n), make([]float64, n)}
	gonumquad.Legendre{}.FixedLocations(r.Nodes, r.Weights, a, b)
	if r.Nodes[0] > r.Nodes[n-1] {
		slices.Reverse(r.Nodes)
		slices.Reverse(r.Weights)
	}
	return r
}

// TanhSinh returns the double-exponential rule of about n points on a finite
// range. It bears logarithmic and square-root singularities at an end that is
// zero; 60 points give such integrands about twelve digits.
func TanhSinh(n int, a, b float64) Rule {
	const limit = 3.7 // leaves out 1e-27 of the range at each end
	var r Rule
	side := max(n/2, 1)
	step := limit / float64(side)
	for k := -side; k <= side; k++ {
		x, slope := piece{a, b}.at(float64(k) * step)
		if last := len(r.Nodes) - 1; last >= 0 && x == r.Nodes[last] {
			r.Weights[last] += slope * step
		} else {
			r.Nodes, r.Weights = append(r.Nodes, x), append(r.Weights, slope*step)
		}
	}
	return r
}

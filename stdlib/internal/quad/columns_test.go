package quad

import (
	"math"
	"testing"
)

func TestPanelRulesIntegrateEveryPowerOfTheirDegree(t *testing.T) {
	r := panelRules()
	for power := range 2 * gaussPoints {
		var sums [2]float64
		for i, x := range r.Nodes {
			sums[min(i/gaussPoints, 1)] += r.Weights[i] * math.Pow(x, float64(power)) * float64(power+1)
		}
		if math.Abs(sums[0]-1) > 1e-13 || math.Abs(sums[1]-1) > 1e-13 {
			t.Errorf("power %d: Gauss and Lobatto give %v of the integral", power, sums)
		}
	}
}

// A jump next to the end of a panel escapes every open rule.
func TestAdaptFindsAJumpAnywhere(t *testing.T) {
	for _, jump := range []float64{1e-5, 0.2499999, 0.25001, 0.375, 0.7, 0.99999} {
		f := func(x []float64) [][]float64 {
			y := [][]float64{make([]float64, len(x)), make([]float64, len(x))}
			for i, at := range x {
				if y[0][i] = math.Exp(at); at > jump {
					y[1][i] = 1
				}
			}
			return y
		}
		rule, left := Adapt(0, 1, 1e-10, f)
		for j, want := range []float64{math.E - 1, 1 - jump} {
			got := 0.0
			for i, y := range f(rule.Nodes)[j] {
				got += rule.Weights[i] * y
			}
			if left > 1e-10 || math.Abs(got/want-1) > 1e-9 {
				t.Errorf("jump at %v: got %v, want %v, with an estimated error of %v", jump, got, want, left)
			}
		}
	}
}

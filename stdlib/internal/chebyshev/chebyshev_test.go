package chebyshev

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// probe tabulates f from -3 to 2, and returns the share of random points that count as exact. Those must be.
func probe(t *testing.T, f func(float64) float64) (exact float64) {
	t.Helper()
	table := New(-3, 2, 0.25)
	values := table.Nodes()
	for i, x := range values {
		values[i] = f(x)
	}
	table.Fit(values, func(float64) float64 { return 1e-12 })
	rng, x, got := rand.New(rand.NewPCG(1, 2)), make([]float64, 2000), make([]float64, 2000)
	for i := range x {
		x[i] = 5*rng.Float64() - 3
	}
	rough := table.At(got, x, nil)
	for i := range x {
		if _, isRough := slices.BinarySearch(rough, i); !isRough && !(math.Abs(got[i]-f(x[i])) < 2e-11) {
			t.Fatalf("at %v the table claims %v, but the function is %v", x[i], got[i], f(x[i]))
		}
	}
	return 1 - float64(len(rough))/float64(len(x))
}

func TestSmoothFunctionsAreExactEverywhere(t *testing.T) {
	for i, f := range []func(float64) float64{math.Exp, math.Sin, func(x float64) float64 { return 600 + math.Log1p(math.Exp(x)) }} {
		if exact := probe(t, f); exact != 1 {
			t.Errorf("function %d: %v of the points are exact", i, exact)
		}
	}
}

func TestFlawsSpoilOnlyTheirOwnCell(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		at, size := 5*rng.Float64()-3, math.Pow(10, -8*rng.Float64())
		for name, flaw := range map[string]func(float64) float64{
			"kink": math.Abs, "jump": func(x float64) float64 { return math.Copysign(1, x) }, "bend": func(x float64) float64 { return x * math.Abs(x) },
		} {
			if exact := probe(t, func(x float64) float64 { return math.Sin(x) + size*flaw(x-at) }); exact < 0.9 {
				t.Errorf("a %s of %v at %v leaves %v of the points exact", name, size, at, exact)
			}
		}
	}
}

func TestWhatIsOutsideOrUndefinedIsNotExact(t *testing.T) {
	if exact := probe(t, math.Log); !(exact > 0.1 && exact < 0.4) {
		t.Errorf("%v of the logarithm's points are exact", exact)
	}
	for _, table := range []*Table{New(0, 1, 0.25), New(1, 1, 0.25), New(math.NaN(), 1, 0.25)} {
		x := []float64{-1e-9, 1.5, math.NaN(), math.Inf(1), math.Inf(-1)}
		if rough := table.At(x, x, nil); len(rough) != len(x) || slices.ContainsFunc(x, func(y float64) bool { return !math.IsNaN(y) }) {
			t.Errorf("outside the table: %v, of which %v are rough", x, rough)
		}
	}
}

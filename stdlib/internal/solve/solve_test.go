package solve

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestRootsOfRandomMonotoneFunctions(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	shapes := []func(float64) float64{
		math.Expm1, math.Tanh, math.Cbrt,
		func(d float64) float64 { return -d * d * d },
		func(d float64) float64 { return math.Copysign(math.Inf(1), d) },
	}
	for i := range 1000 {
		want := rng.NormFloat64() * math.Exp(4*rng.NormFloat64())
		f := func(x float64) float64 { return shapes[i%len(shapes)](x - want) }
		got, err := Monotone(f, 0, 1, math.Inf(-1), math.Inf(1), 0)
		if err != nil || math.Abs(got-want) > 1e-15*math.Abs(want) {
			t.Fatalf("case %d: got %v, %v; want %v", i, got, err, want)
		}
	}
}

func TestSmoothRootTakesFewSteps(t *testing.T) {
	calls := 0
	got, err := Root(func(x float64) float64 { calls++; return math.Cos(x) }, 0, 3, 0)
	if err != nil || math.Abs(got-math.Pi/2) > 1e-15 || calls > 12 {
		t.Errorf("got %v, %v in %d calls", got, err, calls)
	}
}

func TestMissingRootIsReported(t *testing.T) {
	if x, err := Root(math.Exp, 0, 1, 0); err == nil {
		t.Errorf("Root gave %v", x)
	}
	for _, f := range []func(float64) float64{math.Cosh, func(float64) float64 { return math.NaN() }} {
		if x, err := Monotone(f, 0, 1, math.Inf(-1), math.Inf(1), 0); err == nil {
			t.Errorf("Monotone gave %v", x)
		}
	}
}

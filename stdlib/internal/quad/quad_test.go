package quad

import (
	"math"
	"testing"
)

var inf = math.Inf(1)

func TestClosedForms(t *testing.T) {
	for name, c := range map[string]struct {
		f      func(float64) float64
		points []float64
		want   float64
	}{
		"sine":               {math.Sin, []float64{0, math.Pi}, 2},
		"logarithm":          {math.Log, []float64{0, 1}, -1},
		"strong singularity": {func(x float64) float64 { return math.Pow(x, -0.9) }, []float64{0, 1}, 10},
		"gamma":              {func(x float64) float64 { return math.Exp(-x) / math.Sqrt(x) }, []float64{0, inf}, math.SqrtPi},
		"overflow far out":   {func(x float64) float64 { return math.Pow(x, 6) * math.Exp(-x) }, []float64{0, inf}, 720},
		"large unit":         {func(x float64) float64 { return math.Exp(-x / 1e9) }, []float64{0, inf}, 1e9},
		"small unit":         {func(x float64) float64 { return math.Exp(-x * 1e9) }, []float64{0, inf}, 1e-9},
		"power tail":         {func(x float64) float64 { return math.Pow(x, -1.2) }, []float64{1, inf}, 5},
		"whole line":         {func(x float64) float64 { return 1 / (1 + x*x) }, []float64{-inf, inf}, math.Pi},
		"left half":          {math.Exp, []float64{-inf, 2}, math.Exp(2)},
		"undeclared kink":    {func(x float64) float64 { return math.Abs(x - 0.3) }, []float64{0, 1}, 0.29},
		"declared jump":      {math.Floor, []float64{0, 1, 1, 2, 3}, 3},
		"narrow range":       {func(float64) float64 { return 1 }, []float64{1024, 1024 + 0x1p-20}, 0x1p-20},
		"oscillation":        {func(x float64) float64 { return math.Exp(-x) * math.Cos(3*x) }, []float64{0, inf}, 0.1},
		"empty":              {math.Exp, []float64{1, 1}, 0},
	} {
		got, err := Within(Tolerance, c.f, c.points...)
		if err != nil || !(math.Abs(got-c.want) <= 1e-12*math.Abs(c.want)) {
			t.Errorf("%s: got %v, %v; want %v", name, got, err, c.want)
		}
	}
}

func TestFailureIsReported(t *testing.T) {
	for name, c := range map[string]struct {
		f      func(float64) float64
		points []float64
	}{
		"diverges at zero":      {func(x float64) float64 { return 1 / x }, []float64{0, 1}},
		"diverges at infinity":  {func(x float64) float64 { return 1 / x }, []float64{1, inf}},
		"overflows":             {math.Exp, []float64{0, inf}},
		"singular away from 0":  {func(x float64) float64 { return 1 / math.Sqrt(1-x) }, []float64{0, 1}},
		"undefined in its half": {func(x float64) float64 { return math.Sqrt(0.7 - x) }, []float64{0, 1}},
		"oscillates for ever":   {math.Sin, []float64{0, inf}},
		"descending range":      {math.Sin, []float64{1, 0}},
	} {
		if got, err := Within(Tolerance, c.f, c.points...); err == nil {
			t.Errorf("%s: got %v and no error", name, got)
		}
	}
}

func TestVectorComponentsKeepTheirOwnScale(t *testing.T) {
	got := make([]float64, 3)
	err := Vector(got, Tolerance, func(x float64, y []float64) {
		y[0], y[1], y[2] = 1e20*x, 1e-20*math.Cos(40*x), 0
	}, 0, 1)
	for j, want := range []float64{5e19, 1e-20 * math.Sin(40) / 40, 0} {
		if err != nil || math.Abs(got[j]-want) > 1e-12*math.Abs(want) {
			t.Errorf("component %d: got %v, %v; want %v", j, got[j], err, want)
		}
	}
}

func TestFixedRules(t *testing.T) {
	apply := func(r Rule, f func(float64) float64) (sum float64) {
		for i, x := range r.Nodes {
			if i > 0 && x <= r.Nodes[i-1] {
				t.Errorf("node %d does not ascend", i)
			}
			sum += r.Weights[i] * f(x)
		}
		return sum
	}
	if got := apply(Legendre(12, 0, 1), math.Exp); math.Abs(got-(math.E-1)) > 1e-14 {
		t.Errorf("Legendre: %v", got)
	}
	if got := apply(TanhSinh(60, 0, 1), func(x float64) float64 { return math.Log(x) / math.Sqrt(x) }); math.Abs(got+4) > 1e-10 {
		t.Errorf("TanhSinh: %v", got)
	}
}

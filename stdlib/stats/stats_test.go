package stats

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
)

func TestAgainstR(t *testing.T) {
	text, err := os.ReadFile("testdata/reference.json")
	if err != nil {
		t.Fatal(err)
	}
	var cases []map[string][]float64
	if err := json.Unmarshal(text, &cases); err != nil {
		t.Fatal(err)
	}
	for i, want := range cases {
		x, y := want["x"], want["y"]
		s := Summarize(x)
		_, density := Density(x, Bandwidth(x), 20)
		var counts []float64
		for _, c := range Histogram(x, Breaks(x, 0)) {
			counts = append(counts, float64(c))
		}
		tolerance := 1e-13 * max(1, math.Abs(s.Mean)/s.SD/10) // centring rounds
		for name, got := range map[string][]float64{
			"moments":   {Sum(x), s.Mean, Var(x), s.SD, Cov(x, y), Cor(x, y), Bandwidth(x)},
			"summary":   {s.Min, s.Q1, Median(x), s.Q3, s.Max},
			"quantiles": Quantiles(x, 0, 0.025, 1.0/3, 0.975, 1),
			"ranks":     Ranks(x),
			"ecdf":      {ECDF(x)(x[0])},
			"acf":       Autocorrelation(x, 8),
			"breaks":    Breaks(x, 0),
			"counts":    counts,
			"density":   density,
		} {
			if !slices.EqualFunc(got, want[name], func(a, b float64) bool { return math.Abs(a-b) <= tolerance*(math.Abs(b)+0.01) }) {
				t.Errorf("sample %d, %s:\n got %v\nwant %v", i, name, got, want[name])
			}
		}
	}
}

func TestSelectAgreesWithSorting(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for trial := range 2000 {
		x := make([]float64, 1+rng.IntN(400))
		for i := range x {
			x[i] = [...]float64{rng.Float64(), float64(rng.IntN(3)), float64(-i), 1 / float64(rng.IntN(2)), math.Log(float64(rng.IntN(2)))}[trial%5]
		}
		sorted, k := slices.Sorted(slices.Values(x)), rng.IntN(len(x))
		Select(x, k)
		if x[k] != sorted[k] || Max(x[:k]) > x[k] || Min(x[k:]) < x[k] || !slices.Equal(slices.Sorted(slices.Values(x)), sorted) {
			t.Fatalf("trial %d: rank %d of %d is misplaced", trial, k, len(x))
		}
	}
}

func TestEdges(t *testing.T) {
	nan := math.NaN()
	for i, v := range []float64{Mean(nil), Var([]float64{1}), Median(nil), Median([]float64{1, nan, 2}),
		Quantile([]float64{1}, 2), Cor([]float64{0.1, 0.1, 0.1}, []float64{1, 2, 3}), Max([]float64{nan, 1})} {
		if !math.IsNaN(v) {
			t.Errorf("case %d: got %v, want NaN", i, v)
		}
	}
	if got := Sum([]float64{1e100, 1, -1e100}); got != 1 {
		t.Errorf("a cancelling sum gave %v", got)
	}
	if got := Mean([]float64{1, math.Inf(1)}); !math.IsInf(got, 1) {
		t.Errorf("the mean with an infinite term is %v", got)
	}
	for _, v := range []float64{0, 5, -0.37} {
		if x := []float64{v, v}; !slices.Equal(Histogram(x, Breaks(x, 0)), []int{2}) {
			t.Errorf("constant values %v have breaks %v", v, Breaks(x, 0))
		}
	}
	x := []float64{3, 1, 2, 5, 4, 9, 8, 7, 6, 0}
	if n := testing.AllocsPerRun(5, func() { QuantileInPlace(x, 0.3) }); n != 0 {
		t.Errorf("QuantileInPlace allocates %v times", n)
	}
}

func BenchmarkEqualTailedInterval(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	pool, x := make([]float64, 64000), make([]float64, 1000)
	for i := range pool {
		pool[i] = rng.NormFloat64()
	}
	for i := 0; b.Loop(); i++ {
		copy(x, pool[i%64*1000:])
		QuantileInPlace(x, 0.025)
		QuantileInPlace(x, 0.975)
	}
}

package random

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

var _ rand.Source = (*Stream)(nil)

// fits makes a chi-square test of counts against probabilities. Cells are pooled until each expects 20.
func fits(t *testing.T, counts []int, probabilities []float64) {
	t.Helper()
	n := 0.0
	for _, c := range counts {
		n += float64(c)
	}
	var statistic, cells, seen, expected float64
	left := n
	for i, c := range counts {
		seen, expected, left = seen+float64(c), expected+n*probabilities[i], left-n*probabilities[i]
		if expected >= 20 && left >= 20 || i == len(counts)-1 {
			statistic += (seen - expected) * (seen - expected) / expected
			cells, seen, expected = cells+1, 0, 0
		}
	}
	if p := (distuv.ChiSquared{K: cells - 1}).Survival(statistic); !(p > 1e-4) {
		t.Errorf("chi-square is %.1f in %v cells: p = %.2g", statistic, cells, p)
	}
}

// follows tests x against a distribution function, in cells that get finer towards both tails.
func follows(t *testing.T, x []float64, cdf func(float64) float64) {
	t.Helper()
	var cuts, probabilities []float64
	for logit, below := -12.0, 0.0; below < 1; logit += 0.25 {
		cut := 1 / (1 + math.Exp(-logit))
		if logit > 12 {
			cut = 1
		}
		cuts, probabilities, below = append(cuts, cut), append(probabilities, cut-below), cut
	}
	counts := make([]int, len(cuts))
	for _, v := range x {
		cell, _ := slices.BinarySearch(cuts, cdf(v))
		counts[cell]++
	}
	fits(t, counts, probabilities)
}

func uncorrelated(t *testing.T, x, y []float64) {
	t.Helper()
	if z := stat.Correlation(x, y, nil) * math.Sqrt(float64(len(x))); !(math.Abs(z) < 4) {
		t.Errorf("the correlation is %.1f standard errors", z)
	}
}

func repeated(n int, draw func() float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = draw()
	}
	return x
}

// inPieces fills n elements in slices of many lengths.
func inPieces(n int, fill func([]float64)) []float64 {
	x := make([]float64, n)
	for rest, size := x, 0; len(rest) > 0; size++ {
		piece := rest[:min(size%300, len(rest))]
		fill(piece)
		rest = rest[len(piece):]
	}
	return x
}

func identity(x float64) float64       { return x }
func exponentialCDF(x float64) float64 { return -math.Expm1(-x) }

func TestContinuousDistributions(t *testing.T) {
	type law struct {
		name string
		n    int
		one  func(*Stream) float64
		fill func(*Stream, []float64)
		cdf  func(float64) float64
	}
	laws := []law{
		{"uniform", 2e5, (*Stream).Uniform, (*Stream).Uniforms, identity},
		{"exponential", 1e6, (*Stream).Exponential, (*Stream).Exponentials, exponentialCDF},
		{"normal", 1e6, (*Stream).Normal, (*Stream).Normals, distuv.UnitNormal.CDF},
	}
	for _, shape := range []float64{0.05, 0.5, 1, 1.5, 4, 30, 1e4} {
		laws = append(laws, law{fmt.Sprint("gamma ", shape), 15e4,
			func(s *Stream) float64 { return s.Gamma(shape) },
			func(s *Stream, dst []float64) { s.Gammas(dst, shape) },
			func(x float64) float64 { return mathext.GammaIncReg(shape, x) }})
	}
	for i, l := range laws {
		s := New(1, uint64(i))
		for way, x := range map[string][]float64{
			"singly":    repeated(l.n, func() float64 { return l.one(s) }),
			"in blocks": inPieces(l.n, func(dst []float64) { l.fill(s, dst) }),
		} {
			t.Run(l.name+" "+way, func(t *testing.T) {
				follows(t, x, l.cdf)
				uncorrelated(t, x[1:], x[:len(x)-1])
			})
		}
	}
}

// A whole sample has too few draws beyond the ziggurats' bases to show a fault there.
func TestZigguratTails(t *testing.T) {
	s := New(2)
	follows(t, repeated(5e4, func() float64 { return s.exponentialEdge(0, 1) - exponential.edge[1] }), exponentialCDF)
	follows(t, repeated(5e4, func() float64 { return s.normalEdge(0, -1) }), func(x float64) float64 {
		return math.Erfc(-x/math.Sqrt2) / math.Erfc(normal.edge[1]/math.Sqrt2)
	})
}

func TestZigguratLayersHaveEqualAreas(t *testing.T) {
	for z, tail := range map[*ziggurat]float64{
		&exponential: math.Exp(-exponential.edge[1]),
		&normal:      math.Sqrt(math.Pi/2) * math.Erfc(normal.edge[1]/math.Sqrt2),
	} {
		want := z.edge[1]*z.height[1] + tail
		for i := range layers {
			if area := z.edge[i] * (z.height[i+1] - z.height[i]); math.Abs(area/want-1) > 1e-10 {
				t.Errorf("layer %d has area %v, want %v", i, area, want)
			}
		}
	}
}

func TestGammaAtExtremeShapes(t *testing.T) {
	s := New(3)
	for _, shape := range []float64{1e-3, 1e-8, 1e-300} {
		follows(t, repeated(3e4, func() float64 { return s.LogGamma(shape) }), func(y float64) float64 {
			if y < -50 { // the first term of the series
				return math.Exp(shape*y) / math.Gamma(1+shape)
			}
			return mathext.GammaIncReg(shape, math.Exp(y))
		})
	}
	follows(t, inPieces(3e4, func(dst []float64) { s.Gammas(dst, 1e18) }), distuv.Normal{Mu: 1e18, Sigma: 1e9}.CDF)
	for _, shape := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		block := make([]float64, 20)
		s.Gammas(block, shape)
		if !math.IsNaN(s.Gamma(shape)) || !math.IsNaN(s.LogGamma(shape)) || !math.IsNaN(block[19]) {
			t.Errorf("shape %v gave a number", shape)
		}
	}
}

func TestBinomial(t *testing.T) {
	s := New(4)
	for _, c := range []distuv.Binomial{
		{N: 1, P: 0.3}, {N: 19, P: 0.5}, {N: 20, P: 0.5}, {N: 40, P: 0.97}, {N: 100, P: 0.7}, {N: 1000, P: 0.01}, {N: 5000, P: 0.4},
	} {
		counts, probabilities := make([]int, int(c.N)+1), make([]float64, int(c.N)+1)
		for k := range probabilities {
			probabilities[k] = c.Prob(float64(k))
		}
		for range 200000 {
			counts[s.Binomial(int(c.N), c.P)]++
		}
		fits(t, counts, probabilities)
	}
	if got := [...]int{s.Binomial(0, 0.5), s.Binomial(7, 0), s.Binomial(7, 1)}; got != [...]int{0, 0, 7} {
		t.Errorf("the certain cases gave %v", got)
	}
}

func TestBinomialReachesItsLimits(t *testing.T) {
	const n = 1e15
	s := New(5)
	follows(t, repeated(1e5, func() float64 { return float64(s.Binomial(n, 0.2)) }),
		distuv.Normal{Mu: 0.2 * n, Sigma: math.Sqrt(0.16 * n)}.CDF)
	for _, mean := range []float64{3, 30} {
		counts, probabilities := make([]int, 100), make([]float64, 100)
		for k := range probabilities {
			probabilities[k] = distuv.Poisson{Lambda: mean}.Prob(float64(k))
		}
		for range 100000 {
			counts[s.Binomial(n, mean/n)]++
		}
		fits(t, counts, probabilities)
	}
}

func TestIntN(t *testing.T) {
	s, counts := New(6), make([]int, 7)
	for range 70000 {
		counts[s.IntN(7)]++
	}
	fits(t, counts, slices.Repeat([]float64{1.0 / 7}, 7))

	// Without rejection, this bound would favour some remainders by half.
	counts = make([]int, 3)
	for range 30000 {
		counts[s.IntN(3<<61)%3]++
	}
	fits(t, counts, slices.Repeat([]float64{1.0 / 3}, 3))
}

func TestNeighbouringKeysAreUnrelated(t *testing.T) {
	for name, stream := range map[string]func(i uint64) *Stream{
		"seed":      func(i uint64) *Stream { return New(i) },
		"cell":      func(i uint64) *Stream { return New(1, i, 1) },
		"number":    func(i uint64) *Stream { return New(1, 1, i) },
		"both":      func(i uint64) *Stream { return New(i, i) },
		"high bits": func(i uint64) *Stream { return New(0, bits.Reverse64(i)) },
	} {
		t.Run(name, func(t *testing.T) {
			const n = 50000
			first, second := make([]float64, n), make([]float64, n)
			for i := range first {
				s := stream(uint64(i))
				first[i], second[i] = s.Uniform(), s.Uniform()
			}
			follows(t, first, identity)
			uncorrelated(t, first[1:], first[:n-1])
			uncorrelated(t, first[1:], second[:n-1])
			uncorrelated(t, repeated(n, stream(0).Uniform), repeated(n, stream(1).Uniform))
		})
	}
}

func TestEveryNameHasItsOwnStream(t *testing.T) {
	seen := map[uint64]bool{}
	var visit func(name []uint64)
	visit = func(name []uint64) {
		if len(name) > 0 {
			word := New(name[0], name[1:]...).Uint64()
			if seen[word] {
				t.Fatalf("%v repeats another stream", name)
			}
			seen[word] = true
		}
		for key := uint64(0); key < 12 && len(name) < 4; key++ {
			visit(append(name, key))
		}
	}
	visit(nil)
}

func TestResetForgetsAndAllocatesNothing(t *testing.T) {
	s, want := New(9), New(1, 2, 3).Normal()
	if n := testing.AllocsPerRun(5, func() {
		var block [100]float64
		s.Gammas(block[:], 0.5)
		s.Uniforms(block[:])
		s.Reset(1, 2, 3)
		if got := s.Normal(); got != want {
			t.Errorf("after Reset came %v, want %v", got, want)
		}
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

// The words are those of the reference implementation of xoshiro256++ from the state 1, 2, 3, 4.
func TestGeneratorIsXoshiro(t *testing.T) {
	s := Stream{1, 2, 3, 4}
	for _, want := range []uint64{41943041, 58720359, 3588806011781223, 3591011842654386, 9228616714210784205, 9973669472204895162} {
		if got := s.Uint64(); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}

// Seeded results and journals stay valid only while the draws stay the same, on every processor.
func TestDrawsNeverChange(t *testing.T) {
	s, digest := New(2024, 1, 2), uint64(0)
	note := func(x ...float64) {
		for _, v := range x {
			digest = bits.RotateLeft64(digest, 7) + math.Float64bits(v)
		}
	}
	block := make([]float64, 21)
	for range 3000 {
		note(s.Uniform(), s.Exponential(), s.Normal(), s.Gamma(0.4), s.Gamma(3))
		note(float64(s.IntN(1000)), float64(s.Binomial(12, 0.3)), float64(s.Binomial(500, 0.6)))
		for _, fill := range []func([]float64){s.Uniforms, s.Exponentials, s.Normals, func(x []float64) { s.Gammas(x, 0.7) }} {
			fill(block)
			note(block...)
		}
	}
	if want := uint64(0xad2bb67d5a7ff61e); digest != want {
		t.Errorf("the digest is %#x, want %#x", digest, want)
	}
}

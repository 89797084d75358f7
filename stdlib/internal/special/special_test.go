package special

import (
	"math"
	"os"
	"strconv"
	"strings"
	"testing"
)

func parts(duals ...Dual) (all []float64) {
	for _, d := range duals {
		all = append(all, d.V, d.D1, d.D2, d.D12)
	}
	return all
}

func tailParts(t Tails) []float64 { return parts(t.Lower, t.Upper, t.LowerRate, t.UpperRate) }

func numbers(t *testing.T, fields []string) (all []float64) {
	for _, field := range fields {
		x, err := strconv.ParseFloat(field, 64)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, x)
	}
	return all
}

func compute(name string, x []float64) []float64 {
	switch name {
	case "polygamma":
		return []float64{Polygamma(int(x[0]), x[1])}
	case "normal":
		return []float64{NormalLogSF(x[0]), NormalLogHazard(x[0]), NormalExcess(x[0])}
	}
	first, second := Dual{V: x[0], D1: 1}, Dual{V: x[1], D2: 1}
	switch name {
	case "gap":
		return parts(LogMillsGap(first, second))
	case "gamma":
		return tailParts(GammaTails(first, second))
	case "loggamma":
		return tailParts(LogGammaTails(first, second))
	}
	return tailParts(BetaTails(first, second, Fixed(x[2])))
}

func TestAgainstMpmath(t *testing.T) {
	text, err := os.ReadFile("testdata/reference.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		call, values, _ := strings.Cut(line, ":")
		name, args := strings.Fields(call)[0], numbers(t, strings.Fields(call)[1:])
		got := compute(name, args)
		for i, want := range numbers(t, strings.Fields(values)) {
			allowed := 2e-12*math.Abs(want) + 1e-300
			if len(got) >= 4 && i%4 != 0 {
				allowed *= 100
			}
			if i%4 == 3 { // the second derivative of a logarithm is a difference of terms of this size
				allowed += 1e-13 * math.Abs(got[i-1]*got[i-2])
			}
			if i >= 8 { // a log rate may pass through zero, so its error is absolute, per relative change of the arguments
				allowed += 1e-12 / [...]float64{1, math.Abs(args[0]), math.Abs(args[1]), math.Abs(args[0] * args[1])}[i%4]
			}
			if !(math.Abs(got[i]-want) <= allowed) {
				t.Errorf("%svalue %d: got %v, want %v", call, i, got[i], want)
			}
		}
	}
}

func TestDensityAgreesWithTails(t *testing.T) {
	for _, shape := range []float64{0.1, 2, 50, 1e7} {
		w, q := Fixed(-0.7), Dual{V: 1 / math.Sqrt(shape), D1: 1, D2: 1}
		tails := LogGammaTails(w, q)
		want := parts(tails.Lower.add(tails.LowerRate))
		for i, got := range parts(LogGammaLogDensity(w, q)) {
			if !(math.Abs(got-want[i]) < 1e-11*(1+math.Abs(got))) {
				t.Errorf("shape %v, value %d: got %v, want %v", shape, i, got, want[i])
			}
		}
	}
}

func TestInverses(t *testing.T) {
	for _, z := range []float64{-30, -5, -0.1, 0.3, 8, 37, 38, 500, 1e100} {
		if got := NormalInverseLogSF(NormalLogSF(z)); !(math.Abs(got-z) <= 1e-14*math.Abs(z)) {
			t.Errorf("normal: got %v, want %v", got, z)
		}
	}
	for _, p := range []float64{1e-30, 0.05, 0.95, 1 - 1e-12} {
		want := -2 * math.Log1p(-p) // two degrees of freedom make an exponential
		if got := ChiSquareQuantile(p, 2); !(math.Abs(got-want) <= 1e-13*want) {
			t.Errorf("chi-square quantile at %v: got %v, want %v", p, got, want)
		}
	}
	z := NormalQuantile(0.975)
	if got := ChiSquareTail(z*z, 1); math.Abs(got-0.05) > 1e-15 {
		t.Errorf("chi-square tail: got %v", got)
	}
}

func TestEdges(t *testing.T) {
	inf, nan, one := math.Inf(1), math.NaN(), Fixed(1)
	for i, c := range [][2]float64{
		{NormalLogSF(inf), -inf}, {NormalLogSF(-inf), 0}, {NormalLogSF(nan), nan}, {NormalLogHazard(-inf), -inf},
		{NormalInverseLogSF(0), -inf}, {NormalInverseLogSF(-inf), inf}, {NormalInverseLogSF(1), nan},
		{ChiSquareTail(-1, 3), 1}, {ChiSquareTail(inf, 3), 0}, {ChiSquareTail(1, 0), nan}, {ChiSquareQuantile(2, 1), nan},
		{GammaTails(one, Fixed(0)).UpperRate.V, 0}, {GammaTails(Fixed(0.5), Fixed(0)).UpperRate.V, inf},
		{BetaTails(one, one, one).Lower.V, 0}, {BetaTails(one, one, Fixed(nan)).Lower.V, nan},
		{LogGammaTails(Fixed(inf), Fixed(0)).Upper.V, -inf}, {LogGammaTails(Fixed(-2000), one).Lower.V, -2000},
		{LogGammaTails(Fixed(2000), one).UpperRate.V, 2000}, {LogGammaTails(Fixed(0), Fixed(0)).Upper.V, -math.Ln2},
	} {
		if c[0] != c[1] && !(math.Abs(c[0]-c[1]) < 1e-15) && !(math.IsNaN(c[0]) && math.IsNaN(c[1])) {
			t.Errorf("case %d: got %v, want %v", i, c[0], c[1])
		}
	}
}

func BenchmarkGammaTails(b *testing.B) {
	for i := 0; b.Loop(); i++ {
		GammaTails(Fixed(2.5), Fixed(float64(1+i%16)/2))
	}
}

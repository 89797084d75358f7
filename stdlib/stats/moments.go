// Package stats holds descriptive statistics, with R's definitions.
//
// As in R, a NaN among the values, or too few values, gives NaN. No function
// changes its argument unless its name says so.
//
// It is not offered as a Go API.
package stats

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/dsp/fourier"
)

// Sum returns the sum of x, with the rounding errors of the additions added back.
func Sum(x []float64) float64 {
	var sum, lost float64
	for _, v := range x {
		next := sum + v
		part := next - sum
		lost += (sum - (next - part)) + (v - part)
		sum = next
	}
	if math.IsNaN(lost) { // an infinite term
		return sum
	}
	return sum + lost
}

// Mean returns the arithmetic mean. The mean of equal values is that value exactly.
func Mean(x []float64) float64 {
	n := float64(len(x))
	mean := Sum(x) / n
	if len(x) > 0 && math.Abs(mean-x[0]) <= 0x1p-52*math.Abs(mean) && Min(x) == Max(x) {
		return x[0]
	}
	return mean
}

// Var returns the sample variance, with divisor n - 1.
func Var(x []float64) float64 {
	mean := Mean(x)
	return covAbout(x, x, mean, mean)
}

// SD returns the sample standard deviation.
func SD(x []float64) float64 { return math.Sqrt(Var(x)) }

// Cov returns the sample covariance of two lists of equal length.
func Cov(x, y []float64) float64 { return covAbout(x, y, Mean(x), Mean(y)) }

func covAbout(x, y []float64, meanX, meanY float64) float64 {
	if len(x) < 2 || len(x) != len(y) {
		return math.NaN()
	}
	sum := 0.0
	for i, v := range x {
		sum += float64((v - meanX) * (y[i] - meanY)) // unfused, for the same bits on every processor
	}
	return sum / float64(len(x)-1)
}

// Cor returns Pearson's correlation of two lists of equal length, or NaN if either is constant.
func Cor(x, y []float64) float64 {
	return max(-1, min(1, Cov(x, y)/SD(x)/SD(y)))
}

// Min returns the least value, or +Inf if there is none.
func Min(x []float64) float64 {
	least := math.Inf(1)
	for _, v := range x {
		least = min(least, v)
	}
	return least
}

// Max returns the greatest value, or -Inf if there is none.
func Max(x []float64) float64 {
	greatest := math.Inf(-1)
	for _, v := range x {
		greatest = max(greatest, v)
	}
	return greatest
}

// Autocorrelation returns R's acf at lags 0 to maxLag, or to len(x) - 1 if that is less.
func Autocorrelation(x []float64, maxLag int) []float64 {
	maxLag = min(maxLag, len(x)-1)
	if maxLag < 0 {
		return nil
	}
	size := 1 << bits.Len(uint(len(x)+maxLag)) // padding keeps the circular products apart
	centred, mean := make([]float64, size), Mean(x)
	for i, v := range x {
		centred[i] = v - mean
	}
	fft := fourier.NewFFT(size)
	spectrum := fft.Coefficients(nil, centred)
	for i, c := range spectrum {
		spectrum[i] = complex(real(c)*real(c)+imag(c)*imag(c), 0)
	}
	products := fft.Sequence(centred, spectrum)
	acf := make([]float64, maxLag+1)
	for lag := range acf {
		acf[lag] = products[lag] / products[0]
	}
	return acf
}

package special

import "math"

// Tails describes a distribution at one point. Every field is a logarithm.
type Tails struct {
	Lower, Upper Dual // the distribution function and its complement
	// LowerRate and UpperRate are the density over each tail (UpperRate is the
	// hazard). They keep their digits where density and tail both underflow.
	LowerRate, UpperRate Dual
}

// fromUpper completes the tails from the log density and the log hazard, where the upper tail is not near one.
func fromUpper(density, rate Dual) Tails {
	upper := density.sub(rate)
	lower := upper.log1mExp()
	return Tails{Lower: lower, Upper: upper, LowerRate: density.sub(lower), UpperRate: rate}
}

// mirrored is the tails of minus the variable.
func (t Tails) mirrored() Tails { return Tails{t.Upper, t.Lower, t.UpperRate, t.LowerRate} }

// rescaled is the tails after a change of variable that adds logSlope to the log density.
func (t Tails) rescaled(logSlope Dual) Tails {
	return Tails{t.Lower, t.Upper, t.LowerRate.add(logSlope), t.UpperRate.add(logSlope)}
}

// atOrigin is the tails at x <= 0 of a positive variable whose density is about c x^(a-1) near zero.
func atOrigin(x, a, c float64) Tails {
	density := math.Inf(-1)
	if x == 0 {
		density = math.Log(c * math.Pow(0, a-1))
	}
	return Tails{Lower: Fixed(math.Inf(-1)), LowerRate: Fixed(math.Inf(1)), UpperRate: Fixed(density)}
}

var undefinedTails = Tails{undefined, undefined, undefined, undefined}

package special

import "math"

// BetaTails is the beta distribution of shapes a and b at x: Lower is the log of
// the regularised incomplete beta function. With a shape s below 1e-3, the tail
// away from its end has a relative error of about 1e-15 / s.
func BetaTails(a, b, x Dual) Tails {
	y := x.neg().plus(1)
	switch {
	case !(a.V > 0 && b.V > 0) || math.IsInf(a.V+b.V, 1) || math.IsNaN(x.V):
		return undefinedTails
	case x.V <= 0:
		return atOrigin(x.V, a.V, b.V)
	case y.V <= 0:
		return atOrigin(y.V, b.V, a.V).mirrored()
	}
	logX, logY := x.log(), x.neg().log1p()
	kernel, scale := betaKernel(a, b, x, y, logX, logY), logX.add(logY).neg()
	if x.V < (a.V+1)/(a.V+b.V+2) {
		return fromUpper(kernel, betaFraction(a, b, x, y).log()).mirrored().rescaled(scale)
	}
	return fromUpper(kernel, betaFraction(b, a, y, x).log()).rescaled(scale)
}

// betaKernel is log(x^a y^b / B(a, b)) for y = 1 - x. It is written as three
// gamma kernels, each free of the cancellation that large shapes bring.
func betaKernel(a, b, x, y, logX, logY Dual) Dual {
	n := a.add(b)
	logN := n.log()
	return gammaKernel(a, n.mul(x), logN.add(logX)).add(gammaKernel(b, n.mul(y), logN.add(logY))).sub(gammaKernel(n, n, logN))
}

// betaFraction is DiDonato and Morris's continued fraction for x^a y^b over the incomplete beta integral.
func betaFraction(a, b, x, y Dual) Dual {
	gap := a.mul(y).sub(b.mul(x)).plus(1)
	return continuedFraction(a.mul(gap).div(a.plus(1)), func(m float64) (Dual, Dual) {
		share := x.div(a.plus(2*m - 1))
		cross := b.plus(-m).times(m).mul(share)
		rest := a.plus(m).mul(gap.add(y.plus(1).times(m))).div(a.plus(2*m + 1))
		return a.plus(m - 1).mul(a.add(b).plus(m - 1)).mul(cross).mul(share), cross.add(rest).plus(m)
	})
}

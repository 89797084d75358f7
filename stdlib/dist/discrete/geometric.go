package discrete

import (
	"fmt"
	"math"
)

// geometric has P(T = k) = p (1-p)^(k-1) for k = 1, 2, ...
type geometric struct{ p, logQ float64 }

// Geometric is the number of the trial that fails first, when each fails with chance p in (0, 1).
func Geometric(p float64) *Distribution {
	return &Distribution{Name: fmt.Sprintf("geometric{p = %v}", p), masses: geometric{p, math.Log1p(-p)}}
}

// farthest keeps indexes exact as floating-point numbers.
const farthest = 1 << 53

func (geometric) count() int            { return math.MaxInt }
func (geometric) cut() bool             { return false }
func (geometric) point(i int) float64   { return float64(i + 1) }
func (g geometric) mass(i int) float64  { return g.p * g.after(i-1) }
func (g geometric) upTo(i int) float64  { return 0 - math.Expm1(float64(i+1)*g.logQ) }
func (g geometric) after(i int) float64 { return math.Exp(float64(i+1) * g.logQ) }
func (geometric) last(x float64) int    { return int(min(max(x, 0), farthest)) - 1 }

func (g geometric) reach(p float64) int {
	i := int(min(max(math.Ceil(math.Log1p(-p)/g.logQ), 1), farthest)) - 1
	if i > 0 && g.upTo(i-1) >= p { // the quotient was rounded up past a whole number
		i--
	}
	return i
}

package vec

import "math"

// ExpOf returns exp(x).
func ExpOf(x float64) float64 { return math.Exp(x) }

// Expm1Of returns exp(x) - 1.
func Expm1Of(x float64) float64 { return math.Expm1(x) }

// LogOf returns log(x).
func LogOf(x float64) float64 {
	if x < 0x1p-1022 {
		return math.Log(x*0x1p54) - 54*math.Ln2
	}
	return math.Log(x)
}

// Log1pOf returns log(1 + x).
func Log1pOf(x float64) float64 { return math.Log1p(x) }

func (o Operand) get(m []float64, i int) float64 {
	if o.Scalar {
		return m[o.At]
	}
	return m[o.At+i]
}

func (in *Instr) run(m []float64, n int) {
	if in.Op < Dot {
		for i := range n {
			m[in.Dst+i] = in.element(m, i)
		}
		return
	}
	var s [Width]float64
	for i := range n {
		if a := in.A.get(m, i); in.Op == Sum {
			s[i%Width] += a
		} else if a != 0 {
			s[i%Width] = math.FMA(a, in.B.get(m, i), s[i%Width])
		}
	}
	m[in.Dst] += ((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]))
}

func (in *Instr) element(m []float64, i int) float64 {
	a := in.A.get(m, i)
	switch in.Op {
	case Add:
		return a + in.B.get(m, i)
	case Sub:
		return a - in.B.get(m, i)
	case Mul:
		return a * in.B.get(m, i)
	case Div:
		return a / in.B.get(m, i)
	case FMA:
		return math.FMA(a, in.B.get(m, i), in.C.get(m, i))
	case Sqrt:
		return math.Sqrt(a)
	case Abs:
		return math.Abs(a)
	case Min:
		return min(a, in.B.get(m, i))
	case Max:
		return max(a, in.B.get(m, i))
	case Exp:
		return ExpOf(a)
	case Expm1:
		return Expm1Of(a)
	case Log:
		return LogOf(a)
	case Log1p:
		return Log1pOf(a)
	case Select:
		if a > 0 {
			return in.B.get(m, i)
		}
		return in.C.get(m, i)
	}
	return a
}

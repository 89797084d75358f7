package tape

import (
	"math"

	"hasten/stdlib/formula"
	"hasten/stdlib/internal/vec"
)

// scalars is a list of steps on single numbers.
type scalars struct {
	steps []scalarStep
	calls []call
}

// scalarStep is a*b + c for the arithmetic that makes up most of a tape, so that the loop seldom branches.
type scalarStep struct {
	dst, a, b, c uint32
	op           vec.Op
}

// call is a function that has no kernel.
type call struct {
	function *formula.Function
	args     []vec.Operand
	dst      int
}

func (l *layout) call(v *value) call {
	c := call{function: v.function, dst: l.operand(v).At}
	for _, arg := range v.args {
		c.args = append(c.args, l.operand(arg))
	}
	return c
}

// at computes the call for element i; scratch has room for its arguments.
func (c *call) at(memory, scratch []float64, i int) float64 {
	for j, arg := range c.args {
		if arg.Scalar {
			scratch[j] = memory[arg.At]
		} else {
			scratch[j] = memory[arg.At+i]
		}
	}
	return c.function.Eval(scratch[:len(c.args)])
}

// scratch makes room for the arguments of any call in the code.
func (c *code) scratch() []float64 {
	most := 0
	for _, v := range c.values {
		most = max(most, len(v.args))
	}
	return make([]float64, most)
}

func (l *layout) scalars(run []*value) scalars {
	var s scalars
	for _, v := range run {
		step := scalarStep{op: v.op, dst: uint32(v.id)}
		if v.op == opCall {
			step.c = uint32(len(s.calls))
			s.calls = append(s.calls, l.call(v))
		} else {
			var at [3]uint32
			for i, arg := range v.args {
				at[i] = uint32(arg.id)
			}
			step.a, step.b, step.c = at[0], at[1], at[2]
		}
		s.steps = append(s.steps, step)
	}
	return s
}

func (s *scalars) run(m, scratch []float64) {
	for i := range s.steps {
		step := &s.steps[i]
		switch a := m[step.a]; {
		case step.op == vec.Mul:
			m[step.dst] = a * m[step.b]
		case step.op == vec.FMA:
			m[step.dst] = a*m[step.b] + m[step.c]
		case step.op == vec.Add:
			m[step.dst] = a + m[step.b]
		default:
			m[step.dst] = s.other(step, m, scratch)
		}
	}
}

func (s *scalars) other(step *scalarStep, m, scratch []float64) float64 {
	a, b := m[step.a], m[step.b]
	switch step.op {
	case vec.Div:
		return a / b
	case vec.Exp:
		return vec.ExpOf(a)
	case vec.Log:
		return vec.LogOf(a)
	case vec.Expm1:
		return vec.Expm1Of(a)
	case vec.Log1p:
		return vec.Log1pOf(a)
	case vec.Sqrt:
		return math.Sqrt(a)
	case vec.Abs:
		return math.Abs(a)
	case vec.Min:
		return min(a, b)
	case vec.Max:
		return max(a, b)
	case vec.Select:
		if a > 0 {
			return b
		}
		return m[step.c]
	}
	return s.calls[step.c].at(m, scratch, 0)
}

package integral

import (
	"math"
	"sync"

	"hasten/stdlib/formula"
	"hasten/stdlib/internal/tape"
	"hasten/stdlib/internal/vec"
)

// The rule is Takahasi and Mori's double-exponential one, halving its step until it
// settles. Unlike package quad, it evaluates a whole level at once on the vector kernels.
const (
	levels    = 10
	firstStep = 0.125
	reach     = 6.0  // nodes come within 1e-275 of zero
	settled   = 1e-9 // each level squares the error, so the result is good to rounding
)

// node is a point of the rule on (0, 1).
type node struct{ near, far, weight float64 } // distances from the lower and upper end

var rule = sync.OnceValue(func() (rule [levels][]node) {
	for level := range rule {
		step := firstStep / float64(int(1)<<level)
		for k := -int(reach / step); float64(k)*step <= reach/1.5; k++ {
			if level > 0 && k%2 == 0 {
				continue
			}
			e := vec.ExpOf(float64(k) * step)
			s := math.Pi * (e - 1/e) / 2
			near, far := 1/(1+vec.ExpOf(-s)), 1/(1+vec.ExpOf(s))
			rule[level] = append(rule[level], node{near, far, step * math.Pi * (e + 1/e) / 2 * near * far})
		}
	}
	return rule
})

type integrator struct{ workspaces sync.Pool }

type workspace struct {
	machine      *tape.MapMachine
	x, y, weight [vec.Block]float64
	in, out      [1][]float64
}

func newIntegrator(body, x *formula.Expr, variables []*formula.Expr) *integrator {
	program := sync.OnceValue(func() *tape.Map {
		return tape.CompileMap(tape.Source{Parameters: variables, Columns: []*formula.Expr{x}, Outputs: []*formula.Expr{body}})
	})
	in := &integrator{}
	in.workspaces.New = func() any {
		w := &workspace{machine: program().Machine()}
		w.in[0], w.out[0] = w.x[:], w.y[:]
		return w
	}
	return in
}

func (in *integrator) eval(args []float64) float64 {
	lower, upper := args[0], args[1]
	if lower == upper {
		return 0
	}
	w, _ := in.workspaces.Get().(*workspace)
	defer in.workspaces.Put(w)
	w.machine.Set(args[2:])
	var sum, size float64
	for level, nodes := range rule() {
		before := sum
		sum, size = sum/2, size/2
		for from := 0; from < len(nodes); from += vec.Block {
			part, partSize := w.add(nodes[from:min(len(nodes), from+vec.Block)], lower, upper)
			sum, size = sum+part, size+partSize
		}
		switch {
		case math.IsNaN(sum) || math.IsInf(sum, 0):
			return sum
		case level > 0 && size > 0 && math.Abs(sum-before) <= settled*size, level == levels-1 && size == 0:
			return sum
		}
	}
	return math.NaN()
}

// add sums the terms of some nodes, and their sizes.
func (w *workspace) add(nodes []node, lower, upper float64) (sum, size float64) {
	width := upper - lower
	if math.IsInf(upper, 1) { // x = lower + width * odds
		if width = math.Abs(lower); width == 0 {
			width = 1
		}
	}
	for i, n := range nodes {
		switch {
		case math.IsInf(upper, 1):
			w.x[i], w.weight[i] = lower+width*n.near/n.far, width*n.weight/(n.far*n.far)
		case n.near < n.far:
			w.x[i], w.weight[i] = lower+width*n.near, width*n.weight
		default:
			w.x[i], w.weight[i] = upper-width*n.far, width*n.weight
		}
	}
	w.machine.Eval(len(nodes), w.in[:], w.out[:])
	for i, n := range nodes {
		term := w.weight[i] * w.y[i]
		// At the very ends a formula may give 0 * Inf where its limit adds nothing.
		if (math.IsNaN(term) || math.IsInf(term, 0)) && (n.near < 1e-40 || n.far < 1e-12 || math.IsNaN(term) && math.IsInf(upper, 1) && n.far < 1e-3) {
			continue
		}
		sum, size = sum+term, size+math.Abs(term)
	}
	return sum, size
}

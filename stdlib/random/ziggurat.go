package random

import (
	"math"

	"hasten/stdlib/internal/vec"
)

// layers is large so that few draws leave the fast path.
const layers = 1024

// ziggurat covers a decreasing density with layers of equal area (Marsaglia and Tsang, 2000).
// Layer i spans [0, edge[i]] between height[i] and height[i+1]; layer 0 includes the tail.
// A draw takes its layer from the low bits of a word and its position from the others.
type ziggurat struct {
	edge, height [layers + 1]float64
}

var (
	exponential = newZiggurat(9.256164544265543, 0.0009796789906620208,
		func(x float64) float64 { return vec.ExpOf(-x) },
		func(y float64) float64 { return -vec.LogOf(y) })
	normal = newZiggurat(4.038849846109504, 0.001226324646353088,
		func(x float64) float64 { return vec.ExpOf(-x * x / 2) },
		func(y float64) float64 { return math.Sqrt(-2 * vec.LogOf(y)) })
)

// newZiggurat stacks layers of the given area on a base whose tail begins at tail.
// testdata/ziggurat.py finds the pair for which the last layer ends at the mode.
func newZiggurat(tail, area float64, density, inverse func(float64) float64) (z ziggurat) {
	z.edge[0], z.edge[1], z.height[1] = area/density(tail), tail, density(tail)
	for i := 2; i < layers; i++ {
		z.height[i] = z.height[i-1] + area/z.edge[i-1]
		z.edge[i] = inverse(z.height[i])
	}
	z.height[layers] = 1
	return z
}

// heightIn returns a uniform height within a layer.
func (z *ziggurat) heightIn(layer uint64, s *Stream) float64 {
	return z.height[layer] + float64(s.Uniform()*(z.height[layer+1]-z.height[layer]))
}

// exponentialPoint returns the position that u picks, and whether it is surely under the density.
func exponentialPoint(u uint64) (x float64, inside bool) {
	x = float64(unit(u) * exponential.edge[u%layers])
	return x, x < exponential.edge[u%layers+1]
}

// normalPoint is like exponentialPoint, with a random sign.
func normalPoint(u uint64) (x float64, inside bool) {
	x = float64(float64(int64(u)>>10|1) * 0x1p-53 * normal.edge[u%layers])
	edge := normal.edge[u%layers+1]
	return x, x*x < edge*edge
}

// Exponential returns an exponential variate of mean 1. It is never zero.
func (s *Stream) Exponential() float64 {
	u := s.Uint64()
	x, inside := exponentialPoint(u)
	if inside {
		return x
	}
	return s.exponentialEdge(u%layers, x)
}

// exponentialEdge finishes a draw that fell in the tail or near the density's curve.
func (s *Stream) exponentialEdge(layer uint64, x float64) float64 {
	if layer == 0 {
		return exponential.edge[1] + s.Exponential()
	}
	if exponential.heightIn(layer, s) < vec.ExpOf(-x) {
		return x
	}
	return s.Exponential()
}

// Exponentials fills dst with what as many calls of Exponential would return.
func (s *Stream) Exponentials(dst []float64) {
	g := s.state
	for i := range dst {
		var u uint64
		g, u = g.next()
		x, inside := exponentialPoint(u)
		if !inside {
			s.state = g
			x = s.exponentialEdge(u%layers, x)
			g = s.state
		}
		dst[i] = x
	}
	s.state = g
}

// Normal returns a standard normal variate.
func (s *Stream) Normal() float64 {
	u := s.Uint64()
	x, inside := normalPoint(u)
	if inside {
		return x
	}
	return s.normalEdge(u%layers, x)
}

// normalEdge finishes a draw that fell in the tail or near the density's curve.
func (s *Stream) normalEdge(layer uint64, x float64) float64 {
	if layer == 0 {
		tail := normal.edge[1]
		for {
			if excess := s.Exponential() / tail; excess*excess < 2*s.Exponential() {
				return math.Copysign(tail+excess, x)
			}
		}
	}
	if normal.heightIn(layer, s) < vec.ExpOf(-x*x/2) {
		return x
	}
	return s.Normal()
}

// Normals fills dst with what as many calls of Normal would return.
func (s *Stream) Normals(dst []float64) {
	g := s.state
	for i := range dst {
		var u uint64
		g, u = g.next()
		x, inside := normalPoint(u)
		if !inside {
			s.state = g
			x = s.normalEdge(u%layers, x)
			g = s.state
		}
		dst[i] = x
	}
	s.state = g
}

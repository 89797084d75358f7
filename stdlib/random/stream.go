// Package random provides keyed streams of random variates. A stream depends
// only on its seed and keys, and gives the same bits on every processor.
// It is not offered as a Go API.
package random

import "math/bits"

// Stream is a sequence of random variates, for use by one goroutine. Its zero
// value must be Reset before use. A copy of a Stream repeats the original's draws.
//
// The generator is xoshiro256++ (Blackman and Vigna, 2021). Those of math/rand/v2
// do not fit: ChaCha8 is slow to seed, and PCG's state cannot stay in registers
// while a block is filled.
type Stream struct {
	state state
}

// state is passed by value, so that a loop keeps it in registers.
type state struct{ a, b, c, d uint64 }

func (g state) next() (state, uint64) {
	c, d := g.c^g.a, g.d^g.b
	return state{g.a ^ d, g.b ^ c, c ^ g.b<<17, bits.RotateLeft64(d, 45)}, bits.RotateLeft64(g.a+g.d, 23) + g.a
}

// New returns the stream named by seed and keys.
func New(seed uint64, keys ...uint64) *Stream {
	s := new(Stream)
	s.Reset(seed, keys...)
	return s
}

// Reset moves s to the start of the stream named by seed and keys. Names that
// differ in any value, in order or in length give unrelated streams.
func (s *Stream) Reset(seed uint64, keys ...uint64) {
	const golden = 0x9e3779b97f4a7c15
	h := mix(seed + golden)
	for _, key := range keys {
		h = mix((h + golden) ^ key)
	}
	a := h + golden
	b := a + golden
	c := b + golden
	s.state = state{mix(a), mix(b), mix(c), mix(c + golden)}
}

// mix is the output function of SplitMix64, a bijection in which each bit affects all others.
func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Uint64 returns 64 random bits. It makes a Stream a Source of math/rand/v2.
func (s *Stream) Uint64() (u uint64) {
	s.state, u = s.state.next()
	return u
}

// unit maps random bits to the midpoint of one of 2^52 equal parts of (0, 1).
func unit(u uint64) float64 {
	return float64(float64(int64(u>>11|1)) * 0x1p-53)
}

// Uniform returns a uniform variate strictly between 0 and 1.
func (s *Stream) Uniform() float64 { return unit(s.Uint64()) }

// Uniforms fills dst with what as many calls of Uniform would return.
func (s *Stream) Uniforms(dst []float64) {
	g := s.state
	for i := range dst {
		var u uint64
		g, u = g.next()
		dst[i] = unit(u)
	}
	s.state = g
}

// IntN returns one of 0, ..., n-1 with equal probabilities (Lemire, 2019). n must be positive.
func (s *Stream) IntN(n int) int {
	if n <= 0 {
		panic("random: IntN needs a positive bound")
	}
	bound := uint64(n)
	for {
		high, low := bits.Mul64(s.Uint64(), bound)
		if low >= bound || low >= -bound%bound {
			return int(high)
		}
	}
}

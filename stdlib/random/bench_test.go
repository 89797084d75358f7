package random

import (
	"fmt"
	"testing"
)

var sink float64

func BenchmarkReset(b *testing.B) {
	var s Stream
	for i := range b.N {
		s.Reset(1, 2, uint64(i))
	}
	sink = s.Uniform()
}

func BenchmarkOne(b *testing.B) {
	for _, c := range []struct {
		name string
		draw func(*Stream) float64
	}{
		{"Uniform", (*Stream).Uniform},
		{"Exponential", (*Stream).Exponential},
		{"Normal", (*Stream).Normal},
		{"Gamma(0.3)", func(s *Stream) float64 { return s.Gamma(0.3) }},
		{"Gamma(20)", func(s *Stream) float64 { return s.Gamma(20) }},
		{"IntN(40)", func(s *Stream) float64 { return float64(s.IntN(40)) }},
		{"Binomial(20,0.1)", func(s *Stream) float64 { return float64(s.Binomial(20, 0.1)) }},
		{"Binomial(1e6,0.3)", func(s *Stream) float64 { return float64(s.Binomial(1e6, 0.3)) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			s := New(1)
			for range b.N {
				sink = c.draw(s)
			}
		})
	}
}

func BenchmarkFill(b *testing.B) {
	for _, c := range []struct {
		name string
		fill func(*Stream, []float64)
	}{
		{"Uniforms", (*Stream).Uniforms},
		{"Exponentials", (*Stream).Exponentials},
		{"Normals", (*Stream).Normals},
		{"Gammas(0.3)", func(s *Stream, dst []float64) { s.Gammas(dst, 0.3) }},
		{"Gammas(2)", func(s *Stream, dst []float64) { s.Gammas(dst, 2) }},
		{"Gammas(20)", func(s *Stream, dst []float64) { s.Gammas(dst, 20) }},
	} {
		for _, n := range []int{40, 256} {
			b.Run(fmt.Sprint(c.name, "/", n), func(b *testing.B) {
				s, dst := New(1), make([]float64, n)
				for b.Loop() {
					c.fill(s, dst)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/draw")
			})
		}
	}
}

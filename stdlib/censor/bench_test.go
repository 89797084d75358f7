package censor

import (
	"testing"

	"hasten/stdlib/random"
)

func BenchmarkDraw(b *testing.B) {
	for _, s := range []Scheme{Type2(40), Type1(1), Progressive(Removals{Pattern: Spread, Failures: 40}), Binomial(40, 0.1)} {
		b.Run(string(s.Kind()), func(b *testing.B) {
			var o Outcome
			rng, hazards := random.New(1), []float64{1.6}
			b.ReportAllocs()
			for b.Loop() {
				o.Draw(s, 50, hazards, rng)
			}
		})
	}
}

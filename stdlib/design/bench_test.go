package design

import (
	"runtime"
	"testing"

	"hasten/stdlib/censor"
)

// The target is 50 ms. Each step time makes and compiles a model of its own, as a Lua setup does.
func BenchmarkBestStepTime(b *testing.B) {
	for b.Loop() {
		p := problem(nil)
		if err := p.StepTimes(stepStress(1, 50, censor.Type2(40)), 0.1, 0.8, 0); err != nil {
			b.Fatal(err)
		}
		must(p.Optimize(b.Context()))
	}
}

// The target is a minute, for Table 7 of Sultana, Çetinkaya and Kundu: 2000 fits at each of 30 step times, for 12 tests.
func BenchmarkSimulatedStepTimes(b *testing.B) {
	for b.Loop() {
		for _, c := range []struct {
			truth    named
			from, by float64
		}{
			{named{"rate_1": 1.25, "rate_2": 2.25, "shape": 2, "tamper": 0.5}, 0.26, 0.015},
			{named{"rate_1": 0.5, "rate_2": 0.75, "shape": 0.5, "tamper": 0.25}, 0.4, 0.025},
		} {
			for _, size := range [][2]int{{25, 18}, {25, 22}, {35, 28}, {35, 32}, {50, 40}, {50, 45}} {
				t, p := stepStress(1, float64(size[0]), censor.Type2(size[1])), problem(nil)
				t.Truth, p.Method, p.RedrawEmpty, p.Workers = c.truth, Simulated, true, runtime.GOMAXPROCS(0)
				if err := p.StepTimes(t, c.from, c.from+29*c.by, c.by); err != nil {
					b.Fatal(err)
				}
				must(p.Optimize(b.Context()))
			}
		}
	}
}

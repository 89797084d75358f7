package likelihood

import (
	"testing"

	"hasten/stdlib/censor"
	"hasten/stdlib/dist"
	"hasten/stdlib/random"
	"hasten/stdlib/stress"
)

// replication gives the steps of one replication of a Weibull step-stress study with 40 failures of 50 units.
func replication(tb testing.TB) (simulate, bind, refit func()) {
	steps := must(stress.Steps(stress.TRV, "", []stress.Profile{{At: []float64{0.5}}}, nil))
	m := must(NewModel(Spec{
		Families: []*dist.Family{dist.WeibullRate}, Causes: []string{"1", "2"}, Stress: steps,
		Shared: []string{"shape", "tamper"}, Bounds: map[string]dist.Range{"tamper": dist.Unit},
	}))
	truth := must(m.Values("truth", map[string]float64{"rate_1": 1.25, "rate_2": 2.25, "shape": 2, "tamper": 0.5}))
	simulator := must(m.Simulator(truth, censor.Plan{{Units: 50, Scheme: censor.Type2(40)}}))
	problem, rng, fit, ctx := m.Problem(), random.New(1), new(Fit), tb.Context()
	data := must(simulator.Draw(rng))
	simulate = func() {
		for must(simulator.Draw(rng)); simulator.Gap(); {
			must(simulator.Draw(rng))
		}
	}
	bind = func() {
		if err := problem.Bind(data); err != nil {
			tb.Fatal(err)
		}
	}
	return simulate, bind, func() {
		if problem.Refit(ctx, truth, fit); !fit.OK() {
			tb.Fatal(fit.Message())
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestAReplicationAllocatesNothing(t *testing.T) {
	simulate, bind, refit := replication(t)
	if n := testing.AllocsPerRun(200, func() { simulate(); bind(); refit() }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkReplication(b *testing.B) {
	simulate, bind, refit := replication(b)
	for b.Loop() {
		simulate()
		bind()
		refit()
	}
}

package sampler

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"hasten/stdlib/censor"
	"hasten/stdlib/dist"
	"hasten/stdlib/lifedata"
	"hasten/stdlib/likelihood"
	"hasten/stdlib/random"
	"hasten/stdlib/stats"
	"hasten/stdlib/stress"
)

func TestDrawsDependOnTheSeedAlone(t *testing.T) {
	cell := weibullCell()
	data := must(cell.simulator.Draw(random.New(1)))
	draw := func(seed uint64, workers, thin int) [][]float64 {
		return must(cell.Sample(t.Context(), data, nil, Options{Length{1500, 300, thin, 5}, seed, workers})).Draws
	}
	all := draw(1, 1, 1)
	if !reflect.DeepEqual(all, draw(1, 3, 1)) || reflect.DeepEqual(all, draw(2, 1, 1)) {
		t.Error("the draws must change with the seed, and not with the workers")
	}
	for _, thin := range []int{3, 100} { // thinning skips no iteration
		for j, x := range draw(1, 1, thin)[0] {
			if x != all[0][(j+1)*thin-1] {
				t.Fatalf("thin = %d: draw %d is not that of the whole chain", thin, j)
			}
		}
	}
}

func TestImproperPosteriorsAreNamed(t *testing.T) {
	plain := func(f *dist.Family) *likelihood.Model { return model(f, likelihood.Spec{}) }
	linear := model(dist.Exponential, likelihood.Spec{Stress: must(stress.Constant(stress.Relation{Form: stress.Linear, Column: "s"}))})
	oneStress := simulate(linear, map[string]float64{"intercept": 0, "slope": 1}, censor.Group{Units: 9, At: map[string]float64{"s": 2}})
	stepped, some := model(dist.Exponential, likelihood.Spec{Stress: steps(stress.TRV, 5)}), lives(1, 2, 3, 4, -6)
	for i, c := range []struct {
		model  *likelihood.Model
		data   *lifedata.Data
		priors byName
		want   string // empty if the posterior is proper
	}{
		{plain(dist.Exponential), lives(-1, -2), byName{"rate": Reciprocal}, "rate goes to 0"},
		{plain(dist.Exponential), lives(-1, -2), byName{"rate": Flat}, ""},
		{plain(dist.Exponential), lives(), byName{"rate": Flat}, "rate goes to infinity"},
		{plain(dist.Lindley), lives(-1, -2), byName{"theta": Reciprocal}, "theta goes to 0"},
		{plain(dist.Lindley), some, byName{"theta": Reciprocal}, ""},
		{plain(dist.Weibull), some, byName{"shape": Reciprocal, "scale": Reciprocal}, ""},
		{plain(dist.Weibull), some, byName{"shape": Gamma(2, 1), "scale": Flat}, "improper"},
		{plain(dist.Lognormal), lives(2), byName{"mu": Flat, "sigma": Reciprocal}, "sigma goes to infinity"},
		{plain(dist.Lognormal), lives(2, 3), byName{"mu": Flat, "sigma": Reciprocal}, ""},
		{stepped, some, byName{"rate": Gamma(1, 1), "tamper": Reciprocal}, "tamper goes to infinity"},
		{stepped, some, byName{"rate": Reciprocal, "tamper": Gamma(0.001, 0.001)}, ""},
		{linear, oneStress, byName{"intercept": Flat, "slope": Flat}, "slope goes to minus infinity"},
		{linear, oneStress, byName{"intercept": Flat, "slope": prior(dist.Normal, 0, 100)}, ""},
	} {
		s := must(New(c.model, Priors{ByName: c.priors}))
		warnings := strings.Join(must(s.Sample(t.Context(), c.data, nil, Options{Length: Length{200, 100, 1, 1}})).Warnings, "\n")
		if strings.Contains(warnings, "improper") != (c.want != "") || !strings.Contains(warnings, c.want) {
			t.Errorf("case %d: want %q, got %s", i, c.want, warnings)
		}
		if _, err := s.Runner(Length{200, 100, 1, 1}).Draw(t.Context(), must(c.model.Bind(c.data)), nil, random.New(1)); (err != nil) != (c.want != "") {
			t.Errorf("case %d, in a study: want %q, got %v", i, c.want, err)
		}
	}
}

func TestAnEndedContextStopsTheChains(t *testing.T) {
	cell := weibullCell()
	ctx, cancel := context.WithCancel(t.Context())
	data := must(cell.simulator.Draw(random.New(1)))
	go cancel()
	if _, err := cell.Sample(ctx, data, nil, Options{Length: Length{1e9, 1e8, 1e6, 2}, Workers: 2}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// replication simulates a sample, draws from its posterior and sums that up, as a study does.
func (c stepStress) replication(tb testing.TB) func(rng *random.Stream) [][]float64 {
	problem, runner, ctx := c.Model.Problem(), c.Runner(studyLength), tb.Context()
	work := make([]float64, studyLength.Kept())
	return func(rng *random.Stream) [][]float64 {
		must(0, problem.Bind(must(c.simulator.Draw(rng))))
		draws := must(runner.Draw(ctx, problem, c.truth, rng))
		for _, column := range draws {
			Sticky(column)
			Loss{Kind: Squared}.estimate(dist.Real, column, work)
			IntervalOf(column, Equal, 0.95)
		}
		return draws
	}
}

func TestAReplicationReusesMemoryAndRemembersNothing(t *testing.T) {
	used, rng := weibullCell().replication(t), random.New(1)
	allocating := 0
	for range 40 {
		if testing.AllocsPerRun(1, func() { used(rng) }) > 0 {
			allocating++
		}
	}
	if allocating > 10 { // the optimiser allocates where a search meets upward curvature
		t.Errorf("%d of 40 replications allocate", allocating)
	}
	if !reflect.DeepEqual(used(random.New(2)), weibullCell().replication(t)(random.New(2))) {
		t.Error("earlier samples change the draws")
	}
}

// withinGibbs is the textbook sampler for the Weibull cell: gamma draws of the rates, and normal random-walk
// steps for the shape and the tampering, with their standard errors as scales. Its draws are in the model's order.
func withinGibbs(fit *likelihood.Fit, l Length, rng *random.Stream) [][]float64 {
	data, x, draws := fit.Data, slices.Clone(fit.Estimate), make([][]float64, 4)
	x[3] = min(x[3], 0.99)
	terms := func(shape, tamper float64) (logDensity, exposure float64) {
		for i, t := range data.Time {
			logT := math.Log(min(t, 0.5) + max(t-0.5, 0)/tamper)
			if exposure += data.Count[i] * math.Exp(shape*logT); data.Cause[i] != 0 {
				logDensity += math.Log(shape) + (shape-1)*logT - atMost(t)(0.5)*math.Log(tamper)
			}
		}
		return logDensity + math.Log(shape) - shape, exposure
	}
	shapes := map[lifedata.Causes]float64{1: 1.25, 2: 2.25}
	for _, cause := range data.Cause {
		shapes[cause]++
	}
	logDensity, exposure := terms(x[0], x[3])
	for i := range l.Iterations {
		x[1], x[2] = rng.Gamma(shapes[1])/(1+exposure), rng.Gamma(shapes[2])/(1+exposure)
		for _, j := range []int{0, 3} {
			y := slices.Clone(x)
			if y[j] += fit.SE[j] * rng.Normal(); y[j] > 0 && y[3] < 1 {
				if d, e := terms(y[0], y[3]); d-logDensity-(x[1]+x[2])*(e-exposure) > -rng.Exponential() {
					x, logDensity, exposure = y, d, e
				}
			}
		}
		for j := 0; j < len(x) && i >= l.Burn; j++ {
			draws[j] = append(draws[j], x[j])
		}
	}
	return draws
}

func TestAnIterationIsWorthMoreThanOneOfMetropolisWithinGibbs(t *testing.T) {
	const samples = 10
	cell, rng, l := weibullCell(), random.New(1), Length{3500, 500, 1, 1}
	var ours, theirs [4]float64
	runner := cell.Runner(l)
	for range samples {
		data := must(cell.simulator.Draw(rng))
		own := must(runner.Draw(t.Context(), must(cell.Model.Bind(data)), cell.truth, rng))
		for j, draws := range withinGibbs(must(cell.Model.Fit(t.Context(), data, nil)), l, rng) {
			a, b := summarise(t.Context(), own[j], dist.Real, 1), summarise(t.Context(), draws, dist.Real, 1)
			if !(a.ESS > 2*b.ESS && math.Abs(a.Mean-b.Mean) < 5*math.Hypot(a.MCSE, b.MCSE)) {
				t.Errorf("%s: %+v against %+v", cell.Model.Names()[j], a, b)
			}
			ours[j], theirs[j] = ours[j]+a.ESS/samples/float64(l.Kept()), theirs[j]+b.ESS/samples/float64(l.Kept())
		}
	}
	t.Logf("effective draws per iteration of %v: %.3f against %.3f", cell.Model.Names(), ours, theirs)
}

// If the truth is drawn from the prior, its rank among the draws is uniform (Cook, Gelman and Rubin, 2006).
func TestTheTruthRanksUniformlyInAStudy(t *testing.T) {
	const reps, bins = 600, 6
	m := model(dist.PowerRayleigh, likelihood.Spec{Causes: []string{"1", "2"}, Stress: steps(stress.TRV, 0.5), Shared: []string{"gamma", "tamper"}})
	runner := must(New(m, Priors{ByName: byName{"gamma": Gamma(4, 4), "lambda": Gamma(3, 3), "tamper": prior(dist.Beta, 1.5, 1)}})).Runner(Length{1000, 400, 1, 1})
	problem, rng := m.Problem(), random.New(1)
	var counts [4][bins]float64
	for range reps {
		truth := []float64{rng.Gamma(4) / 4, rng.Gamma(3) / 3, rng.Gamma(3) / 3, math.Pow(rng.Uniform(), 1/1.5)}
		must(0, problem.Bind(must(m.Simulate(truth, censor.Plan{{Units: 12, Scheme: censor.Type2(8)}}, rng))))
		for i, draws := range must(runner.Draw(t.Context(), problem, truth, rng)) {
			counts[i][min(int(stats.ECDF(draws)(truth[i])*bins), bins-1)]++
		}
	}
	for i, row := range counts {
		chiSquare := 0.0
		for _, count := range row {
			chiSquare += (count - reps/bins) * (count - reps/bins) / (reps / bins)
		}
		if chiSquare > 20.5 { // the 0.999 quantile
			t.Errorf("%s: %v", m.Names()[i], row)
		}
	}
}

func BenchmarkReplication(b *testing.B) {
	for name, cell := range map[string]stepStress{
		"conjugate": weibullCell(),
		"general": newStepStress(dist.PowerRayleigh, "gamma", map[string]float64{"lambda_1": 0.7, "lambda_2": 0.6, "gamma": 1, "tamper": 0.5},
			byName{"lambda": Gamma(2, 1), "gamma": Gamma(2, 1), "tamper": unit}),
	} {
		b.Run(name, func(b *testing.B) {
			replicate, rng := cell.replication(b), random.New(1)
			for b.Loop() {
				replicate(rng)
			}
		})
	}
}

package inference

import (
	"math"
	"slices"
	"testing"

	"hasten/stdlib/censor"
	"hasten/stdlib/dist"
	"hasten/stdlib/lifedata"
	"hasten/stdlib/likelihood"
	"hasten/stdlib/random"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func modelOf(family *dist.Family) *likelihood.Model {
	return must(likelihood.NewModel(likelihood.Spec{Families: []*dist.Family{family}}))
}

var weibull = modelOf(dist.Weibull)

// tested simulates Weibull lives of shape 2 and scale 1.
func tested(units float64, scheme censor.Scheme, seed uint64) *lifedata.Data {
	return must(weibull.Simulate([]float64{2, 1}, censor.Plan{{Units: units, Scheme: scheme}}, random.New(seed)))
}

// scattered is like tested, with late entries and random censoring.
func scattered(units int, seed uint64) *lifedata.Data {
	rng, data := random.New(seed), new(lifedata.Data)
	for range units {
		entry := 0.4 * rng.Uniform() * float64(rng.IntN(2))
		life, leaves, cause := math.Sqrt(entry*entry+rng.Exponential()), 0.4+2*rng.Uniform(), lifedata.Causes(1)
		if life > leaves {
			life, cause = leaves, 0
		}
		data.Time, data.Entry = append(data.Time, life), append(data.Entry, entry)
		data.Cause, data.Count = append(data.Cause, cause), append(data.Count, 1)
	}
	return data
}

func TestWorkersChangeNothing(t *testing.T) {
	fit := must(weibull.Fit(t.Context(), tested(30, censor.Type2(20), 1), nil))
	for _, sampling := range []Sampling{Parametric, Conditional, Resample} {
		one := must(NewBootstrap(t.Context(), fit, Options{Replicates: 300, Seed: 5, Workers: 1, Sampling: sampling}, true))
		three := must(NewBootstrap(t.Context(), fit, Options{Replicates: 300, Seed: 5, Workers: 3, Sampling: sampling}, true))
		if !slices.Equal(one.cells, three.cells) || one.Failed() != 0 {
			t.Errorf("%s: the replicates depend on the workers, or %d failed", sampling, one.Failed())
		}
	}
}

func TestReplicatesAllocateNothing(t *testing.T) {
	fit := must(modelOf(dist.Exponential).Fit(t.Context(), tested(30, censor.Type2(20), 1), nil))
	allocations := testing.AllocsPerRun(3, func() { must(NewBootstrap(t.Context(), fit, Options{Replicates: 2000}, true)) })
	if allocations > 500 {
		t.Errorf("%v allocations for 2000 replicates", allocations)
	}
}

// The score of a Type-II exponential sample with r failures is a gamma variable, of skewness 2 / sqrt(r).
func TestAcceleration(t *testing.T) {
	fit := must(modelOf(dist.Exponential).Fit(t.Context(), tested(30, censor.Type2(9), 1), nil))
	b := must(NewBootstrap(t.Context(), fit, Options{Replicates: 30000, Seed: 1}, true))
	if got, want := b.acceleration([]float64{1}), -1.0/9; math.Abs(got-want) > 0.008 {
		t.Errorf("acceleration %v, want %v", got, want)
	}
}

func TestCoverage(t *testing.T) {
	const samples = 300
	covered, truth := map[Method]float64{}, 2.0
	for seed := range uint64(samples) {
		fit := must(weibull.Fit(t.Context(), tested(20, censor.Progressive(censor.Removals{Pattern: censor.Spread, Failures: 10}), seed), nil))
		b := must(NewBootstrap(t.Context(), fit, Options{Replicates: 199, Seed: seed}, true))
		for _, method := range []Method{T, BCa} {
			if v := must(b.Derive(t.Context(), Parameters(weibull), method, 0.8, false)).Values[0]; v.Lower < truth && truth < v.Upper {
				covered[method]++
			}
		}
	}
	for _, method := range []Method{T, BCa} {
		if share := covered[method] / samples; math.Abs(share-0.8) > 0.07 {
			t.Errorf("%s: 80%% intervals cover the shape in a share of %v", method, share)
		}
	}
}

// Under the true model p-values are uniform, so their mean is a half; under a wrong one they are small.
func TestSizeAndPower(t *testing.T) {
	inspections := censor.Inspection([]float64{0.3, 0.6, 0.9, 1.2, 1.5}, censor.Withdrawals{})
	for name, draw := range map[string]func(seed uint64) *lifedata.Data{
		"type 1":     func(seed uint64) *lifedata.Data { return tested(50, censor.Type1(1.2), seed) },
		"inspection": func(seed uint64) *lifedata.Data { return tested(50, inspections, seed) },
		"scattered":  func(seed uint64) *lifedata.Data { return scattered(50, seed) },
	} {
		meanP := func(m *likelihood.Model, samples int) (ks, ad float64) {
			for seed := range uint64(samples) {
				fit := must(m.Fit(t.Context(), draw(seed), nil))
				g := must(NewGoodness(t.Context(), fit, likelihood.AllCauses, Options{Replicates: 19, Seed: seed}))
				ks, ad = ks+g.KS.PBootstrap, ad+g.AD.PBootstrap
			}
			return ks / float64(samples), ad / float64(samples)
		}
		if ks, ad := meanP(weibull, 200); math.Abs(ks-0.525) > 0.06 || math.Abs(ad-0.525) > 0.06 {
			t.Errorf("%s: mean p-values %v and %v under the true model", name, ks, ad)
		}
		if ks, ad := meanP(modelOf(dist.Exponential), 20); max(ks, ad) > 0.15 {
			t.Errorf("%s: mean p-values %v and %v under a wrong model", name, ks, ad)
		}
	}
}

func BenchmarkBootstrap(b *testing.B) {
	fit := must(weibull.Fit(b.Context(), tested(50, censor.Type2(40), 1), nil))
	for b.Loop() {
		must(NewBootstrap(b.Context(), fit, Options{Replicates: 1000}, false))
	}
}

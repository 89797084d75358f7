package design

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"hasten/stdlib/censor"
	"hasten/stdlib/dist"
	"hasten/stdlib/likelihood"
	"hasten/stdlib/random"
	"hasten/stdlib/stress"
)

// exponentialSteps has the log of the rate linear in the stress, which is 1, 2 and so on, and asks about stress 0.
func exponentialSteps(at ...float64) (Test, error) {
	profile := stress.Profile{At: at}
	for level := range len(at) + 1 {
		profile.Levels = append(profile.Levels, stress.Level{From: float64(level + 1)})
	}
	s, err := stress.Steps(stress.CE, "", []stress.Profile{profile}, &stress.Relation{Form: stress.Linear})
	if err != nil {
		return Test{}, err
	}
	t := test(model(dist.Exponential, s), named{"intercept": -2, "slope": 1}, 100, censor.None())
	t.Criterion = Criterion{Kind: Variance, Quantity: func(_ *likelihood.Model, p []float64) (float64, error) { return p[0], nil }}
	return t, nil
}

// With a share q failing in the first step, n times the variance is 4/q + 1/(1-q), which is least at q = 2/3.
func TestExponentialStepTimeHasItsClosedForm(t *testing.T) {
	for _, c := range []struct {
		to, minFailures, share float64
		limit                  string
	}{{1e3, 0, 2.0 / 3, "[]"}, {10, 40, 0.6, "[min_failures]"}, {math.E * math.Ln2, 0, 0.5, "[tau]"}} {
		p := problem(func(x Point) (Test, error) { return exponentialSteps(x[0]...) }, Variable{"tau", must(Interval(0.01, c.to))})
		p.Constraints.MinFailures = c.minFailures
		r := must(p.Optimize(t.Context()))
		near(t, "tau", r.Best[0][0], -math.E*math.Log(1-c.share), 1e-6)
		near(t, "variance", r.Value, (4/c.share+1/(1-c.share))/100, 1e-7)
		if fmt.Sprint(r.OnLimit) != c.limit || slices.Min(r.Groups[0].BySteps()) < c.minFailures {
			t.Errorf("%+v: on the limits %v, with failures %v", c, r.OnLimit, r.Groups[0].BySteps())
		}
	}
}

// A straight line is best estimated from its ends, so the middle step shrinks to what the constraint demands.
func TestOrderedTimesMeetAConstraint(t *testing.T) {
	p := problem(func(x Point) (Test, error) { return exponentialSteps(x[0]...) }, Variable{"tau", must(Ordered(0.1, 10, 2, 0))})
	p.Constraints.MinFailures = 10
	r, least := must(p.Optimize(t.Context())), math.Inf(1)
	for first := 10.0; first < 80; first += 1e-3 {
		sum, squares := first+20+3*(90-first), first+40+9*(90-first)
		least = min(least, squares/(100*squares-sum*sum))
	}
	near(t, "variance", r.Value, least, 1e-7)
	near(t, "failures in the middle step", r.Groups[0].BySteps()[1], 10, 1e-6)
}

// A last interval of length x gives x^2 / (exp(x) - 1), most at 1.5936; an earlier one adds exp(-x) times what follows.
func TestInspectionTimesOfAnExponentialLife(t *testing.T) {
	m := model(dist.Exponential, nil)
	p := problem(func(x Point) (Test, error) {
		return test(m, named{"rate": 1}, 1, censor.Inspection(x[0], censor.Withdrawals{})), nil
	}, Variable{"times", must(Ordered(0.01, 5, 3, 0))})
	for i, time := range must(p.Optimize(t.Context())).Best[0] {
		near(t, fmt.Sprint("inspection ", i), time, []float64{0.7540, 0.7540 + 1.0176, 0.7540 + 1.0176 + 1.5936}[i], 1e-4)
	}
}

func TestSeveralStartsFindTheDeeperValley(t *testing.T) {
	m := model(dist.Exponential, nil)
	units := func(x float64) float64 {
		return 10 + 5*math.Exp(-50*(x-0.25)*(x-0.25)) + 6*math.Exp(-600*(x-0.79)*(x-0.79))
	}
	p := problem(func(x Point) (Test, error) { return test(m, named{"rate": 1}, units(x[0][0]), censor.None()), nil }, Variable{"x", must(Interval(0, 1))})
	near(t, "four starts", must(p.Optimize(t.Context())).Best[0][0], 0.79, 1e-4)
	p.Starts = 1
	near(t, "one start", must(p.Optimize(t.Context())).Best[0][0], 0.25, 1e-4)
}

func TestASetupThatRoundsStillReachesItsOptimum(t *testing.T) {
	p := problem(func(x Point) (Test, error) { return exponentialSteps(math.Round(20*x[0][0]) / 20) }, Variable{"tau", must(Interval(1, 8))})
	near(t, "tau", must(p.Optimize(t.Context())).Model.Stress.Profiles[0].At[0], 3, 1e-12)
}

// Withdrawing early is most informative and takes longest. Single moves alone end at -6.88, on the constraint.
func TestRemovalsSlideAlongAConstraint(t *testing.T) {
	p := removalsProblem(60, 25)
	p.Constraints.MaxDuration, p.Starts = 1.3, 1
	byHand := make([]float64, 25)
	byHand[7], byHand[24] = 30, 5
	known, found := must(Assess(t.Context(), must(p.Setup(Point{byHand})), exact)), must(p.Optimize(t.Context()))
	if known.Duration() > 1.3 || found.Duration() > 1.3 || found.Value > known.Value {
		t.Errorf("found %v in %v, against %v in %v", found.Value, found.Duration(), known.Value, known.Duration())
	}
}

// exhaustive is the least objective over all points of a discrete problem.
func exhaustive(ctx context.Context, p *Problem) float64 {
	s := &search{Problem: p, ctx: ctx, evaluator: &evaluator{Options: p.Options}, tried: map[string]*trial{}}
	return slices.MinFunc(s.tryAll(s.enumerate(1e6)), compare).objective
}

func removalsProblem(units, failures int) *Problem {
	m := model(dist.Weibull, nil)
	return problem(func(x Point) (Test, error) {
		var counts []int
		for _, count := range x[0] {
			counts = append(counts, int(count))
		}
		return test(m, named{"shape": 2, "scale": 1}, float64(units), censor.Progressive(censor.Removals{Counts: counts})), nil
	}, Variable{"removals", must(Removals(units, failures))})
}

func TestLocalSearchMatchesEnumerationOfRemovals(t *testing.T) {
	p := removalsProblem(15, 5)
	for _, longest := range []float64{0, 0.9} {
		p.Constraints.MaxDuration = longest
		near(t, fmt.Sprint("duration ", longest), must(p.Optimize(t.Context())).loss(), exhaustive(t.Context(), p), 1e-3*longest+1e-12)
	}
}

// With a known budget, the information n (1 - exp(-stop)) is easy to maximise for each whole n.
func TestWholeAndContinuousVariablesShareABudget(t *testing.T) {
	m, rng := model(dist.Exponential, nil), random.New(3)
	for range 3 {
		price, budget, most := 20+200*rng.Uniform(), 200+500*rng.Uniform(), 0.0
		p := problem(func(x Point) (Test, error) {
			c := test(m, named{"rate": 1}, x[0][0], censor.Type1(x[1][0]))
			c.Cost = func(units, _, _ float64) (float64, error) { return units + price*x[1][0], nil }
			return c, nil
		}, Variable{"n", must(Grid(5, 2000, 1))}, Variable{"stop", must(Interval(0.1, 9))})
		p.Constraints.MaxCost = budget
		for n := 5.0; n < budget; n++ {
			most = max(most, -n*math.Expm1(-(budget-n)/price))
		}
		near(t, fmt.Sprint(price, budget), must(p.Optimize(t.Context())).Failures(), most, 1e-6)
	}
}

func TestRoundingKeepsTheTotalAndEachGroupNear(t *testing.T) {
	rng := random.New(1)
	for range 200 {
		plan := make(censor.Plan, 1+rng.IntN(12))
		for i := range plan {
			plan[i].Units = float64(rng.IntN(40)) / float64(1+rng.IntN(7))
		}
		ways := roundings(plan, false)
		if len(ways) == 0 {
			t.Fatalf("no way to round %v", plan)
		}
		for _, units := range append(ways, wholeUnits(plan, 0.5)) {
			far := !slices.EqualFunc(units, plan, func(n float64, g censor.Group) bool { return math.Abs(n-g.Units) < 1 })
			if far || math.Abs(withUnits(plan, units).Units()-plan.Units()) > 0.5+1e-9 {
				t.Fatalf("%v is rounded to %v", plan, units)
			}
		}
	}
}

// On common random numbers, neighbouring plans differ by far less than the Monte Carlo error of each.
func TestSimulatedCriterionIsSmoothAndTheSameOnAnyWorkers(t *testing.T) {
	at := func(change float64, workers int) *Assessment {
		c := stepStress(0.5+change/1000, 60.3+change/10, censor.Type1(0.7))
		c.Plan = append(c.Plan, censor.Group{Units: 40 - change/10, Scheme: censor.Type1(0.6)})
		return must(Assess(t.Context(), c, Options{Method: Simulated, Reps: 500, Seed: 2, Workers: workers}))
	}
	first := at(0, 1)
	if other := at(0, 3); other.score != first.score {
		t.Errorf("one worker gives %v, and three %v", first.score, other.score)
	}
	moved, last := 0.0, first.Value
	for k := 1.0; k <= 10; k++ {
		value := at(k/20, 1).Value
		moved, last = moved+math.Abs(value-last)/10, value
	}
	if moved > 0.25*first.MCSE { // independent samples would give 1.13 times the error
		t.Errorf("a small change moves the criterion by %v, and its error is %v", moved, first.MCSE)
	}
}

func TestGradientsHaveManyDigitsOnAnyScale(t *testing.T) {
	m := model(dist.Lognormal, nil)
	for _, steepness := range []float64{1e-3, 1, 3000} {
		q := Quantity(func(_ *likelihood.Model, p []float64) (float64, error) {
			return math.Exp(steepness*(p[0]-5)) * p[1], nil
		})
		gradient := must(q.gradient(m, []float64{5, 1e-20}, []float64{1, 1}))
		near(t, "mu", gradient[0], 1e-20*steepness, 1e-8)
		near(t, "log sigma", gradient[1], 1e-20, 1e-9)
	}
}

func TestASearchStopsAtAMistakeOrAnInterrupt(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	mistake := errors.New("a slip")
	for _, want := range []error{mistake, context.Canceled} {
		calls := 0
		_, err := problem(func(x Point) (Test, error) {
			if calls++; calls == 16 && errors.Is(want, mistake) {
				return Test{}, Mistake{mistake}
			} else if calls == 16 {
				interrupt()
			}
			return exponentialSteps(x[0]...)
		}, Variable{"tau", must(Interval(0.1, 10))}).Optimize(ctx)
		if !errors.Is(err, want) || calls != 16 {
			t.Errorf("got %v after %d calls, want %v after 16", err, calls, want)
		}
	}
}

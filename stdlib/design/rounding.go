package design

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"hasten/stdlib/censor"
)

// round gives the best test in whole units next to one with fractions.
func (p *Problem) round(ctx context.Context, e *evaluator, exact *Assessment) (best *Assessment, err error) {
	if !slices.ContainsFunc(exact.Plan, func(g censor.Group) bool { return g.Units == 0 || g.Units != math.Trunc(g.Units) }) {
		return exact, nil
	}
	var least *trial
	for _, units := range roundings(exact.Plan, p.Constraints != Constraints{}) {
		test := exact.Test
		test.Plan = withUnits(exact.Plan, units)
		a, refusal := e.assess(ctx, test)
		if fatal(ctx, refusal) {
			return nil, refusal
		}
		if err = cmp.Or(err, refusal); refusal != nil {
			continue
		}
		t := &trial{violation: float64(len(p.Constraints.broken(a)))}
		if t.objective, _ = p.objective(a); least == nil || compare(t, least) < 0 { // it had an objective before rounding
			best, least = a, t
		}
	}
	if best == nil {
		return nil, err
	}
	return best, nil
}

// roundings lists ways to round each group up or down. A total that is whole stays; one that is not goes
// to the nearest whole number, or if either will do, to both sides. Of many groups, only the six in most doubt go both ways.
func roundings(plan censor.Plan, either bool) (ways [][]float64) {
	base, order, fractions := make([]float64, len(plan)), make([]int, len(plan)), make([]float64, len(plan))
	for i, g := range plan {
		base[i] = math.Floor(g.Units + 1e-6)
		fractions[i] = base[i] - g.Units
	}
	spare := -floats.Sum(fractions)
	floats.Argsort(fractions, order) // the largest remainders first
	first := max(int(math.Round(spare))-3, 0)
	for _, i := range order[:first] {
		base[i]++
	}
	doubtful := slices.DeleteFunc(order[first:min(first+6, len(order))], func(i int) bool { return plan[i].Units <= base[i] })
	for set := range 1 << len(doubtful) {
		units, added := slices.Clone(base), float64(first+bits.OnesCount(uint(set)))
		for k, i := range doubtful {
			units[i] += float64(set >> k & 1)
		}
		if added == math.Round(spare) || either && math.Abs(added-spare) < 1-1e-6 {
			ways = append(ways, units)
		}
	}
	return ways
}

package stress

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"hasten/stdlib/dist"
)

// Role is what a parameter does in a stressed lifetime.
type Role uint8

// The roles.
const (
	Own         Role = iota // a parameter of the family that stress leaves alone
	Acted                   // the family's acted-on parameter, or its value in one step or at one level
	Intercept               // the link of the acted-on parameter where every x is zero
	Slope                   // of one relation
	Coefficient             // a multiplier, for which 1 means no effect
)

// Parameter is a parameter of a stressed lifetime.
type Parameter struct {
	dist.Parameter
	Role   Role
	Family int // for Own, Acted and Intercept, the family's parameter that it stands for
	Index  int // its step, level or relation, from 0
}

// Neutral is the parameter's value in a lifetime that stress does not change, and that is this member of the family.
func (p Parameter) Neutral(f *dist.Family, member []float64) float64 {
	switch p.Role {
	case Slope:
		return 0
	case Coefficient:
		return 1
	case Intercept:
		return f.Parameters[p.Family].Link(member[p.Family])
	}
	return member[p.Family]
}

// numbered names the i-th of n parameters of a kind; a single one has no number.
func numbered(name string, i, n int) string {
	switch last := name[len(name)-1]; {
	case n == 1:
		return name
	case '0' <= last && last <= '9':
		name += "_" // shape1_2, not shape12
	}
	return name + strconv.Itoa(i+1)
}

// Lifetime is a family under a stress model.
type Lifetime struct {
	Stress     *Model
	Family     *dist.Family
	Parameters []Parameter

	scaling scaling
}

// On puts a family under the model.
func (m *Model) On(f *dist.Family) (*Lifetime, error) {
	l := &Lifetime{Stress: m, Family: f}
	if f.Support != nil && m != None {
		return nil, fmt.Errorf("the range of %s depends on its parameters, so it cannot be stressed; use a lifetime family", f.Name)
	}
	if m.Effect == CE && f.Acted() < 0 {
		return nil, fmt.Errorf("%s does not say which parameter stress acts on; give dist.define the option acts_on, or a mixture or minimum relative = true", f.Name)
	}
	if m.Relative != nil && f.Signed && f.Parameters[f.Acted()].Range == dist.Real {
		return nil, fmt.Errorf("stress.relative multiplies a scale or a rate, and %s of %s is neither; use the relation on its own", f.ActsOn, f.Name)
	}
	for i, p := range f.Parameters {
		l.add(p, i)
	}
	l.addCoefficients()
	for i, p := range l.Parameters {
		if slices.ContainsFunc(l.Parameters[:i], func(q Parameter) bool { return q.Name == p.Name }) {
			return nil, fmt.Errorf("both %s and the stress model have a parameter named %s; rename the family's", f.Name, p.Name)
		}
	}
	return l, l.findScaling()
}

// add lists one of the family's parameters, or what stands in its place.
func (l *Lifetime) add(p dist.Parameter, i int) {
	m := l.Stress
	add := func(name string, within dist.Range, role Role, index int) {
		l.Parameters = append(l.Parameters, Parameter{dist.Parameter{Name: name, Range: within}, role, i, index})
	}
	switch {
	case i != l.Family.Acted():
		add(p.Name, p.Range, Own, 0)
	case m.Effect != CE || m.Relative != nil:
		add(p.Name, p.Range, Acted, 0)
	case m.Relations != nil:
		add("intercept", dist.Real, Intercept, 0)
		for j := range m.Relations {
			add(numbered("slope", j, len(m.Relations)), dist.Real, Slope, j)
		}
	default:
		count := m.mostSteps()
		if m.byLevel {
			count = len(m.Profiles)
		}
		for j := range count {
			add(numbered(p.Name, j, math.MaxInt), p.Range, Acted, j)
		}
	}
}

func (l *Lifetime) addCoefficients() {
	m := l.Stress
	add := func(name string, within dist.Range, role Role, index int) {
		l.Parameters = append(l.Parameters, Parameter{Parameter: dist.Parameter{Name: name, Range: within}, Role: role, Index: index})
	}
	switch {
	case m.Relative != nil:
		add("factor", dist.Positive, Coefficient, 0)
	case m.Effect != TRV && m.Effect != TFR:
	case m.Relations != nil:
		add("slope", dist.Real, Slope, 0)
	default:
		changes := m.mostSteps() - 1
		for j := range changes {
			add(numbered(map[Effect]string{TRV: "tamper", TFR: "factor"}[m.Effect], j, changes), dist.Positive, Coefficient, j)
		}
	}
}

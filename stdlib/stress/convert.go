package stress

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"hasten/stdlib/dist"
)

// Conversion is a step model, a distribution and parameters that Apply turns into a given lifetime.
type Conversion struct {
	Model  *Model
	Base   *dist.Distribution
	Names  []string
	Values []float64
}

// NotEquivalentError says why no model with the wanted effect gives the same lifetime.
type NotEquivalentError struct{ Reason string }

func (e *NotEquivalentError) Error() string { return e.Reason }

// Convert writes a stressed lifetime as steps with another effect and free coefficients. By the two
// theorems of Sultana and Dewanji (2023), TRV and CE agree just when stress only stretches
// time, and TFR agrees with either just when the lifetime is exponential.
func (m *Model) Convert(base *dist.Distribution, named map[string]float64, to Effect) (*Conversion, error) {
	if m.Column != "" || m.mostSteps() < 2 || m.Profiles[0].hasRamp() {
		return nil, errors.New("only steps along one profile, without ramps, can be converted")
	}
	l, values, err := m.lifetimeOf(base, named)
	if err != nil {
		return nil, err
	}
	if to == m.Effect {
		return nil, fmt.Errorf("the model is stress.%s already; give another kind in to", to)
	}
	conditions := l.conditions(constants(values), 0, nil)
	first := make([]float64, len(base.Values))
	for i, p := range conditions[0].Member {
		first[i] = p.Value
	}
	c := &Conversion{Model: &Model{Effect: to, Profiles: []Profile{{At: m.Profiles[0].At}}}}
	if c.Base, err = base.Family.New(first...); err != nil {
		return nil, err
	}
	if (m.Effect == TFR || to == TFR) && !isExponential(c.Base) {
		return nil, &NotEquivalentError{fmt.Sprintf("multiplying the hazard equals stretching time only where the hazard is constant, and that of %v is not", c.Base)}
	}
	if m.Effect == CE || to == CE || !conditions[0].Factor.Is(1) {
		if base.Family.Acted() < 0 {
			return nil, &NotEquivalentError{base.Family.Name + " has no parameter that stress acts on, so it has no cumulative exposure model"}
		}
		if l.scaling = scalingOf(base.Family); !l.scaling.exact {
			return nil, &NotEquivalentError{fmt.Sprintf("cumulative exposure equals tampering only where the acted-on parameter just stretches time, and %s of %s does more", base.Family.ActsOn, base.Family.Name)}
		}
	}
	return c, c.fill(l, conditions)
}

func isExponential(d *dist.Distribution) bool {
	hazards := d.Eval(dist.LogHazard, d.TimesAt([]float64{1e-6, 0.01, 0.3, 1, 3, 30}))
	return d.Support == dist.Positive && slices.Max(hazards)-slices.Min(hazards) < 1e-9
}

// fill goes by way of each step's log speed of ageing, which all three effects then come down to.
func (c *Conversion) fill(l *Lifetime, conditions []Condition) (err error) {
	family := l.Family
	actedAt := func(logSpeed float64) float64 {
		p := family.Parameters[family.Acted()]
		return p.Unlink(p.Link(c.Base.Values[family.Acted()]) - logSpeed/l.power(conditions[0]).Value)
	}
	logSpeeds := make([]float64, len(conditions))
	for step, condition := range conditions {
		logSpeeds[step] = math.Log(condition.Speed.Value * condition.Factor.Value)
		if l.Stress.Effect == CE {
			link := family.Parameters[family.Acted()].Link
			logSpeeds[step] = l.power(condition).Value * (link(c.Base.Values[family.Acted()]) - link(condition.Member[family.Acted()].Value))
		}
	}
	target, err := c.Model.On(family)
	if err != nil {
		return err
	}
	for _, p := range target.Parameters {
		switch {
		case p.Role == Acted && c.Model.Effect == CE:
			c.Values = append(c.Values, actedAt(logSpeeds[p.Index]))
		case p.Role == Coefficient && c.Model.Effect == TRV:
			c.Values = append(c.Values, math.Exp(logSpeeds[p.Index]-logSpeeds[p.Index+1]))
		case p.Role == Coefficient:
			c.Values = append(c.Values, math.Exp(logSpeeds[p.Index+1]-logSpeeds[p.Index]))
		default:
			continue
		}
		c.Names = append(c.Names, p.Name)
	}
	if logSpeeds[0] != 0 { // under TFR with a relation, the first step has a factor too
		member := slices.Clone(c.Base.Values)
		member[family.Acted()] = actedAt(logSpeeds[0])
		c.Base, err = family.New(member...)
	}
	return err
}

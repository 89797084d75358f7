// Package stress holds the models of how stress changes a lifetime: constant
// stresses with life-stress relations, and steps and ramps of stress.
//
// Every model is the same three choices. Stress has an Effect. Its size is a free
// coefficient for each step or level, or follows from Relations. And each unit
// follows one of the model's Profiles, which may have a single step.
//
// It is not offered as a Go API.
package stress

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Effect is what stress changes, named as the Lua function for steps with that effect.
type Effect string

// The effects.
const (
	TRV Effect = "trv" // tampered random variable: the remaining life is multiplied
	TFR Effect = "tfr" // tampered failure rate: the hazard is multiplied
	CE  Effect = "ce"  // cumulative exposure: the family's acted-on parameter changes, and the fraction failed carries over
)

// MaxSteps limits the steps of all profiles together, or the levels. Each has formulas of its own.
const MaxSteps = 200

// Level is the stress during one step: From at its start, changing by Rate per unit of time.
type Level struct{ From, Rate float64 }

// Profile is the course of stress for some units.
type Profile struct {
	Key    any       // the units' value in the model's Column: a float64 or a string
	At     []float64 // the times of the steps
	Levels []Level   // with a relation, one more than At
}

// Model is an immutable stress model.
type Model struct {
	Effect    Effect     // empty for no stress
	Column    string     // the covariate that tells a unit's profile, if there are several
	Profiles  []Profile  // empty only for levels that the data are still to supply
	Relations []Relation // in the absence of Levels, each reads its stress from a column
	Relative  *Relative

	byLevel bool
}

// Relative fixes the two stresses between which a model's factor applies.
type Relative struct{ Use, First float64 }

// None is the model without stress.
var None = &Model{Profiles: []Profile{{}}}

// Constant is the model of stresses that stay the same for each unit.
func Constant(relations ...Relation) (*Model, error) {
	for i, r := range relations {
		if r.Column == "" {
			return nil, fmt.Errorf("%v needs the column that holds the stress, as in stress.%s{column = \"volts\"}", r, r.Form)
		}
		if slices.Contains(relations[:i], r) {
			return nil, fmt.Errorf("%v is listed twice, so its slopes cannot be told apart; remove one", r)
		}
	}
	return &Model{Effect: CE, Profiles: []Profile{{}}, Relations: relations}, nil
}

// NewRelative is a constant stress whose parameters are the family's at use stress, and the factor by which the first test stress changes the acted-on one.
func NewRelative(r Relation, use, first float64) (*Model, error) {
	if r.Form == Eyring {
		return nil, errors.New("an Eyring relation is not a power of one factor; use stress.arrhenius here, or stress.eyring on its own")
	}
	if use == first {
		return nil, fmt.Errorf("use and first are both %v; first is the lowest stress of the test, and must differ from use", use)
	}
	m, err := Constant(r)
	if err = cmp.Or(err, r.Check(use), r.Check(first)); err != nil {
		return nil, err
	}
	m.Relative = &Relative{use, first}
	return m, nil
}

// Levels is the model in which the acted-on parameter is free at each level, a float64
// or a string, of a column. Without any, the data are to supply them.
func Levels(column string, levels []any) (*Model, error) {
	if column == "" {
		return nil, errors.New("column is empty; name the covariate that holds the level")
	}
	m := &Model{Effect: CE, Column: column, byLevel: true}
	for _, level := range levels {
		m.Profiles = append(m.Profiles, Profile{Key: level})
	}
	if len(levels) > MaxSteps {
		return nil, fmt.Errorf("%s has more than %d levels, each with a parameter of its own; use a relation such as stress.linear", column, MaxSteps)
	}
	return m, m.sortProfiles()
}

// ByLevel reports whether Levels made the model.
func (m *Model) ByLevel() bool { return m.byLevel }

// Steps is a model of steps in stress. With several profiles, column tells which a unit follows. The relation may be nil.
func Steps(effect Effect, column string, profiles []Profile, relation *Relation) (*Model, error) {
	m := &Model{Effect: effect, Column: column, Profiles: slices.Clone(profiles)}
	if relation != nil {
		m.Relations = []Relation{*relation}
		if relation.Form == Eyring && effect != CE {
			return nil, fmt.Errorf("an Eyring relation works only with stress.ce; use stress.arrhenius with stress.%s", effect)
		}
	}
	steps := 0
	for _, p := range profiles {
		steps += len(p.At) + 1
		if err := p.check(effect, relation); err != nil && column != "" {
			return nil, fmt.Errorf("profile %v: %w", p.Key, err)
		} else if err != nil {
			return nil, err
		}
	}
	switch {
	case steps > MaxSteps:
		return nil, fmt.Errorf("there are %d steps, and at most %d are possible; describe a steady rise as a ramp", steps, MaxSteps)
	case relation == nil && m.mostSteps() < 2:
		return nil, errors.New("at must hold the time of at least one step, as in at = {0.5}")
	}
	return m, m.sortProfiles()
}

func (p Profile) check(effect Effect, relation *Relation) error {
	for i, t := range p.At {
		if !(t > 0) || math.IsInf(t, 0) {
			return fmt.Errorf("at must hold positive, finite times, but holds %v", t)
		}
		if i > 0 && t <= p.At[i-1] {
			return fmt.Errorf("the times in at must rise, but %v follows %v", t, p.At[i-1])
		}
	}
	switch {
	case relation == nil && p.Levels != nil:
		return errors.New("levels need a relation, as in relation = stress.power{}")
	case relation == nil:
		return nil
	case len(p.Levels) != len(p.At)+1:
		return fmt.Errorf("levels must hold the stress in each step: %d for the %d in at, not %d", len(p.At)+1, len(p.At), len(p.Levels))
	}
	for step := range p.Levels {
		if err := p.checkLevel(step, effect, *relation); err != nil {
			return err
		}
	}
	return nil
}

func (p Profile) checkLevel(step int, effect Effect, r Relation) error {
	level := p.Levels[step]
	switch {
	case level.Rate == 0:
		return r.Check(level.From)
	case effect != CE:
		return fmt.Errorf("a ramp needs cumulative exposure; use stress.ce in place of stress.%s", effect)
	case math.IsNaN(level.Rate) || math.IsInf(level.Rate, 0):
		return fmt.Errorf("a ramp's rate must be finite, but is %v", level.Rate)
	case step == len(p.At) && level.Rate < 0:
		return errors.New("the last step lasts for ever, so its stress must not fall; end the ramp with a step")
	case step < len(p.At):
		if err := r.Check(p.StressAt(p.At[step])); err != nil {
			return err
		}
	}
	if r.Form == Power && level.From == 0 {
		return nil
	}
	return r.Check(level.From)
}

// sortProfiles puts numbers first and in ascending order, then text.
func (m *Model) sortProfiles() error {
	compare := func(a, b Profile) int {
		x, aIsNumber := a.Key.(float64)
		y, bIsNumber := b.Key.(float64)
		switch {
		case aIsNumber && bIsNumber:
			return cmp.Compare(x, y)
		case aIsNumber:
			return -1
		case bIsNumber:
			return 1
		}
		return cmp.Compare(fmt.Sprint(a.Key), fmt.Sprint(b.Key))
	}
	slices.SortStableFunc(m.Profiles, compare)
	for i := 1; i < len(m.Profiles); i++ {
		if compare(m.Profiles[i-1], m.Profiles[i]) == 0 {
			return fmt.Errorf("%v is listed twice; remove one", m.Profiles[i].Key)
		}
	}
	return nil
}

// start is the time at which a step begins.
func (p Profile) start(step int) float64 {
	if step == 0 {
		return 0
	}
	return p.At[step-1]
}

// AddRamp gives the next step a stress that changes steadily between two values.
func (p *Profile) AddRamp(from, to float64) error {
	step := len(p.Levels)
	if step >= len(p.At) {
		return errors.New("the last step has no end, so its ramp needs a rate in place of to, as in {from = 0, rate = 0.5}")
	}
	p.Levels = append(p.Levels, Level{from, (to - from) / (p.At[step] - p.start(step))})
	return nil
}

// StressAt is the stress at a time, in a profile with levels.
func (p Profile) StressAt(t float64) float64 {
	step, _ := slices.BinarySearch(p.At, t)
	return p.Levels[step].From + p.Levels[step].Rate*(t-p.start(step))
}

// mostSteps counts the steps of the longest profile, the first stress included.
func (m *Model) mostSteps() (most int) {
	for _, p := range m.Profiles {
		most = max(most, len(p.At)+1)
	}
	return most
}

// Scheduled reports whether the profiles, and not columns of the data, give the stress for the relation.
func (m *Model) Scheduled() bool { return len(m.Profiles) > 0 && m.Profiles[0].Levels != nil }

// Columns lists the covariates that a unit must have.
func (m *Model) Columns() []string {
	var columns []string
	if m.Column != "" {
		columns = append(columns, m.Column)
	}
	for _, r := range m.Relations {
		if !m.Scheduled() && !slices.Contains(columns, r.Column) {
			columns = append(columns, r.Column)
		}
	}
	return columns
}

// ProfileOf finds the profile of a unit from its value in Column.
func (m *Model) ProfileOf(key any) (int, error) {
	for i := range m.Profiles {
		if m.Profiles[i].Key == key {
			return i, nil
		}
	}
	keys := make([]string, len(m.Profiles))
	for i, p := range m.Profiles {
		keys[i] = literal(p.Key)
	}
	if m.byLevel {
		return 0, fmt.Errorf("%s is %s, but the model has parameters only for the levels %s; other stresses need a relation, such as stress.linear", m.Column, literal(key), braces(keys))
	}
	return 0, fmt.Errorf("%s is %s, but the model's profiles are %s; add that profile, or leave out those units", m.Column, literal(key), braces(keys))
}

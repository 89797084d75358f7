package lifedata

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
)

// maxCount keeps sums of counts exact.
const maxCount = 1e12

// builder gives the cells of a sheet their meaning.
type builder struct {
	*sheet
	ctx     context.Context
	options Options
	role    map[Role]*column
	others  []*column // the covariates
	known   map[*column]clues
}

func (s *sheet) build(ctx context.Context, o Options) (*Data, error) {
	if o.Decimal != "" && o.Decimal != "." && o.Decimal != "," {
		return nil, fmt.Errorf(`decimal must be "." or ",", got %s`, quote(o.Decimal))
	}
	b := &builder{sheet: s, ctx: ctx, options: o, role: map[Role]*column{}, known: map[*column]clues{}}
	if err := b.assign(); err != nil {
		return nil, err
	}
	if s.rows == 0 {
		return nil, errors.New("there are no rows of data")
	}
	d := new(Data)
	for _, step := range []func(*Data) error{b.events, b.entries, b.counts, b.covariates, b.removals, b.unlisted} {
		if err := step(d); err != nil {
			return nil, err
		}
	}
	d.Notes, d.Warnings = s.notes, s.warnings
	return d, nil
}

// optional reads the numbers of a role, or returns nil if no column has it.
func (b *builder) optional(role Role, marks []byte) ([]float64, error) {
	if b.role[role] == nil {
		return nil, nil
	}
	return b.numbers(b.role[role], marks)
}

func filled(n int, x float64) []float64 { return slices.Repeat([]float64{x}, n) }

// events reads what happened in each row, and when.
func (b *builder) events(d *Data) error {
	fates, err := b.statuses()
	if err != nil {
		return err
	}
	if err := b.times(d, fates); err != nil {
		return err
	}
	if err := b.causes(d, fates); err != nil {
		return err
	}
	if err := b.refuseLookalikes(b.role[RoleStatus] != nil || slices.Contains(d.Cause, 0)); err != nil {
		return err
	}
	if b.options.Censored != nil && b.role[RoleStatus] == nil && b.role[RoleCause] == nil {
		return errors.New(`censored lists the codes for survivors in the status or cause column, and there is neither; name one, as in status = "state"`)
	}
	return nil
}

// wholeNumbers reads a role that counts units. A blank cell gives ifBlank.
func (b *builder) wholeNumbers(role Role, ifBlank float64) ([]float64, error) {
	values, err := b.optional(role, nil)
	for i, n := range values {
		if math.IsNaN(n) {
			n, values[i] = ifBlank, ifBlank
		}
		if !(n >= 0 && n <= maxCount) || n != math.Trunc(n) {
			return nil, b.bad(b.role[role], i, "%s is not a number of units; it must be a whole number from 0 to %g", quote(b.role[role].cell(i)), maxCount)
		}
	}
	return values, err
}

func (b *builder) counts(d *Data) (err error) {
	if d.Count, err = b.wholeNumbers(RoleCount, math.NaN()); d.Count == nil {
		d.Count = filled(b.rows, 1)
	}
	return err
}

// removals gives withdrawn units rows of their own, and leaves out rows without units.
func (b *builder) removals(d *Data) error {
	removed, err := b.wholeNumbers(RoleRemoved, 0)
	if err != nil || removed == nil && !slices.Contains(d.Count, 0) {
		return err
	}
	var pieces []piece
	empty := 0
	for i, n := range d.Count {
		if n > 0 {
			pieces = append(pieces, d.piece(i, n))
		}
		if at(removed, i) > 0 {
			pieces = append(pieces, survivors(i, d.end(i), removed[i]))
		} else if n == 0 {
			empty++
		}
	}
	if len(pieces) == 0 {
		return errors.New("every count is 0, so there are no units")
	}
	if empty > 0 {
		b.notes = append(b.notes, fmt.Sprintf("Rows with count 0 hold no units and are not kept (%d).", empty))
	}
	*d = *d.assemble(pieces)
	return nil
}

// unlisted adds the units that the option units has beyond the rows, as survivors of the last time.
func (b *builder) unlisted(d *Data) error {
	listed := d.Units()
	more := float64(b.options.Units) - listed
	switch {
	case b.options.Units == 0 || more == 0:
		return nil
	case more < 0:
		return fmt.Errorf("units = %d, but the rows already hold %s; units is the number of all units on test", b.options.Units, format(listed))
	case d.Entry != nil:
		return errors.New("units cannot say when the unlisted survivors entered; give them rows of their own, with a count")
	}
	last := 0.0
	for i := range d.Time {
		last = max(last, d.end(i))
	}
	d.Time, d.Cause, d.Count = append(d.Time, last), append(d.Cause, 0), append(d.Count, more)
	if d.Upper != nil {
		d.Upper = append(d.Upper, math.NaN())
	}
	for j := range d.Covariates {
		c := &d.Covariates[j]
		value := c.Values[0]
		if slices.ContainsFunc(c.Values, func(x float64) bool { return x != value }) {
			value = math.NaN()
			b.notes = append(b.notes, fmt.Sprintf("The %s unlisted survivors have no value of %s; to use it, give them rows of their own.", format(more), quote(c.Name)))
		}
		c.Values = append(c.Values, value)
	}
	return nil
}

package studylua

import (
	"encoding/hex"
	"errors"
	"fmt"

	lua "github.com/yuin/gopher-lua"

	"hasten/bindings/bind"
	"hasten/stdlib/lifedata"
	"hasten/stdlib/likelihood"
	"hasten/stdlib/study"
)

// A closure is a Lua function, frozen together with any constant arguments.
type closure struct{ bind.Snapshot }

func freeze(h bind.Host, values ...lua.LValue) (closure, error) {
	snapshot, err := h.Freeze(values...)
	return closure{snapshot}, err
}

func (c closure) fingerprint() string {
	sum := c.Fingerprint()
	return hex.EncodeToString(sum[:])
}

func (c closure) open(w *study.Worker) (bind.Worker, error) {
	machine, err := c.Open(w.Context)
	if err == nil {
		w.OnClose(machine.Close)
	}
	return machine, err
}

// callback calls the closure once for each replication, on that replication's stream, with
// the argument that first returns (unless first is nil) and then the frozen ones. What the
// function wrote outside itself is undone once read has taken its result.
func callback[T any](c closure, first func(*study.Replication) any, read func(bind.Worker, *study.Replication, lua.LValue) (T, error)) *study.Callback[T] {
	return &study.Callback[T]{Fingerprint: c.fingerprint(), Start: func(w *study.Worker) (func(*study.Replication) (T, error), error) {
		machine, err := c.open(w)
		if err != nil {
			return nil, err
		}
		var args []any
		return func(r *study.Replication) (result T, err error) {
			defer machine.Reset()
			machine.SetStream(r.Stream())
			if args = args[:0]; first != nil {
				args = append(args, first(r))
			}
			for _, value := range machine.Values()[1:] {
				args = append(args, value)
			}
			returned, err := bind.Invoke(machine, machine.Values()[0], args...)
			r.Print(machine.Output())
			for _, warning := range machine.Warnings() {
				r.Warn(warning)
			}
			if err != nil {
				return result, err
			}
			return read(machine, r, returned)
		}, nil
	}}
}

func sample(r *study.Replication) any { return r.Data }

var dataType = bind.Object[*lifedata.Data]()

func readData(_ bind.Worker, _ *study.Replication, v lua.LValue) (*lifedata.Data, error) {
	return bind.Read[*lifedata.Data](dataType, v, "the result of generate")
}

func readVerdict(_ bind.Worker, _ *study.Replication, v lua.LValue) (bool, error) {
	if v == lua.LNil {
		return false, nil
	}
	return bind.Read[bool](bind.Bool, v, "the result of redraw")
}

// A luaMethod is a function of the data and the cell that returns estimates by name.
type luaMethod struct{ closure }

func (m luaMethod) Prepare(*study.Cell) (*study.Procedure, error) {
	run := callback(m.closure, sample, func(_ bind.Worker, r *study.Replication, v lua.LValue) (any, error) { return nil, report(r, v) })
	return &study.Procedure{Fingerprint: run.Fingerprint, Start: func(w *study.Worker) (study.Estimator, error) {
		call, err := run.Start(w)
		return func(r *study.Replication, _ []study.Estimate) error {
			_, err := call(r)
			return err
		}, err
	}}, nil
}

// mostEstimates bounds the names that one call of a method returns.
const mostEstimates = 1000

func report(r *study.Replication, v lua.LValue) error {
	if object, ok := v.(*lua.LUserData); ok {
		if fit, ok := object.Value.(*likelihood.Fit); ok {
			return reportFit(r, fit)
		}
	}
	table, ok := v.(*lua.LTable)
	if !ok {
		return fmt.Errorf("a method must return a fit or a table such as {rate = {estimate = 1.2, lower = 0.9, upper = 1.6}}, got %s", bind.Describe(v))
	}
	count := 0
	for key, value := range fields(table) {
		name, ok := key.(lua.LString)
		if !ok || name == "" {
			return errors.New("a method must name its estimates, as in {rate = {estimate = 1.2}}")
		}
		e, err := readEstimate(value)
		if err != nil {
			return fmt.Errorf("in the method's result, %s %w", name, err)
		}
		r.Report(string(name), e)
		count++
	}
	if count == 0 || count > mostEstimates {
		return fmt.Errorf("a method must return from 1 to %d estimates, got %d", mostEstimates, count)
	}
	return nil
}

// reportFit gives what study.mle{} would give for a fit.
func reportFit(r *study.Replication, fit *likelihood.Fit) error {
	intervals, err := fit.Intervals(r.Context, likelihood.Log, defaultLevel)
	for i, interval := range intervals {
		r.Report(fit.Model.Parameters[i].Name, study.Estimate{Value: fit.Estimate[i], Lower: interval.Lower, Upper: interval.Upper})
	}
	return err
}

// readEstimate takes a number, {estimate, lower, upper} by name or in order, or what derive returns.
func readEstimate(v lua.LValue) (study.Estimate, error) {
	e := study.NoEstimate
	if x, ok := v.(lua.LNumber); ok {
		e.Value = float64(x)
		return e, nil
	}
	table, ok := v.(*lua.LTable)
	if !ok {
		return e, fmt.Errorf("must be a number or a table {estimate, lower, upper}, got %s", bind.Describe(v))
	}
	var given [3]bool
	for i, target := range []*float64{&e.Value, &e.Lower, &e.Upper} {
		name := [...]string{"estimate", "lower", "upper"}[i]
		value := table.RawGetString(name)
		if value == lua.LNil {
			value = table.RawGetInt(i + 1)
		}
		x, isNumber := value.(lua.LNumber)
		if given[i] = isNumber; isNumber {
			*target = float64(x)
		} else if i == 0 || value != lua.LNil {
			return e, fmt.Errorf("must have a number as its %s, got %s", name, bind.Describe(value))
		}
	}
	switch {
	case given[1] != given[2]:
		return e, errors.New("has only one of lower and upper; for a one-sided interval, make the other math.huge or -math.huge")
	case e.Lower > e.Upper:
		return e, errors.New("has its lower limit above its upper one")
	}
	return e, nil
}

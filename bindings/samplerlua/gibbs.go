package samplerlua

import (
	"errors"
	"fmt"
	"io"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"hasten/bindings/bind"
	"hasten/stdlib/random"
	"hasten/stdlib/sampler"
)

var metropolisStep = bind.Table(
	bind.Arg{Name: "update", Type: bind.Strings, Help: "The parameters that the step moves, one after another."},
	bind.Arg{Name: "logdensity", Type: bind.Callback, Help: "A `function(p)` that gives their conditional log density up to a constant; the joint one will do."},
)

var gibbs = &bind.Function{
	Name: "gibbs", Returns: "sampler.Posterior",
	Help: "Runs a Gibbs sampler made of your own steps. Each chain has its own random stream and its own copy of all that the steps reach, " +
		"so steps may keep latent variables in tables outside themselves.",
	Options: slices.Concat([]bind.Arg{
		{Name: "start", Type: bind.OneOf(bind.NamedNumbers, bind.ListOf(bind.NamedNumbers)), Help: "The first value of each parameter, or a list of such tables, one for each chain."},
		{
			Name: "steps", Type: bind.ListOf(bind.OneOf(bind.Callback, metropolisStep)),
			Help: "What an iteration does, in order. A `function(p)` returns a table of new values by name, drawn from their conditional distribution. " +
				"`{update = names, logdensity = function(p)}` is a random-walk Metropolis step that tunes itself during the burn-in.",
		},
		bounds,
	}, runOptions),
	Example: `print(sampler.gibbs{start = {x = 0, y = 0}, iterations = 1500, steps = {
  function(p) return {x = random.normal{mean = p.y / 2}} end,
  {update = "y", logdensity = function(p) return -(p.y - p.x / 2) ^ 2 / 2 end},
}})`,
	Run: runGibbs,
}

func runGibbs(c *bind.Call) (any, error) {
	names, starts, err := readStarts(bind.Get[any](c, "start"))
	if err != nil {
		return nil, err
	}
	g, o := &sampler.Gibbs{Starts: starts}, options(c)
	if len(starts) > 1 && !c.Has("chains") {
		o.Chains = len(starts)
	}
	if g.Parameters, err = parameters(c, names); err != nil {
		return nil, err
	}
	functions, updates, err := readSteps(bind.List[any](c, "steps"), names)
	if err != nil {
		return nil, err
	}
	snapshot, err := c.Host().Freeze(functions...)
	if err != nil {
		return nil, err
	}
	ctx, printed, warnings := c.Context(), make([]string, o.Chains), make([][]string, o.Chains)
	g.Open = func(chain int, rng *random.Stream) (steps []sampler.Step, done func(), err error) {
		w, err := snapshot.Open(ctx)
		if err != nil {
			return nil, nil, err
		}
		w.SetStream(rng)
		w.KeepWrites()
		for i, fn := range w.Values() {
			steps = append(steps, luaStep{w, fn, names}.step(updates[i]))
		}
		return steps, func() {
			printed[chain], warnings[chain] = w.Output(), w.Warnings()
			w.Close()
		}, nil
	}
	p, err := g.Sample(ctx, o)
	for _, text := range printed {
		if _, err := io.WriteString(c.Host().Stdout(), text); err != nil {
			return nil, err
		}
	}
	warn(c, slices.Compact(slices.Sorted(slices.Values(slices.Concat(warnings...)))))
	return warned(c, p, err)
}

// readStarts takes the names and their order from the first table.
func readStarts(value any) (names []string, starts [][]float64, err error) {
	tables, isList := value.([]any)
	if !isList {
		tables = []any{value}
	}
	for k, table := range tables {
		keys, values := bind.Entries[float64](table)
		if k == 0 {
			names = keys
		}
		if !slices.Equal(slices.Sorted(slices.Values(keys)), slices.Sorted(slices.Values(names))) {
			return nil, nil, fmt.Errorf("item %d of 'start' has other names than the first; give every chain the same parameters", k+1)
		}
		start := make([]float64, len(names))
		for i, name := range names {
			start[i] = values[slices.Index(keys, name)]
		}
		starts = append(starts, start)
	}
	return names, starts, nil
}

// readSteps gives each step's function, and the parameters that it updates if it is a Metropolis step.
func readSteps(steps []any, names []string) (functions []lua.LValue, updates [][]int, err error) {
	if len(steps) == 0 {
		return nil, nil, errors.New("'steps' is empty; give at least one")
	}
	updates = make([][]int, len(steps))
	for s, step := range steps {
		switch step := step.(type) {
		case *lua.LFunction:
			functions = append(functions, step)
		case *bind.Values:
			functions = append(functions, step.Callback("logdensity"))
			for _, name := range step.Strings("update") {
				i, err := find(names, fmt.Sprintf("step %d updates", s+1), name)
				if err != nil {
					return nil, nil, err
				}
				updates[s] = append(updates[s], i)
			}
			if updates[s] == nil {
				return nil, nil, fmt.Errorf("step %d updates nothing; name a parameter in 'update'", s+1)
			}
		}
	}
	return functions, updates, nil
}

// luaStep runs in the interpreter, even if it is a log density: a trace would not see the latent variables that other steps change.
type luaStep struct {
	bind.Worker
	fn    lua.LValue
	names []string
}

func (s luaStep) step(update []int) sampler.Step {
	if update == nil {
		return sampler.Step{Draw: s.draw}
	}
	return sampler.Step{Update: update, LogDensity: s.logDensity}
}

func (s luaStep) call(state []float64) (result lua.LValue, p *lua.LTable, err error) {
	p = s.State().CreateTable(0, len(state))
	for i, x := range state {
		p.RawSetString(s.names[i], lua.LNumber(x))
	}
	result, err = bind.Invoke(s.Worker, s.fn, p)
	return result, p, err
}

func (s luaStep) logDensity(state []float64) (float64, error) {
	result, _, err := s.call(state)
	x, isNumber := result.(lua.LNumber)
	if err == nil && !isNumber {
		err = fmt.Errorf("'logdensity' must return a number, got %s", bind.Describe(result))
	}
	return float64(x), err
}

func (s luaStep) draw(state []float64, set []bool) error {
	result, p, err := s.call(state)
	if err != nil {
		return err
	}
	drawn, isTable := result.(*lua.LTable)
	if result == lua.LNil { // it has changed p itself, or only latent variables
		drawn = p
	} else if !isTable {
		return fmt.Errorf("a step must return a table of new values by name, such as {%s = 1.5}, got %s", s.names[0], bind.Describe(result))
	}
	for key, value := drawn.Next(lua.LNil); key != lua.LNil; key, value = drawn.Next(key) {
		i, err := find(s.names, "the step sets", key.String())
		if err != nil {
			return err
		}
		x, isNumber := value.(lua.LNumber)
		if !isNumber {
			return fmt.Errorf("the new value of %s must be a number, got %s", key, bind.Describe(value))
		}
		set[i], state[i] = set[i] || drawn != p || float64(x) != state[i], float64(x)
	}
	return nil
}

package bindings_test

import (
	"math/rand/v2"
	"slices"

	lua "github.com/yuin/gopher-lua"

	"hasten/bindings/bind"
)

// A generator makes arguments from junk and real objects. Most pass the
// unpacker, so that they reach the code behind it.
type generator struct {
	rng           *rand.Rand
	junk, objects []lua.LValue
}

func pick[T any](rng *rand.Rand, from []T) T { return from[rng.IntN(len(from))] }

func (g *generator) anything() lua.LValue {
	if len(g.objects) > 0 && g.rng.IntN(4) == 0 {
		return pick(g.rng, g.objects)
	}
	return pick(g.rng, g.junk)
}

// value mostly returns something that the type accepts.
func (g *generator) value(t *bind.Type) lua.LValue {
	if g.rng.IntN(12) == 0 {
		return g.anything()
	}
	if choices := t.Choices(); choices != nil && g.rng.IntN(4) > 0 {
		return lua.LString(pick(g.rng, choices))
	}
	if fields := t.Fields(); fields != nil && g.rng.IntN(4) > 0 {
		return g.options(fields)
	}
	candidates := slices.Concat(g.junk, g.objects)
	for _, i := range g.rng.Perm(len(candidates)) {
		if _, err := bind.Read[any](t, candidates[i], ""); err == nil {
			return candidates[i]
		}
	}
	return g.anything()
}

func (g *generator) wanted(arg bind.Arg) bool {
	return arg.Default == nil && !arg.Optional || g.rng.IntN(3) == 0
}

func (g *generator) options(args []bind.Arg) *lua.LTable {
	table := emptyTable()
	for _, arg := range args {
		if g.wanted(arg) {
			table.RawSetString(arg.Name, g.value(arg.Type))
		}
	}
	return table
}

func (g *generator) invent(f *bind.Function) []lua.LValue {
	args := make([]lua.LValue, len(f.Args))
	for i, arg := range f.Args {
		args[i] = lua.LNil
		if g.wanted(arg) {
			args[i] = g.value(arg.Type)
		}
	}
	if f.Rest != nil {
		for range g.rng.IntN(3) {
			args = append(args, g.value(f.Rest.Type))
		}
		return args
	}
	return append(args, g.options(f.Options))
}

// spoil changes one thing in a good call: an option, an argument, or something inside one.
func (g *generator) spoil(f *bind.Function, good []lua.LValue) []lua.LValue {
	args := slices.Clone(good)
	for len(args) <= len(f.Args) {
		args = append(args, lua.LNil)
	}
	switch i := g.rng.IntN(len(args)); {
	case g.rng.IntN(2) == 0:
		args[i] = g.spoilInside(args[i])
	case i < len(f.Args):
		args[i] = g.value(f.Args[i].Type)
	case len(f.Options) > 0:
		option, table := pick(g.rng, f.Options), copyTable(args[i])
		table.RawSetString(option.Name, g.value(option.Type))
		args[i] = table
	}
	return args
}

func (g *generator) spoilInside(v lua.LValue) lua.LValue {
	table := copyTable(v)
	var keys []lua.LValue
	for key, _ := table.Next(lua.LNil); key != lua.LNil; key, _ = table.Next(key) {
		keys = append(keys, key)
	}
	if keys != nil && g.rng.IntN(8) > 0 {
		key := pick(g.rng, keys)
		table.RawSet(key, g.spoilInside(table.RawGet(key)))
		return table
	}
	if g.rng.IntN(8) == 0 {
		return lua.LNil
	}
	// Something of the same Lua type gets further.
	for range 10 {
		if other := g.anything(); other.Type() == v.Type() {
			return other
		}
	}
	return g.anything()
}

func emptyTable() *lua.LTable { return &lua.LTable{Metatable: lua.LNil} }

// copyTable returns an empty table for anything but a table.
func copyTable(v lua.LValue) *lua.LTable {
	copied := emptyTable()
	if table, ok := v.(*lua.LTable); ok {
		for key, value := table.Next(lua.LNil); key != lua.LNil; key, value = table.Next(key) {
			copied.RawSet(key, value)
		}
	}
	return copied
}

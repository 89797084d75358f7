package studylua

import (
	"reflect"

	lua "github.com/yuin/gopher-lua"

	"hasten/bindings/bind"
	"hasten/stdlib/study"
)

var pendingClass = &bind.Class{
	Name: "study.Pending", From: "study.run under --shard", Type: reflect.TypeFor[*study.Pending](),
	Help: "Stands for the results of a study while other shards have yet to finish it. It prints as a notice, and writes and plots nothing. " +
		"A script that asks it for a number waits for the other shards, or stops.",
	Private:     "its results wait for other shards",
	Metamethods: map[string]lua.LGFunction{"__index": indexPending, "__tostring": pendingNotice},
}

func pendingNotice(state *lua.LState) int {
	state.Push(lua.LString("(results that wait for other shards)"))
	return 1
}

// indexPending lets what only shows results pass. For anything else the object turns into the results.
func indexPending(state *lua.LState) int {
	object, key := state.CheckUserData(1), state.Get(2)
	switch key {
	case lua.LString("table"), lua.LString("pivot"), lua.LString("failures"), lua.LString("replications"), lua.LString("plot"):
		// A handle of its own, which must never turn into the results: the script takes it for a table or a figure.
		view := &lua.LUserData{Value: object.Value, Metatable: viewMetatable(state)}
		state.Push(state.NewFunction(func(state *lua.LState) int {
			state.Push(view)
			return 1
		}))
		return 1
	case lua.LString("write"), lua.LString("format"):
		return indexView(state)
	}
	results, err := object.Value.(*study.Pending).Await(bind.HostOf(state).Context())
	if err != nil {
		state.RaiseError("%s", err.Error())
	}
	object.Value, object.Metatable = results, bind.ToLua(results).(*lua.LUserData).Metatable
	state.Push(state.GetTable(object, key))
	return 1
}

func viewMetatable(state *lua.LState) *lua.LTable {
	return state.SetFuncs(state.CreateTable(0, 2), map[string]lua.LGFunction{"__index": indexView, "__tostring": pendingNotice})
}

// indexView raises for all but write and format. The shard then waits for the results, and runs the script again.
func indexView(state *lua.LState) int {
	if key := state.Get(2); key != lua.LString("write") && key != lua.LString("format") {
		state.RaiseError("%s", study.ErrStopped.Error())
	}
	state.Push(state.NewFunction(pendingNotice))
	return 1
}

package library

import (
	"sync"

	lua "github.com/yuin/gopher-lua"

	"hasten/host/internal/mend"
)

// coroutineSource has the two parts that must be Lua, since no yield can pass
// through Go. A coroutine starts by mending its thread. yield takes whatever
// resume passes and returns it, because gopher-lua does not pad or cut those values.
const coroutineSource = `
local suspend, adopt = ...
local function pass(...) return ... end
return function(...) return pass(suspend(...)) end,
	function(body) return function(...) adopt() return body(...) end end`

const starterKey = "hasten.coroutine"

var coroutineChunk struct {
	sync.Once
	proto *lua.FunctionProto
}

func finishCoroutine(l *lua.LState, t *lua.LTable) {
	coroutineChunk.Do(func() {
		fn, err := mend.Load(l, mend.Builtin, coroutineSource, nil)
		if err != nil {
			panic(err)
		}
		coroutineChunk.proto = fn.Proto
	})
	runtime := mend.Of(l)
	adopt := func(l *lua.LState) int { runtime.Adopt(l); return 0 }
	l.Call(results(l, l.NewFunctionFromProto(coroutineChunk.proto), newFunction(suspend), newFunction(adopt))-1, 2)
	t.RawSetString("yield", l.Get(-2))
	l.G.Registry.RawSetString(starterKey, l.Get(-1))
	l.Pop(2)
}

func suspend(l *lua.LState) int {
	if l.Parent == nil {
		return fail(l, "attempt to yield from outside a coroutine")
	}
	if !mend.CanYield(l) {
		return fail(l, "attempt to yield across pcall, a metamethod, an iterator or a library function")
	}
	return -1
}

// coroutines holds gopher-lua's functions, which the mended ones call.
type coroutines struct{ stockCreate, stockResume lua.LGFunction }

func coroutineFunctions(stock *lua.LState) functions {
	c := coroutines{stockFunction(stock, "coroutine", "create"), stockFunction(stock, "coroutine", "resume")}
	return functions{
		"create": func(l *lua.LState) int { return results(l, c.create(l)) },
		"status": func(l *lua.LState) int { return results(l, lua.LString(status(l, coroutine(l, 1)))) },
		"resume": c.resume, "wrap": c.wrap,
	}.borrow(stock, "coroutine", "running")
}

func coroutine(l *lua.LState, n int) *lua.LState {
	thread, ok := l.Get(n).(*lua.LState)
	if !ok {
		badType(l, n, "coroutine")
	}
	return thread
}

func status(l, thread *lua.LState) string {
	switch {
	case thread.Dead:
		return "dead"
	case thread == l:
		return "running"
	case thread.Parent != nil:
		return "normal"
	}
	return "suspended"
}

func (c coroutines) create(l *lua.LState) *lua.LState {
	if function(l, 1).IsG {
		badArgument(l, 1, "Lua function expected")
	}
	l.Replace(1, call(l, l.G.Registry.RawGetString(starterKey), l.Get(1)))
	c.stockCreate(l)
	return l.Get(-1).(*lua.LState)
}

func (c coroutines) resume(l *lua.LState) int {
	const deepest = 200
	if state := status(l, coroutine(l, 1)); state != "suspended" {
		return results(l, lua.LFalse, lua.LString("cannot resume "+state+" coroutine"))
	}
	depth := 0
	for outer := l; outer != nil; outer = outer.Parent {
		depth++
	}
	if depth > deepest {
		return results(l, lua.LFalse, lua.LString("stack overflow (coroutines are nested too deeply)"))
	}
	n := c.stockResume(l)
	mend.Of(l).Poll(l)
	return n
}

func (c coroutines) wrap(l *lua.LState) int {
	thread := c.create(l)
	return results(l, stateful(l, "a coroutine", func(l *lua.LState) int {
		l.Insert(thread, 1)
		n := c.resume(l)
		if l.Get(-n) == lua.LFalse {
			if message, ok := l.Get(-1).(lua.LString); ok && l.Parent == nil {
				return fail(l, "%s", string(message))
			}
			mend.Raise(l, l.Get(-1))
		}
		return n - 1
	}))
}

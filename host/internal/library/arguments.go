package library

import (
	"cmp"
	"math"

	lua "github.com/yuin/gopher-lua"

	"hasten/bindings/bind"
	"hasten/host/internal/mend"
)

func badArgument(l *lua.LState, n int, why string) int {
	fn, _ := mend.Level(l, 0)
	return fail(l, "bad argument #%d to '%s' (%s)", n, cmp.Or(common.names[fn], mend.CalledAs(l), "?"), why)
}

func badType(l *lua.LState, n int, wanted string) {
	got := "no value"
	if n <= l.GetTop() {
		got = l.Get(n).Type().String()
	}
	if object, ok := bind.DescribeOperand(l.Get(n)); ok && wanted == "number" {
		got = object
	}
	badArgument(l, n, wanted+" expected, got "+got)
}

func anyArgument(l *lua.LState, n int) lua.LValue {
	if n > l.GetTop() {
		badArgument(l, n, "value expected")
	}
	return l.Get(n)
}

func number(l *lua.LState, n int) float64 {
	x, ok := mend.ToNumber(l.Get(n))
	if !ok {
		badType(l, n, "number")
	}
	return x
}

// integer drops a fraction, as Lua 5.1 does.
func integer(l *lua.LState, n int) int {
	const largest = 1 << 53
	x := number(l, n)
	if math.IsNaN(x) {
		badArgument(l, n, "number expected, got nan")
	}
	return int(max(-largest, min(x, largest)))
}

func text(l *lua.LState, n int) string {
	s, ok := mend.ToText(l.Get(n))
	if !ok {
		badType(l, n, "string")
	}
	return s
}

func table(l *lua.LState, n int) *lua.LTable {
	t, ok := l.Get(n).(*lua.LTable)
	if !ok {
		badType(l, n, "table")
	}
	return t
}

// changing reads a table that is about to be written to.
func changing(l *lua.LState, n int) *lua.LTable {
	t := table(l, n)
	mend.Of(l).Changing(t)
	return t
}

func function(l *lua.LState, n int) *lua.LFunction {
	fn, ok := l.Get(n).(*lua.LFunction)
	if !ok {
		badType(l, n, "function")
	}
	return fn
}

func optional[T any](l *lua.LState, n int, read func(*lua.LState, int) T, otherwise T) T {
	if l.Get(n) == lua.LNil {
		return otherwise
	}
	return read(l, n)
}

// call calls a function and returns its first result.
func call(l *lua.LState, fn lua.LValue, args ...lua.LValue) lua.LValue {
	l.Push(fn)
	l.Call(results(l, args...), 1)
	result := l.Get(-1)
	l.Pop(1)
	return result
}

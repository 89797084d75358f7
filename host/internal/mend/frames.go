package mend

import (
	"slices"
	"strconv"

	lua "github.com/yuin/gopher-lua"
)

// Builtin is the name of source that is part of the library. Errors point past it.
const Builtin = "[built in]"

func (f *frame) position() string {
	if f.Fn.IsG || f.Fn.Proto.SourceName == Builtin {
		return ""
	}
	return f.Fn.Proto.SourceName + ":" + strconv.Itoa(f.Fn.Proto.DbgSourcePositions[max(f.Pc-1, 0)])
}

// Callers returns the innermost script lines that a thread is running, without repeats.
func Callers(state *lua.LState) []string {
	const most, deepest = 8, 100
	var lines []string
	f := stateFields(state).currentFrame
	for depth := 0; f != nil && depth < deepest && len(lines) < most; depth++ {
		if line := f.position(); line != "" && !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
		f = f.Parent
	}
	return lines
}

// Level returns the function that is a number of calls up from the running one
// (level 0), and its script line if it has one. It returns nil past the last,
// and for a function that a tail call has replaced.
func Level(state *lua.LState, level int) (fn *lua.LFunction, position string) {
	f := stateFields(state).currentFrame
	for ; f != nil && level > 0; f = f.Parent {
		level -= 1 + f.TailCall
	}
	if f == nil || level < 0 {
		return nil, ""
	}
	return f.Fn, f.position()
}

// CanYield reports whether the running Go function was reached by plain Lua calls alone.
func CanYield(state *lua.LState) bool {
	for f := stateFields(state).currentFrame.Parent; f != nil; f = f.Parent {
		if f.Fn.IsG || f.instruction().Op() != lua.OP_CALL {
			return false
		}
	}
	return state.Parent != nil
}

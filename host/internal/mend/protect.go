package mend

import (
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

const stackOverflow = "stack overflow (is there a recursion without an end?)"

// An Error is a value raised by a script.
type Error struct {
	Value lua.LValue
	// Callers are the script lines that were running, such as "a.lua:3", innermost first.
	Callers []string
}

func (e *Error) Error() string {
	if text, ok := ToText(e.Value); ok {
		return text
	}
	return "the error is a " + e.Value.Type().String() + " value"
}

// Trace lists the callers that the message does not name, each on a new line.
func (e *Error) Trace() string {
	trace := ""
	for _, line := range e.Callers {
		if !strings.Contains(e.Error(), line+":") {
			trace += "\n  from " + line
		}
	}
	return trace
}

// Protect calls the function below the top nargs values of the stack, and leaves
// its results in their place. After an error it leaves nothing. A handler, unless
// nil, replaces the error's value before the stack is unwound.
//
// LState.PCall is unfit: it detaches every closure of the calling functions from their locals.
func Protect(state *lua.LState, nargs int, handler lua.LValue) (failure *Error) {
	t := threadOf(state)
	caller, depth, guarded := t.fields.currentFrame, t.stack.Sp(), t.fields.hasErrorFunc
	top, base := state.GetTop()-nargs-1, t.fields.reg.top-nargs-1
	t.fields.hasErrorFunc = true
	defer func() {
		if raised := recover(); raised != nil {
			failure = t.failure(raised)
			if handler != nil && t.runtime.ctx.Err() == nil {
				failure.Value = t.handle(handler, failure.Value)
			}
			t.closeUpvalues(base)
			if t.stack.Sp() > depth { // SetSp drops frames when there are none to drop
				t.stack.SetSp(depth)
			}
			t.fields.currentFrame = caller
			state.SetTop(top)
			t.runtime.alert.Store(true)
		}
		t.fields.hasErrorFunc = guarded
	}()
	if callee := state.Get(top + 1); callee.Type() != lua.LTFunction && state.GetMetaField(callee, "__call") == lua.LNil {
		Raise(state, lua.LString("attempt to call a "+callee.Type().String()+" value"))
	}
	state.Call(nargs, lua.MultRet)
	return nil
}

// Raise raises a value as it is.
func Raise(state *lua.LState, value lua.LValue) {
	if t := threadOf(state); !t.fields.hasErrorFunc {
		t.closeUpvalues(0) // a coroutine is about to die
	}
	panic(&lua.ApiError{Type: lua.ApiErrorRun, Object: value})
}

// failure turns a Lua error, or a panic in Go code, into an Error.
func (t *thread) failure(raised any) *Error {
	failure := &Error{Callers: Callers(t.state)}
	if api, ok := raised.(*lua.ApiError); ok {
		failure.Value = api.Object
		return failure
	}
	message := fmt.Sprint(raised)
	if strings.Contains(message, "callstack overflow") {
		message = stackOverflow
	} else {
		message = "internal error, which is a fault in Hasten: " + message
	}
	if len(failure.Callers) > 0 {
		message = failure.Callers[0] + ": " + message
	}
	failure.Value = lua.LString(message)
	return failure
}

func (t *thread) handle(handler, value lua.LValue) lua.LValue {
	if t.fields.reg.top > MaxValues-1000 {
		return value
	}
	defer func(limit int) { t.maxCalls = limit }(t.maxCalls)
	t.maxCalls = maxCalls + handlerCalls
	top := t.state.GetTop()
	t.state.Push(handler)
	t.state.Push(value)
	if failure := Protect(t.state, 1, nil); failure != nil {
		return failure.Value
	}
	return t.state.Get(top + 1)
}

// closeUpvalues gives closures their own copies of the registers from base on.
func (t *thread) closeUpvalues(base int) {
	link := &t.fields.uvcache
	for *link != nil && (*link).index < base {
		link = &(*link).next
	}
	for open := *link; open != nil; open = open.next {
		open.value, open.closed = open.reg.array[open.index], true
	}
	*link = nil
}

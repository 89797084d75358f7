// Package mend makes gopher-lua give the answers of Lua 5.1. It loads all source,
// makes all protected calls, and sees each instruction before it runs.
// It is not offered as a Go API.
package mend

import (
	"context"
	"sync/atomic"

	lua "github.com/yuin/gopher-lua"
)

const (
	maxCalls     = 20000 // as in Lua 5.1
	handlerCalls = 200   // more, for the handler of an xpcall

	// MaxValues bounds the values on one thread's stack.
	MaxValues = 1 << 21
)

// A Runtime is a main Lua thread, without libraries, and its coroutines.
type Runtime struct {
	Main *lua.LState
	// BeforeWrite, if set, is told of a *lua.LTable, *lua.Upvalue or
	// *lua.LFunction that is about to change.
	BeforeWrite func(target any)
	// Interceptor, if set, sees comparisons and table keys.
	Interceptor Interceptor
	// Suggest, if set, returns advice to append to an error about an undefined global.
	Suggest func(name string) string

	ctx   context.Context
	alert atomic.Bool // ctx may have ended
}

// New makes a Runtime.
func New() *Runtime {
	r := &Runtime{ctx: context.Background()}
	r.Main = lua.NewState(lua.Options{
		SkipOpenLibs: true, MinimizeStackMemory: true, CallStackSize: maxCalls + 2*handlerCalls,
		RegistrySize: 128, RegistryGrowStep: 1 << 14, RegistryMaxSize: MaxValues,
	})
	r.Main.G.MainThread, r.Main.G.CurrentThread = r.Main, r.Main
	r.Adopt(r.Main)
	return r
}

// Of returns the Runtime that a thread belongs to.
func Of(state *lua.LState) *Runtime { return threadOf(state).runtime }

// Adopt mends a thread. A coroutine needs it after it has started.
func (r *Runtime) Adopt(state *lua.LState) {
	t := &thread{
		Context: context.Background(), runtime: r, state: state,
		fields: stateFields(state), stack: stackOf(state), maxCalls: maxCalls,
	}
	state.SetContext(t)
	state.Panic = t.raise
}

// Watch makes every instruction fail once ctx has ended, so that no pcall can
// go on. The function returned goes back to the context watched before.
func (r *Runtime) Watch(ctx context.Context) (release func()) {
	previous := r.ctx
	r.ctx = ctx
	r.alert.Store(true)
	stop := context.AfterFunc(ctx, func() { r.alert.Store(true) })
	return func() {
		stop()
		r.ctx = previous
		r.alert.Store(true)
	}
}

// Context returns the context being watched.
func (r *Runtime) Context() context.Context { return r.ctx }

// Poll raises an error if the watched context has ended.
func (r *Runtime) Poll(state *lua.LState) {
	r.alert.Store(false)
	if r.ctx.Err() != nil {
		r.alert.Store(true)
		state.RaiseError("interrupted")
	}
}

// Changing announces a write that Go code is about to make for a script.
func (r *Runtime) Changing(target any) {
	if r.BeforeWrite != nil {
		r.BeforeWrite(target)
	}
}

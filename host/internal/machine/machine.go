// Package machine is a Lua machine with Hasten's modules, and its workers.
// It is not offered as a Go API.
package machine

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	lua "github.com/yuin/gopher-lua"

	"hasten/bindings"
	"hasten/bindings/bind"
	"hasten/stdlib/random"
)

type Config struct {
	Seed           uint64
	Workers        int
	Version        string
	Stdout, Stderr io.Writer
}

type Machine struct {
	config Config
	state  *lua.LState
	ctx    context.Context
	stream *random.Stream
	values map[any]any
	Exit   *int
}

func New(config Config) *Machine {
	m := &Machine{config: config, ctx: context.Background(), stream: random.New(config.Seed), values: map[any]any{}}
	m.state = lua.NewState(lua.Options{CallStackSize: 20000, RegistryMaxSize: 1 << 22, RegistryGrowStep: 1 << 14})
	m.state.SetGlobal("print", m.state.NewFunction(func(l *lua.LState) int {
		for i := 1; i <= l.GetTop(); i++ {
			if i > 1 {
				fmt.Fprint(config.Stdout, "\t")
			}
			fmt.Fprint(config.Stdout, l.ToStringMeta(l.Get(i)).String())
		}
		fmt.Fprintln(config.Stdout)
		return 0
	}))
	m.state.SetField(m.state.GetGlobal("os"), "exit", m.state.NewFunction(func(l *lua.LState) int {
		code := l.OptInt(1, 0)
		m.Exit = &code
		l.RaiseError("exit")
		return 0
	}))
	m.state.SetField(m.state.GetGlobal("math"), "huge", lua.LNumber(math.Inf(1)))
	bindings.Open(m)
	return m
}

func (m *Machine) State() *lua.LState       { return m.state }
func (m *Machine) Context() context.Context { return m.ctx }
func (m *Machine) Workers() int             { return m.config.Workers }
func (m *Machine) Stream() *random.Stream   { return m.stream }
func (m *Machine) Seed() uint64             { return m.config.Seed }
func (m *Machine) SetSeed(seed uint64)      { m.config.Seed = seed; m.stream.Reset(seed) }
func (m *Machine) Version() string          { return m.config.Version }
func (m *Machine) Stdout() io.Writer        { return m.config.Stdout }
func (m *Machine) Stderr() io.Writer        { return m.config.Stderr }
func (m *Machine) StdoutIsTerminal() bool   { return false }
func (m *Machine) StderrIsTerminal() bool   { return false }
func (m *Machine) Value(key any) any        { return m.values[key] }
func (m *Machine) SetValue(key, value any)  { m.values[key] = value }
func (m *Machine) Warn(message string) {
	fmt.Fprintf(m.config.Stderr, "%s warning: %s\n", m.state.Where(1), message)
}

func (m *Machine) Call(fn lua.LValue, args ...lua.LValue) ([]lua.LValue, error) {
	l := m.state.G.CurrentThread
	if l == nil {
		l = m.state
	}
	top := l.GetTop()
	if err := l.CallByParam(lua.P{Fn: fn, NRet: lua.MultRet, Protect: true}, args...); err != nil {
		return nil, errors.New(err.(*lua.ApiError).Object.String())
	}
	results := make([]lua.LValue, l.GetTop()-top)
	for i := range results {
		results[i] = l.Get(top + 1 + i)
	}
	l.SetTop(top)
	return results, nil
}

func (m *Machine) Freeze(...lua.LValue) (bind.Snapshot, error) { return nil, errors.ErrUnsupported }
func (m *Machine) Thaw(bind.Snapshot) ([]lua.LValue, error)    { return nil, errors.ErrUnsupported }

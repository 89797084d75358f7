// Package host runs Hasten scripts inside a Go program.
package host

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"

	lua "github.com/yuin/gopher-lua"

	"hasten/host/internal/machine"
	"hasten/host/internal/mend"
)

const release = "0.1.0"

// Version returns the version of Hasten.
func Version() string { return release }

// Options configure a Machine.
type Options struct {
	Seed           uint64
	Workers        int
	Stdout, Stderr io.Writer
}

// A Machine is a Lua interpreter with Hasten's modules.
type Machine struct{ inner *machine.Machine }

// ExitError reports that a script called os.exit.
type ExitError struct{ Code int }

func (e *ExitError) Error() string { return fmt.Sprintf("the script exited with status %d", e.Code) }

// New makes a Machine.
func New(o Options) *Machine {
	if o.Stdout == nil {
		o.Stdout = os.Stdout
	}
	if o.Stderr == nil {
		o.Stderr = os.Stderr
	}
	if o.Workers < 1 {
		o.Workers = runtime.GOMAXPROCS(0)
	}
	return &Machine{machine.New(machine.Config{Seed: o.Seed, Workers: o.Workers, Version: Version(), Stdout: o.Stdout, Stderr: o.Stderr})}
}

// State returns the interpreter.
func (m *Machine) State() *lua.LState { return m.inner.State() }

// Close releases the machine.
func (m *Machine) Close() { m.State().Close() }

// Run runs source, which errors call by name.
func (m *Machine) Run(_ context.Context, name, source string) error {
	fn, err := mend.Load(m.State(), name, source)
	if err == nil {
		_, err = m.inner.Call(fn)
	}
	if code := m.inner.Exit; code != nil {
		m.inner.Exit = nil
		if *code == 0 {
			return nil
		}
		return &ExitError{*code}
	}
	return err
}

// RunFile runs a script.
func (m *Machine) RunFile(ctx context.Context, path string, args ...string) error {
	source, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	l := m.State()
	arg := l.NewTable()
	for i, a := range append([]string{path}, args...) {
		arg.RawSetInt(i, lua.LString(a))
	}
	l.SetGlobal("arg", arg)
	pkg := l.GetGlobal("package")
	l.SetField(pkg, "path", lua.LString(filepath.Join(filepath.Dir(path), "?.lua")+";"+l.GetField(pkg, "path").String()))
	return m.Run(ctx, path, string(source))
}

// Package host runs Hasten scripts inside a Go program.
package host

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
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
func (m *Machine) Close() { m.inner.Close() }

// Run runs source, which errors call by name.
func (m *Machine) Run(ctx context.Context, name, source string) error {
	fn, err := mend.Load(m.State(), name, source, nil)
	if err == nil {
		_, err = m.inner.Run(ctx, fn)
	}
	return public(err)
}

// RunFile runs a script.
func (m *Machine) RunFile(ctx context.Context, path string, args ...string) error {
	return public(m.inner.RunFile(ctx, path, args, nil))
}

func public(err error) error {
	if exit, ok := errors.AsType[*machine.Exit](err); ok && exit.Status == 0 {
		return nil
	} else if ok {
		return &ExitError{exit.Status}
	}
	return err
}

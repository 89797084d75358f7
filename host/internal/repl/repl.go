// Package repl is the interactive prompt. It is not offered as a Go API.
package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"

	"hasten/bindings/bind"
	"hasten/host/internal/library"
	"hasten/host/internal/machine"
	"hasten/host/internal/mend"
)

const chunkName = "stdin"

type session struct {
	machine    *machine.Machine
	scope      *mend.Scope
	input      input
	interrupts chan os.Signal
}

// Run reads and evaluates entries until the input or ctx ends, or os.exit is called.
func Run(ctx context.Context, m *machine.Machine, scope *mend.Scope) error {
	s := &session{machine: m, scope: scope, interrupts: make(chan os.Signal, 1)}
	signal.Notify(s.interrupts, os.Interrupt)
	defer signal.Stop(s.interrupts)
	s.input = newInput(s.complete)
	defer s.input.close()
	if machine.IsTerminal(os.Stdin) {
		fmt.Fprintf(m.Stdout(), "Hasten %s. help() lists the modules, Tab completes names, Ctrl-D leaves.\n", m.Version())
	}
	for {
		fn, err := s.read(ctx)
		if err == nil {
			err = s.evaluate(ctx, fn)
		}
		if _, exit := errors.AsType[*machine.Exit](err); exit {
			return err
		}
		if ended, ok := errors.AsType[inputEnded](err); ok {
			return ended.cause
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		s.report(err)
	}
}

// inputEnded ends the session. Its cause is nil after Ctrl-D.
type inputEnded struct{ cause error }

func (inputEnded) Error() string { return "the input ended" }

func (s *session) report(err error) {
	switch failure, isScript := errors.AsType[*mend.Error](err); {
	case err == nil || errors.Is(err, errDiscarded):
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(s.machine.Stderr(), "interrupted")
	case isScript:
		failure.Callers = slices.DeleteFunc(failure.Callers, func(line string) bool { return line == chunkName+":1" })
		fmt.Fprintln(s.machine.Stderr(), failure.Error()+failure.Trace())
	default:
		fmt.Fprintln(s.machine.Stderr(), err)
	}
}

// read takes lines until they make a whole entry.
func (s *session) read(ctx context.Context) (*lua.LFunction, error) {
	var source string
	var unfinished error
	for prompt := "> "; ; prompt = ">> " {
		line, err := s.line(ctx, prompt)
		switch {
		case errors.Is(err, io.EOF) && unfinished != nil:
			return nil, unfinished
		case errors.Is(err, io.EOF):
			return nil, inputEnded{}
		case errors.Is(err, errDiscarded):
			return nil, err
		case err != nil:
			return nil, inputEnded{err}
		}
		if source == "" {
			line = mend.WithoutHeader(line)
		}
		source += line + "\n"
		fn, err := s.compile(source)
		if syntax, ok := errors.AsType[*mend.SyntaxError](err); !ok || !syntax.Unfinished {
			return fn, err
		}
		unfinished = err
	}
}

// line waits on another goroutine, because a read cannot be cancelled.
func (s *session) line(ctx context.Context, prompt string) (string, error) {
	var line string
	done := make(chan error, 1)
	go func() {
		var err error
		line, err = s.input.readLine(prompt)
		done <- err
	}()
	select {
	case err := <-done:
		return line, err
	case <-ctx.Done():
		return "", ctx.Err()
	}
}

// compile tries an expression, then statements. If both fail, the error is that of the one that got further.
func (s *session) compile(source string) (*lua.LFunction, error) {
	const prefix = "return "
	fn, err := mend.Load(s.machine.State(), chunkName, prefix+source, s.scope)
	asExpression, failed := errors.AsType[*mend.SyntaxError](err)
	if !failed {
		return fn, err
	}
	fn, err = mend.Load(s.machine.State(), chunkName, source, s.scope)
	asStatement, failed := errors.AsType[*mend.SyntaxError](err)
	if !failed || asStatement.Unfinished || asStatement.Column == 0 {
		return fn, err
	}
	if asExpression.Line == 1 {
		asExpression.Column -= len(prefix)
	}
	further := slices.Compare([]int{asExpression.Line, asExpression.Column}, []int{asStatement.Line, asStatement.Column}) > 0
	if further || asExpression.Unfinished {
		return nil, asExpression
	}
	return nil, asStatement
}

func (s *session) evaluate(ctx context.Context, fn *lua.LFunction) error {
	ctx, stop := s.interruptible(ctx)
	defer stop()
	values, err := s.machine.Run(ctx, fn)
	if err != nil || len(values) == 0 {
		return err
	}
	if values[0] != lua.LNil {
		s.scope.Declare("_", values[0])
	}
	_, err = s.machine.Run(ctx, s.machine.State().NewFunction(s.show), values...)
	return err
}

// interruptible returns a context that Ctrl-C ends. If that does not stop the
// work, a later Ctrl-C ends the process, so that the user is never trapped.
func (s *session) interruptible(parent context.Context) (ctx context.Context, stop func()) {
	const patience = 5 * time.Second
	select {
	case <-s.interrupts: // it came while nothing ran
	default:
	}
	ctx, cancel := context.WithCancel(parent)
	finished, watched := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(watched)
		select {
		case <-finished:
			return
		case <-s.interrupts:
			cancel()
		}
		select {
		case <-finished:
		case <-time.After(patience):
			fmt.Fprintln(os.Stderr, "still stopping; another Ctrl-C ends the session")
			signal.Stop(s.interrupts)
			<-finished
			signal.Notify(s.interrupts, os.Interrupt)
		}
	}()
	return ctx, func() {
		close(finished)
		<-watched
		cancel()
	}
}

// show prints its arguments, and plain tables by their contents.
func (s *session) show(state *lua.LState) int {
	texts, separator := make([]string, state.GetTop()), "\t"
	for i := range texts {
		value := state.Get(i + 1)
		if table, ok := value.(*lua.LTable); ok && state.GetMetaField(table, "__tostring") == lua.LNil {
			texts[i] = bind.TableText(table)
		} else {
			texts[i] = strings.TrimSuffix(library.Display(state, value), "\n")
		}
		if strings.Contains(texts[i], "\n") {
			separator = "\n"
		}
	}
	fmt.Fprintln(s.machine.Stdout(), strings.Join(texts, separator))
	return 0
}

// complete returns the ways to go on from line[:start]. For that moment the
// session's locals stand among the globals, where completion looks.
func (s *session) complete(line string) (start int, candidates []string) {
	globals := s.machine.State().G.Global
	defer mend.Save(globals)()
	s.scope.Each(globals.RawSetString)
	return bind.Complete(s.machine, line)
}

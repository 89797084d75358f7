package repl

import (
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"
	"strings"
	"time"

	"github.com/peterh/liner"

	"hasten/host/internal/library"
	"hasten/host/internal/machine"
)

// errDiscarded is Ctrl-C at the prompt.
var errDiscarded = errors.New("the entry was discarded")

type input interface {
	readLine(prompt string) (string, error)
	close()
}

type completer func(line string) (start int, candidates []string)

func newInput(complete completer) input {
	typed := machine.IsTerminal(os.Stdin)
	if !typed || !machine.IsTerminal(os.Stdout) || !liner.TerminalSupported() {
		return plainInput{prompts: typed}
	}
	usual, err := liner.TerminalMode()
	if err != nil {
		return plainInput{prompts: true}
	}
	e := &editor{state: liner.NewLiner(), usual: usual, complete: complete, history: historyPath()}
	if e.raw, err = liner.TerminalMode(); err != nil {
		e.close()
		return plainInput{prompts: true}
	}
	e.state.SetCtrlCAborts(true)
	e.state.SetMultiLineMode(true)
	e.state.SetTabCompletionStyle(liner.TabPrints)
	e.state.SetWordCompleter(e.tab)
	for _, line := range loadHistory(e.history) {
		e.state.AppendHistory(line)
	}
	return e
}

// plainInput reads lines of any length, without editing.
type plainInput struct{ prompts bool }

func (p plainInput) readLine(prompt string) (string, error) {
	if p.prompts {
		fmt.Fprint(os.Stderr, prompt)
	}
	line, err := library.StandardInput().ReadString('\n')
	if errors.Is(err, io.EOF) && line != "" {
		err = nil
	}
	return strings.TrimRight(line, "\r\n"), err
}

func (plainInput) close() {}

// An editor reads from a terminal, which is raw only while it waits for a line.
type editor struct {
	state      *liner.State
	usual, raw liner.ModeApplier
	complete   completer
	history    string
}

func (e *editor) readLine(prompt string) (string, error) {
	if err := e.raw.ApplyMode(); err != nil {
		return "", err
	}
	line, err := e.state.Prompt(prompt)
	_ = e.usual.ApplyMode() // if the terminal has gone, the next prompt says so
	switch {
	case errors.Is(err, liner.ErrPromptAborted):
		return "", errDiscarded
	case errors.Is(err, io.EOF):
		fmt.Println()
	case strings.TrimSpace(line) != "":
		e.state.AppendHistory(line)
		appendHistory(e.history, line)
	}
	return line, err
}

func (e *editor) close() { e.state.Close() }

// tab completes a name, except where a tab was pasted or begins the line.
func (e *editor) tab(line string, cursor int) (head string, completions []string, tail string) {
	runes := []rune(line)
	head, tail = string(runes[:cursor]), string(runes[cursor:])
	if e.pasting() {
		return head, []string{"\t"}, tail
	}
	if strings.TrimSpace(head) == "" {
		return head, []string{"  "}, tail
	}
	start, candidates := e.complete(head)
	return head[:start], candidates, tail
}

// pasting reports whether more input came with the tab, faster than anyone
// types. liner offers no way to ask, so this looks at the length of its queue.
func (e *editor) pasting() bool {
	queue := reflect.ValueOf(e.state).Elem().FieldByName("next")
	if queue.Kind() != reflect.Chan { // on Windows
		return false
	}
	for wait := 0; wait < 15 && queue.Len() == 0; wait++ {
		time.Sleep(time.Millisecond)
	}
	return queue.Len() > 0
}

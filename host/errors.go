package host

import (
	"errors"
	"fmt"

	"hasten/host/internal/machine"
	"hasten/host/internal/mend"
)

// A ScriptError is a syntax error, or an error that a script raised and did not catch.
type ScriptError struct {
	// Message usually begins with the script's name and line, as in "fit.lua:3: ".
	Message string
	// Trace is empty, or names the calling lines. Each begins with a newline, to follow the Message.
	Trace string
}

func (e *ScriptError) Error() string { return e.Message }

// An ExitError reports that a script called os.exit with a status other than 0.
// The process is not ended.
type ExitError struct{ Code int }

func (e *ExitError) Error() string { return fmt.Sprintf("the script exited with status %d", e.Code) }

// public replaces the errors of the internal packages.
func public(err error) error {
	if exit, ok := errors.AsType[*machine.Exit](err); ok {
		if exit.Status == 0 {
			return nil
		}
		return &ExitError{exit.Status}
	}
	if failure, ok := errors.AsType[*mend.Error](err); ok {
		return &ScriptError{Message: failure.Error(), Trace: failure.Trace()}
	}
	if failure, ok := errors.AsType[*mend.SyntaxError](err); ok {
		return &ScriptError{Message: failure.Error()}
	}
	return err
}

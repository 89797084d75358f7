package bind

import (
	"errors"
	"strings"
)

// A refusal is an error about the numbers that were given, in a call that is otherwise well formed.
type refusal struct{ error }

func (f *fault) as(text string) error {
	if f.refusal {
		return refusal{errors.New(text)}
	}
	return errors.New(text)
}

// lastRefusal is the key of a machine's latest refusal, as it was raised.
type lastRefusal struct{}

// Refused reports whether an error from Invoke or Read says that a function could not work with the
// numbers it got. Other numbers may then do, which is not so after a misspelling or an error in Lua itself.
func Refused(h Host, err error) bool {
	raised, _ := h.Value(lastRefusal{}).(string)
	return errors.As(err, new(refusal)) || raised != "" && strings.HasSuffix(err.Error(), raised)
}

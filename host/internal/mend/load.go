package mend

import (
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// Load compiles source into a function of the machine's globals.
func Load(state *lua.LState, name, source string) (*lua.LFunction, error) {
	return state.Load(strings.NewReader(source), name)
}

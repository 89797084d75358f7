package scripts_test

import (
	"testing"

	"hasten/bindings/luatest"
)

// The Lua lies two folders down, where it is not embedded with the scripts.
func TestPapers(t *testing.T) { luatest.Run(t, "testdata/papers/*.lua") }

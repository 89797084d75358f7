package bindings_test

import (
	"testing"

	"hasten/bindings/luatest"
)

func TestUsualMistakes(t *testing.T) { luatest.Run(t, "testdata/mistakes.lua") }

package designlua_test

import (
	"testing"

	"hasten/bindings/luatest"
)

func TestScripts(t *testing.T) { luatest.Run(t, "testdata/*.lua") }

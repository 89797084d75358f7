package bindings_test

import (
	"os"
	"path/filepath"
	"testing"

	"hasten/bindings/luatest"
)

// The acceptance scripts and their data are kept beside the checkout, not in it.
func TestAcceptance(t *testing.T) {
	dir := filepath.Join("..", "..", "shared", "accept")
	if _, err := os.Stat(dir); err != nil {
		t.Skip("there is no ../shared/accept beside this checkout")
	}
	for _, name := range []string{"lua", "core", "custom", "papers", "design", "outside"} {
		t.Run(name, func(t *testing.T) {
			if err := luatest.New(t).RunFile(filepath.Join(dir, name+".lua")); err != nil {
				t.Error(err)
			}
		})
	}
}

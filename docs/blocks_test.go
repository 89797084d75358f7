package docs

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"hasten/bindings/luatest"
)

func pages(t *testing.T) []string {
	t.Helper()
	manual, err := filepath.Glob("*.md")
	if err != nil {
		t.Fatal(err)
	}
	readme, err := filepath.Glob(filepath.Join("..", "README.md"))
	if err != nil {
		t.Fatal(err)
	}
	return append(readme, manual...)
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

// script joins a page's ```lua blocks, so that a later one sees an earlier one's
// locals. All other lines, ```lua norun blocks too, become empty, so that errors
// give the line of the page.
func script(page string) string {
	lines := strings.Split(page, "\n")
	var fenced, wanted bool
	for i, line := range lines {
		language, fence := strings.CutPrefix(strings.TrimSpace(line), "```")
		if fence {
			fenced = !fenced
			wanted = fenced && language == "lua"
		}
		if fence || !wanted {
			lines[i] = ""
		}
	}
	return strings.Join(lines, "\n")
}

func TestFindingBlocks(t *testing.T) {
	got := script("```sh\nls\n```\n```lua\na()\n```\ntext\n```lua norun\nb()\n```\n  ```lua\n  c()\n  ```")
	if want := "\n\n\n\na()\n\n\n\n\n\n\n  c()\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLuaBlocksRun(t *testing.T) {
	for _, path := range pages(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			source := script(read(t, path))
			t.Chdir(t.TempDir())
			if err := luatest.New(t).Run(filepath.Base(path), source); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestLinksLeadToFiles(t *testing.T) {
	link := regexp.MustCompile(`\]\(([\w./-]+\.\w+|[\w./-]+/)(?:#[^)]*)?\)`)
	for _, path := range pages(t) {
		for _, match := range link.FindAllStringSubmatch(read(t, path), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), match[1])); err != nil {
				t.Errorf("%s links to %s, which is not there", path, match[1])
			}
		}
	}
}

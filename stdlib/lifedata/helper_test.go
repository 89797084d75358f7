package lifedata

import (
	"fmt"
	"strings"
	"testing"
)

// parse reads a file's text, in which a slash with spaces around it ends a line.
func parse(t *testing.T, text string, o Options) *Data {
	t.Helper()
	d, err := Parse(t.Context(), []byte(strings.ReplaceAll(text, " / ", "\n")), o)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return d
}

// dump shows all that a likelihood sees of the data, in lower case, as parse would read it.
func dump(d *Data) string {
	table := d.Table()
	lines := []string{strings.Join(table.Columns, ",")}
	for row := range table.All() {
		cells := make([]string, len(row))
		for j, cell := range row {
			if cell != nil {
				cells[j] = fmt.Sprint(cell)
			}
		}
		lines = append(lines, strings.Join(cells, ","))
	}
	return strings.ToLower(strings.Join(lines, " / "))
}

func wantError(t *testing.T, what string, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%s\n got: %v\nwant: %s", what, err, want)
	}
}

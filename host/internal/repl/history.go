package repl

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/peterh/liner"
)

// History is a convenience, so a file that cannot be read or written is no error.

// historyPath is empty if no history is to be saved.
func historyPath() string {
	if path, set := os.LookupEnv("HASTEN_HISTORY"); set {
		return path
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return ""
	}
	return filepath.Join(home, ".hasten_history")
}

// loadHistory returns the latest lines, and shortens a file that has grown long.
// liner's own reader would stop at the first line over 4,096 bytes.
func loadHistory(path string) []string {
	content, _ := os.ReadFile(path)
	lines := strings.FieldsFunc(string(content), func(r rune) bool { return r == '\n' })
	latest := lines[max(len(lines)-liner.HistoryLimit, 0):]
	if len(lines) > 2*liner.HistoryLimit {
		_ = os.WriteFile(path, []byte(strings.Join(latest, "\n")+"\n"), 0o600)
	}
	return latest
}

// appendHistory saves a line at once, so that it outlives a crash and sessions do not overwrite each other.
func appendHistory(path, line string) {
	if file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600); err == nil {
		defer file.Close()
		_, _ = file.WriteString(line + "\n")
	}
}

package study

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// An Issue is a group of like failures or warnings of one method in one cell.
type Issue struct {
	Warning bool
	Message string // that of the first
	First   int    // the number of its replication
	Count   int

	method  int
	pattern string
}

// maxIssues bounds the groups of one cell. Further messages join one last group for their method.
const maxIssues = 40

const otherMessages = "other messages"

type issues []Issue

var (
	scriptLine = regexp.MustCompile(`^[^\n]*?:\d+: `)
	numeral    = regexp.MustCompile(`-?\b\d+(\.\d+)?([eE][-+]?\d+)?\b`)
)

// patternOf makes messages alike that differ only in their numbers, apart from the script line.
func patternOf(message string) string {
	if !strings.ContainsAny(message, "0123456789") {
		return message
	}
	line := scriptLine.FindString(message)
	return line + numeral.ReplaceAllLiteralString(message[len(line):], "#")
}

// note counts a message of one replication. Replications must come in order.
func (list *issues) note(warning bool, method, number int, message []byte) {
	for i := range *list {
		if old := &(*list)[i]; old.Warning == warning && old.method == method && old.Message == string(message) {
			old.Count++
			return
		}
	}
	text := string(message)
	list.add(Issue{Warning: warning, Message: text, First: number, Count: 1, method: method, pattern: patternOf(text)})
}

func (list *issues) add(issue Issue) {
	i := slices.IndexFunc(*list, func(old Issue) bool {
		return old.Warning == issue.Warning && old.method == issue.method && old.pattern == issue.pattern
	})
	switch {
	case i >= 0:
		(*list)[i].Count += issue.Count
	case len(*list) < maxIssues || issue.pattern == otherMessages:
		*list = append(*list, issue)
	default:
		issue.Message, issue.pattern = otherMessages, otherMessages
		list.add(issue)
	}
}

// merge adds the issues of later replications.
func (list *issues) merge(later issues) {
	for _, issue := range later {
		list.add(issue)
	}
}

func (issue Issue) kind() string {
	if issue.Warning {
		return "warning"
	}
	return "failure"
}

// Line describes the issue. The method and the cell of its first replication may be empty.
func (issue Issue) Line(method, cell string) string {
	text := counted(issue.Count, issue.kind())
	if method != "" {
		text += " of " + method
	}
	if issue.Count > 1 {
		text += ", the first"
	}
	text += " in replication " + strconv.Itoa(issue.First)
	if cell != "" {
		text += " at " + cell
	}
	return text + ": " + issue.Message
}

// methodName names a method by its number in a record.
func methodName(names []string, method int) string {
	switch {
	case len(names) == 0:
		return ""
	case method < 1 || method > len(names):
		return "the sample"
	}
	return names[method-1]
}

package stress

import (
	"fmt"
	"strings"
)

// String is the Lua call that makes the model, with every digit.
func (m *Model) String() string {
	switch {
	case m.Effect == "":
		return "none"
	case m.byLevel:
		options := []string{fmt.Sprintf("column = %q", m.Column)}
		if len(m.Profiles) > 0 {
			options = append(options, "levels = "+list(m.Profiles, func(p Profile) string { return literal(p.Key) }))
		}
		return "stress.levels" + braces(options)
	case m.Relative != nil:
		return fmt.Sprintf("stress.relative{relation = %v, use = %v, first = %v}", m.Relations[0], m.Relative.Use, m.Relative.First)
	case !m.Scheduled() && len(m.Relations) == 1:
		return m.Relations[0].String()
	case !m.Scheduled() && len(m.Relations) > 1:
		return list(m.Relations, Relation.String)
	}
	options := m.Profiles[0].options()
	if m.Column != "" {
		profiles := list(m.Profiles, func(p Profile) string { return "[" + literal(p.Key) + "] = " + braces(p.options()) })
		options = []string{fmt.Sprintf("column = %q", m.Column), "profiles = " + profiles}
	}
	if m.Scheduled() {
		options = append(options, "relation = "+m.Relations[0].String())
	}
	return "stress." + string(m.Effect) + braces(options)
}

func (p Profile) options() []string {
	options := []string{"at = " + list(p.At, func(t float64) string { return literal(t) })}
	if p.Levels == nil {
		return options
	}
	return append(options, "levels = "+list(p.Levels, func(l Level) string {
		if l.Rate == 0 {
			return literal(l.From)
		}
		return fmt.Sprintf("{from = %v, rate = %v}", l.From, l.Rate)
	}))
}

func literal(x any) string {
	if text, ok := x.(string); ok {
		return fmt.Sprintf("%q", text)
	}
	return fmt.Sprint(x)
}

func list[T any](items []T, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return braces(texts)
}

func braces(items []string) string { return "{" + strings.Join(items, ", ") + "}" }

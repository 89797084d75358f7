package bind

import (
	"fmt"
	"slices"
	"strings"
)

const generatedNote = "Generated from the declarations in bindings/ by `go generate ./docs`. Do not edit."

// Reference returns the Markdown reference pages by file name: one for each
// module, and an index.
func Reference() map[string]string {
	pages := map[string]string{}
	var index strings.Builder
	fmt.Fprintf(&index, "<!-- %s -->\n\n# Reference\n\n%s\n\n| Module | |\n|---|---|\n", generatedNote, overviewTopic().help)
	for _, m := range modules {
		fmt.Fprintf(&index, "| [%s](%s.md) | %s |\n", m.Name, m.Name, tableCell(summary(m.Help)))
		pages[m.Name+".md"] = modulePage(m.Module)
	}
	index.WriteString(classPart(resultClass, nil))
	pages["README.md"] = index.String()
	return pages
}

func modulePage(m *Module) string {
	page := "<!-- " + generatedNote + " -->\n" + moduleTopic(m).markdown(1)
	for _, t := range memberTopics(m) {
		page += t.markdown(2)
	}
	for _, c := range m.Classes {
		page += classPart(c, resultMethods.Methods)
	}
	return page
}

// classPart describes a class and its methods, except those described elsewhere.
func classPart(c *Class, elsewhere []*Function) string {
	part := classTopic(c, c.Type).markdown(2)
	for _, f := range c.methodsFor(c.Type) {
		if !slices.Contains(elsewhere, f) {
			part += methodTopic(c, f).markdown(3)
		}
	}
	return part
}

func (t *topic) markdown(level int) string {
	var b strings.Builder
	fmt.Fprintf(&b, "\n%s %s\n", strings.Repeat("#", level), t.names[0])
	if t.usage != "" {
		fmt.Fprintf(&b, "\n`%s`\n", t.usage)
	}
	fmt.Fprintf(&b, "\n%s\n", strings.TrimSpace(t.help))
	for _, s := range t.sections {
		typed := s.rows[0].kind != ""
		if typed {
			fmt.Fprintf(&b, "\n| %s | Value | |\n|---|---|---|\n", s.title)
		} else {
			fmt.Fprintf(&b, "\n| %s | |\n|---|---|\n", s.title)
		}
		for _, r := range s.rows {
			fmt.Fprintf(&b, "| `%s` | ", r.name)
			if typed {
				b.WriteString(tableCell(strings.ReplaceAll(r.kind, "<", "&lt;")) + " | ")
			}
			b.WriteString(tableCell(r.help) + " |\n")
		}
	}
	if t.example != "" {
		fmt.Fprintf(&b, "\n```lua\n%s\n```\n", strings.TrimSpace(t.example))
	}
	return b.String()
}

func tableCell(text string) string {
	return strings.ReplaceAll(strings.Join(strings.Fields(text), " "), "|", `\|`)
}

package main

import (
	"flag"
	"fmt"
	"os"
	"path"
	"slices"
	"strings"

	"hasten/bindings/bind"
	"hasten/scripts"
)

func examplesCommand() command {
	return command{
		name: "examples", usage: "[NAME]", summary: "List the built-in scripts, or print one.",
		define: func(*flag.FlagSet) func([]string) error { return examples },
	}
}

func examples(args []string) error {
	if len(args) == 0 {
		return listExamples()
	}
	if len(args) > 1 {
		return misuse("examples takes one name")
	}
	name := strings.TrimSuffix(path.Base(args[0]), ".lua")
	var names []string
	for _, script := range scripts.All() {
		if script.Name == name {
			_, err := fmt.Print(script.Source)
			return err
		}
		names = append(names, script.Name)
	}
	return misuse("there is no example '%s'%s", name, bind.Suggest(name, names))
}

func listExamples() error {
	out := columns()
	for _, script := range scripts.All() {
		fmt.Fprintf(out, "%s\t%s\n", script.Name, script.Summary)
	}
	err := out.Flush()
	fmt.Fprint(os.Stderr, "\nTo run one:  hasten examples NAME | hasten\nTo keep it:  hasten examples NAME > NAME.lua\n")
	return err
}

func isExample(name string) bool {
	return slices.ContainsFunc(scripts.All(), func(script scripts.Script) bool { return script.Name == name })
}

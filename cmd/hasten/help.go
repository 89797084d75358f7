package main

import (
	"flag"
	"fmt"
	"os"
	"text/tabwriter"

	"hasten/bindings/bind"
)

func helpCommand() command {
	return command{
		name: "help", usage: "[COMMAND]", summary: "Show the usage of a command.",
		define: func(*flag.FlagSet) func([]string) error { return help },
	}
}

func help(args []string) error {
	if len(args) == 0 {
		return showOverview()
	}
	c, ok := findCommand(args[0])
	if !ok {
		return misuse("there is no command '%s'%s\nFor help on Lua's modules, run 'hasten doc %[1]s'.", args[0], bind.Suggest(args[0], commandNames()))
	}
	return showCommand(c)
}

func commandNames() []string {
	var names []string
	for _, c := range commands() {
		names = append(names, c.name)
	}
	return names
}

func columns() *tabwriter.Writer { return tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0) }

func showOverview() error {
	out := columns()
	fmt.Fprint(out, "Hasten runs Lua scripts for accelerated life testing.\n\nUsage:\n",
		"  hasten\tStart the REPL, or run standard input if it is no terminal.\n",
		"  hasten FILE [ARG...]\tThe same as hasten run.\n")
	for _, c := range commands() {
		fmt.Fprintf(out, "  hasten %s %s\t%s\n", c.name, c.usage, c.summary)
	}
	showFlags(out, commands()[0], "Flags of run, which come before the file:")
	return out.Flush()
}

func showCommand(c command) error {
	out := columns()
	fmt.Fprintf(out, "Usage: hasten %s %s\n\n%s\n", c.name, c.usage, c.summary)
	showFlags(out, c, "Flags:")
	return out.Flush()
}

func showFlags(out *tabwriter.Writer, c command, heading string) {
	flags := newFlags(c)
	c.define(flags)
	flags.VisitAll(func(f *flag.Flag) {
		if heading != "" {
			fmt.Fprintf(out, "\n%s\n", heading)
			heading = ""
		}
		value, help := flag.UnquoteUsage(f)
		fmt.Fprintf(out, "  %s %s\t%s\n", dashed(f.Name), value, help)
	})
}

package main

import (
	"flag"
	"fmt"
	"io"
	"strconv"
	"strings"

	"hasten/bindings/bind"
)

func newFlags(c command) *flag.FlagSet {
	flags := flag.NewFlagSet(c.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	return flags
}

// wholeFlag declares a flag that takes a decimal number within limits.
func wholeFlag[T int | uint64](flags *flag.FlagSet, target *T, name string, least, most uint64, help string) {
	flags.Func(name, help, func(text string) error {
		n, err := strconv.ParseUint(text, 10, 64)
		if err != nil || n < least || n > most {
			return fmt.Errorf("it must be a whole number from %d to %d", least, most)
		}
		*target = T(n)
		return nil
	})
}

func dashed(name string) string {
	if len(name) == 1 {
		return "-" + name
	}
	return "--" + name
}

// flagError rewords an error of package flag, which writes every flag with one dash.
func flagError(c command, flags *flag.FlagSet, err error) error {
	message := err.Error()
	var names []string
	flags.VisitAll(func(f *flag.Flag) {
		names = append(names, dashed(f.Name))
		message = strings.Replace(message, "flag -"+f.Name+":", dashed(f.Name)+":", 1)
	})
	if name, ok := strings.CutPrefix(message, "flag provided but not defined: -"); ok {
		message = "unknown flag " + dashed(name) + bind.Suggest(dashed(name), names)
	} else if name, ok := strings.CutPrefix(message, "flag needs an argument: -"); ok {
		message = dashed(name) + " needs a value"
	}
	return misuse("%s\nRun 'hasten help %s' for the usage.", message, c.name)
}

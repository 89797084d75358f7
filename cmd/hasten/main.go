// Command hasten runs Lua scripts for accelerated life testing. It is not offered as a Go API.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"

	"hasten/host"
)

func main() {
	args := os.Args[1:]
	if len(args) > 0 && args[0] == "run" {
		args = args[1:]
	}
	var o host.Options
	flags := flag.NewFlagSet("hasten", flag.ExitOnError)
	flags.Uint64Var(&o.Seed, "seed", 0, "seed")
	flags.IntVar(&o.Workers, "workers", 0, "workers")
	code := flags.String("e", "", "code")
	_ = flags.Parse(args)
	m := host.New(o)
	err := m.Run(context.Background(), "-e", *code)
	if err == nil && flags.NArg() > 0 {
		err = m.RunFile(context.Background(), flags.Arg(0), flags.Args()[1:]...)
	}
	if exit, ok := errors.AsType[*host.ExitError](err); ok {
		os.Exit(exit.Code)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

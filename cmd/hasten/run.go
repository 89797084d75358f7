package main

import (
	"context"
	"errors"
	"flag"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/term"

	"hasten/bindings/bind"
	"hasten/host"
)

func runCommand() command {
	return command{
		name: "run", usage: "[FLAGS] FILE [ARG...]", summary: "Run a script. The FILE - is standard input.",
		define: func(flags *flag.FlagSet) func([]string) error {
			r := new(runner)
			machineFlags(flags, &r.options)
			flags.Func("e", "Run `CODE`, before any file.", func(code string) error {
				r.code = append(r.code, code)
				return nil
			})
			flags.BoolVar(&r.interactive, "i", false, "Start the REPL afterwards, with the script's variables.")
			return r.run
		},
	}
}

func machineFlags(flags *flag.FlagSet, o *host.Options) {
	const largestSeed, mostWorkers = 1 << 53, 4096
	wholeFlag(flags, &o.Seed, "seed", 0, largestSeed, "Start the script's random stream from `N`. The default is 0.")
	wholeFlag(flags, &o.Workers, "workers", 1, mostWorkers, "Use `N` cores. The default is all; results do not depend on it.")
}

type runner struct {
	options     host.Options
	code        []string
	interactive bool
}

func (r *runner) run(args []string) error {
	if len(args) == 0 && len(r.code) == 0 && !r.interactive {
		if r.interactive = term.IsTerminal(int(os.Stdin.Fd())); !r.interactive {
			args = []string{"-"}
		}
	}
	script, err := findScript(args)
	if err != nil {
		return err
	}
	r.options.KeepLocals = r.interactive
	m := host.New(r.options)
	defer m.Close()
	err = interruptible(func(ctx context.Context) error {
		for _, code := range r.code {
			if err := m.Run(ctx, "-e", code); err != nil {
				return err
			}
		}
		return script(ctx, m)
	})
	if _, exited := errors.AsType[*host.ExitError](err); !r.interactive || exited {
		return err
	}
	report(err)
	return untilTerminated(m.REPL)
}

// findScript returns what runs the file that the arguments name, if they name one.
func findScript(args []string) (func(context.Context, *host.Machine) error, error) {
	if len(args) == 0 {
		return func(context.Context, *host.Machine) error { return nil }, nil
	}
	path := args[0]
	if path == "-" {
		source, err := io.ReadAll(os.Stdin)
		return func(ctx context.Context, m *host.Machine) error {
			return m.Run(ctx, "stdin", string(source), args[1:]...)
		}, err
	}
	return func(ctx context.Context, m *host.Machine) error { return m.RunFile(ctx, path, args[1:]...) }, checkScript(path)
}

func checkScript(path string) error {
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		return misuse("%s is a folder; name a script in it", path)
	case !errors.Is(err, fs.ErrNotExist):
		return nil
	case isExample(strings.TrimSuffix(path, ".lua")):
		return misuse("there is no file %s; to save the example of that name, run: hasten examples %s > %[2]s.lua", path, strings.TrimSuffix(path, ".lua"))
	case filepath.Base(path) == path && filepath.Ext(path) == "":
		return misuse("there is no file or command '%s'%s", path, bind.Suggest(path, commandNames()))
	}
	return misuse("there is no file %s", path)
}

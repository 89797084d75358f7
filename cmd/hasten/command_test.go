package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"hasten/scripts"
)

const asCommand = "HASTEN_TEST_AS_COMMAND"

// TestMain lets the test binary stand in for the command, which saves building it.
func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	os.Exit(m.Run())
}

// hasten prepares the command, in a folder outside the checkout.
func hasten(t *testing.T, folder string, args ...string) *exec.Cmd {
	binary, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), binary, args...)
	command.Dir = folder
	command.Env = append(os.Environ(), asCommand+"=1", "TERM=xterm", "HASTEN_HISTORY="+filepath.Join(folder, "history"))
	return command
}

type outcome struct {
	status         int
	stdout, stderr string
}

func runWith(t *testing.T, command *exec.Cmd, stdin string) outcome {
	var stdout, stderr strings.Builder
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(stdin), &stdout, &stderr
	if err := command.Run(); command.ProcessState == nil {
		t.Fatal(err)
	}
	return outcome{command.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

func writeFile(t *testing.T, path, content string) {
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestCommandLine(t *testing.T) {
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "args.lua"), "local kept = 41; print(arg[0], ...)")
	writeFile(t, filepath.Join(folder, "bad.lua"), "print('before')\nlocal function f() stats.mean() end\nf()")
	for _, c := range []struct {
		args, stdin string
		want        outcome // each text must be contained; an empty one must be empty
	}{
		{"run args.lua a --seed", "", outcome{0, "args.lua\ta\t--seed\n", ""}},
		{"--workers 1 args.lua run", "", outcome{0, "args.lua\trun\n", ""}},
		{"--seed 010 run -e x=math.random();math.randomseed(10) -e print(x==math.random())", "", outcome{0, "true\n", ""}},
		{"", "print(#arg, #'" + strings.Repeat("x", 9000) + "')", outcome{0, "0\t9000\n", ""}},
		{"- a", "print(...)", outcome{0, "a\n", ""}},
		{"-e print(io.read('*n')+1)", "2", outcome{0, "3\n", ""}},
		{"-i args.lua", "kept +\n1\nerror('x')\n_ * 2", outcome{0, "42\n84\n", "stdin:1: x\n"}},
		{"bad.lua", "", outcome{1, "before\n", "\n  from bad.lua:3\n"}},
		{"-e x=", "", outcome{1, "", "hasten: -e:1: syntax error"}},
		{"-e pcall(os.exit,7)", "", outcome{7, "", ""}},
		{"absent.lua", "", outcome{2, "", "no file absent.lua"}},
		{"first_fit", "", outcome{2, "", "hasten examples first_fit > first_fit.lua"}},
		{".", "", outcome{2, "", "is a folder"}},
		{"exmaples", "", outcome{2, "", "did you mean 'examples'"}},
		{"--sed 1", "", outcome{2, "", "did you mean '--seed'"}},
		{"--workers 0", "", outcome{2, "", "--workers: it must be a whole number from 1"}},
		{"run --seed", "", outcome{2, "", "--seed needs a value"}},
		{"--help", "", outcome{0, "hasten examples [NAME]", ""}},
		{"doc -h", "", outcome{0, "--luals DIR", ""}},
		{"version", "", outcome{0, "kernels)\n", ""}},
		{"doc stats.mean", "", outcome{0, "stats.mean(", ""}},
		{"doc stats.maen", "", outcome{2, "", "stats.mean"}},
		{"doc --luals out --markdown out", "", outcome{0, "", "files to out"}},
		{"examples", "", outcome{0, "Fit a Weibull", "To run one"}},
		{"examples frist_fit", "", outcome{2, "", "first_fit"}},
	} {
		got := runWith(t, hasten(t, folder, strings.Fields(c.args)...), c.stdin)
		holds := func(got, want string) bool { return strings.Contains(got, want) && (want != "" || got == "") }
		if got.status != c.want.status || !holds(got.stdout, c.want.stdout) || !holds(got.stderr, c.want.stderr) {
			t.Errorf("hasten %s: got %+v, want %+v", c.args, got, c.want)
		}
	}
	for _, name := range []string{"dist.lua", "dist.md"} {
		if _, err := os.Stat(filepath.Join(folder, "out", name)); err != nil {
			t.Error(err)
		}
	}
}

func TestExamplesRunAnywhere(t *testing.T) {
	seen := map[string]bool{}
	for _, script := range scripts.All() {
		if !strings.HasPrefix(script.Source, "-- ") || script.Summary == "" || seen[script.Name] {
			t.Errorf("%s needs a name of its own, and a summary as its first line", script.Name)
		}
		seen[script.Name] = true
		t.Run(script.Name, func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			writeFile(t, filepath.Join(folder, "copy.lua"), runWith(t, hasten(t, folder, "examples", script.Name), "").stdout)
			if got := runWith(t, hasten(t, folder, "copy.lua"), ""); got.status != 0 || got.stdout == "" {
				t.Errorf("got %+v", got)
			}
		})
	}
}

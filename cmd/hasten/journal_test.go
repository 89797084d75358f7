//go:build unix

package main

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"hasten/stdlib/random"
)

// A lab is a folder with a script from testdata, under an awkward name.
type lab struct {
	*testing.T
	folder string
}

const labScript = "it's $a study.lua"

func newLab(t *testing.T, name string) lab {
	t.Parallel()
	source, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	l := lab{t, t.TempDir()}
	writeFile(t, filepath.Join(l.folder, labScript), string(source))
	return l
}

// command takes the words before the script in one string, and the script's arguments apart.
func (l lab) command(words string, args ...string) *exec.Cmd {
	return hasten(l.T, l.folder, slices.Concat(strings.Fields(words), []string{labScript}, args)...)
}

func (l lab) must(command *exec.Cmd) outcome {
	l.Helper()
	got := runWith(l.T, command, "")
	if got.status != 0 {
		l.Fatalf("%v: %+v", command.Args, got)
	}
	return got
}

func (l lab) status() string { return runWith(l.T, hasten(l.T, l.folder, "status", "j"), "").stdout }

func (l lab) sizes() map[string]int64 {
	sizes := map[string]int64{}
	paths, _ := filepath.Glob(filepath.Join(l.folder, "j", "*.journal"))
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			sizes[path] = info.Size()
		}
	}
	return sizes
}

// collects requires the journal to give the bytes of an unbroken run, with nothing added to it.
func (l lab) collects(args ...string) {
	l.Helper()
	before := l.sizes()
	if got, want := l.must(l.command("run --journal j", args...)).stdout, l.must(l.command("run", args...)).stdout; got != want {
		l.Errorf("from the journal:\n%s\nwithout it:\n%s", got, want)
	}
	if !maps.Equal(before, l.sizes()) {
		l.Error("the journal was not complete")
	}
}

func (l lab) eventually(what string, happened func() bool) {
	l.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !happened(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			l.Fatalf("waited in vain until %s", what)
		}
	}
}

// hold makes replications of held.lua wait, in the commands that held has prepared.
func (l lab) hold() (release func()) {
	path := filepath.Join(l.folder, "hold")
	writeFile(l.T, path, "")
	return func() { _ = os.Remove(path) }
}

func held(command *exec.Cmd) *exec.Cmd {
	command.Env = append(command.Env, "HOLD=1")
	return command
}

func (l lab) start(command *exec.Cmd) *exec.Cmd {
	if err := command.Start(); err != nil {
		l.Fatal(err)
	}
	return command
}

func (l lab) hasProgress() bool {
	status := l.status()
	return strings.Contains(status, "of 900") && !strings.Contains(status, ": 0 of 900")
}

func TestFiftyKillsChangeNoByte(t *testing.T) {
	l := newLab(t, "mortal.lua")
	want := l.must(l.command("run")).stdout
	rng := random.New(1)
	for round, kills := 0, 0; kills < 50; round++ {
		if round == 30 {
			t.Fatalf("only %d runs were killed", kills)
		}
		for position := 1 + rng.IntN(6); position <= 40; position += 1 + rng.IntN(6) {
			command := l.command(fmt.Sprintf("run --journal j%d --workers %d", round, 1+rng.IntN(2)))
			command.Env = append(command.Env, fmt.Sprintf("DIE=%d %s", position, []string{"KILL", "KILL", "TERM", "INT"}[rng.IntN(4)]))
			switch got := runWith(t, command, ""); got.status {
			case -1, statusInterrupted:
				kills++
			case 0: // the journal held that position already, and now it is complete
				position = 40
			default:
				t.Fatalf("round %d, position %d: %+v", round, position, got)
			}
		}
		if got := l.must(l.command(fmt.Sprintf("run --journal j%d", round))).stdout; got != want {
			t.Fatalf("round %d gave\n%s\nand the unbroken run\n%s", round, got, want)
		}
	}
}

func TestWorkIsSavedWhileAReplicationHangs(t *testing.T) {
	l := newLab(t, "held.lua")
	release := l.hold()
	victim := l.start(held(l.command("run --journal j --workers 1")))
	l.eventually("status shows progress", l.hasProgress)
	_ = victim.Process.Kill()
	release()
	_ = victim.Wait()
	if got := l.must(l.command("run --journal j")); !strings.Contains(got.stderr, "study 1 goes on from") {
		t.Errorf("%+v", got)
	}
	l.collects()
}

func TestTwoProcessesShareAJournal(t *testing.T) {
	l := newLab(t, "held.lua")
	release := l.hold()
	var out strings.Builder
	slow := held(l.command("run --journal j", "more"))
	slow.Stdout = &out
	l.start(slow)
	l.eventually("status shows progress", l.hasProgress)
	want := l.must(l.command("run --journal j", "more")).stdout
	release()
	if err := slow.Wait(); err != nil || out.String() != want {
		t.Errorf("%v; the slow process printed\n%s\nand the other\n%s", err, &out, want)
	}
	l.collects("more")
}

func TestAFullDiskStopsTheRunAndLosesNothing(t *testing.T) {
	l := newLab(t, "mortal.lua")
	command := l.command("run --journal j")
	command.Path, command.Args = "/bin/sh", append([]string{"sh", "-c", `ulimit -f 500; exec "$@"`, "sh"}, command.Args...)
	if got := runWith(t, command, ""); got.status != statusError || !strings.Contains(got.stderr, "cannot write the journal") {
		t.Fatalf("%+v", got)
	}
	if status := l.status(); !strings.Contains(status, "120 of 120 replications (complete)") || !strings.Contains(status, "unlucky") {
		t.Error(status)
	}
	l.must(l.command("run --journal j"))
	l.collects()
}

func TestShardsCompleteDependentStudies(t *testing.T) {
	l := newLab(t, "mortal.lua")
	if got := l.must(l.command("run --journal j --shard 2/3")); !strings.Contains(l.status(), "40 of 120") || strings.Contains(got.stdout, "bias") {
		t.Errorf("%+v\n%s", got, l.status())
	}
	other := l.start(l.command("run --journal j --shard 3/3"))
	l.must(l.command("run --journal j --shard 1/3"))
	if err := other.Wait(); err != nil {
		t.Fatal(err)
	}
	l.collects()
}

// Here the script fails for want of results, without asking them for anything.
func TestAShardRunsTheScriptAgainOnceResultsAreThere(t *testing.T) {
	l := newLab(t, "held.lua")
	writeFile(t, filepath.Join(l.folder, labScript), `
		local first = study.run{model = likelihood.model{family = dist.exponential}, truth = {rate = 1}, plan = {units = 5}, reps = 20}
		print(study.map{reps = 4, run = function(i) return i * first:summary{}.bias end})`)
	l.must(l.command("run --journal j --shard 1/2 --assist 60"))
	l.collects()
}

func TestEveryChangeIsDetected(t *testing.T) {
	l := newLab(t, "held.lua")
	source := `
		local weights, other = {1, 2}, lifedata.new{time = {3, 4}}
		local function helper(x) return x + weights[2] end
		print(study.run{
			model = likelihood.model{family = dist.weibull, stress = stress.trv{at = {0.5}}}, truth = {shape = 2, scale = 1, tamper = 1},
			plan = {units = 30, censor = censor.type2{failures = 25}}, reps = 5, seed = 1, redraw = "never",
			derive = {q = function(p) return p.scale * 7 end},
			methods = {a = study.mle{level = 0.9}, b = function() return {x = helper(other:column("time")[2])} end},
		})`
	writeFile(t, filepath.Join(l.folder, labScript), source)
	l.must(l.command("run --journal j"))
	for _, c := range [][3]string{
		{"{1, 2}", "{1, 5}", "methods"}, {"{3, 4}", "{3, 5}", "methods"}, {"x + w", "x - w", "methods"}, {"0.9", "0.8", "methods"},
		{"{0.5}", "{0.50000001}", "model"}, {"shape = 2", "shape = 3", "truth"}, {"= 25", "= 26", "plan"}, {"seed = 1", "seed = 2", "seed"},
		{"never", "empty", "redraw"}, {"* 7", "* 8", "derived quantities"}, {"local weights", "\n\nlocal unrelated = 1 local weights", ""},
	} {
		logs := len(l.sizes())
		source = strings.Replace(source, c[0], c[1], 1)
		writeFile(t, filepath.Join(l.folder, labScript), source)
		got := l.must(l.command("run --journal j"))
		if changed := c[2] != ""; strings.Contains(got.stderr, "changed in its "+c[2]) != changed || (len(l.sizes()) > logs) != changed {
			t.Errorf("%q to %q: %d logs, and %q", c[0], c[1], len(l.sizes()), got.stderr)
		}
	}
}

func TestMisuseOfJournals(t *testing.T) {
	l := newLab(t, "held.lua")
	writeFile(t, filepath.Join(l.folder, "file"), "")
	for words, want := range map[string]outcome{
		"run --shard 1/2":                {statusUsage, "", "needs --journal"},
		"run --journal j --shard 0/2":    {statusUsage, "", "I from 1 to N"},
		"run --journal j --shard 1/2 -i": {statusUsage, "", "REPL"},
		"run --journal file":             {statusError, "", "must be a folder"},
		"submit --journal j":             {statusUsage, "", "--tasks 20"},
		"status j":                       {statusUsage, "", "one journal folder"},
		"run --journal j -e study.map{reps=1,run=function()return(print)end}": {statusError, "", "a journal holds only"},
	} {
		if got := runWith(t, l.command(words), ""); got.status != want.status || !strings.Contains(got.stderr, want.stderr) {
			t.Errorf("hasten %s: got %+v, want %+v", words, got, want)
		}
	}
}

func TestCtrlCKeepsPartialResults(t *testing.T) {
	s := startREPL(t, t.TempDir())
	s.send("study.run{model = likelihood.model{family = dist.exponential}, truth = {rate = 1}, plan = {units = 500}, reps = 1e7}\r")
	s.expect(" left")
	s.send("\x03")
	s.expect("interrupted\n> ")
	s.enter("study.partial():summary{}.n > 0 and study.partial()", "partial: interrupted after")
	s.send("os.exit()\r")
	s.ends(0)
}

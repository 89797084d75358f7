package slurm

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestArraysStayBelowTheLimit(t *testing.T) {
	job := Job{Shares: []int{1, 2, 3, 4, 5, 7, 12}, Count: 12}
	for limit, want := range map[int][]string{
		13: {"--array=1-5,7,12"},
		12: {"--array=0-4,6,11"},
		4:  {"--array=0-3", "--array=0,2", "--array=0"},
	} {
		var got []string
		for _, array := range job.Arrays(limit) {
			got = append(got, array.Args[2])
		}
		if !slices.Equal(got, want) {
			t.Errorf("limit %d: got %v, want %v", limit, got, want)
		}
	}
}

// A real shell runs the printed command, with a function in sbatch's place.
func TestAShellGivesEveryWordBack(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no POSIX shell")
	}
	words := []string{"my script.lua", "", "it's", `"$HOME"`, "`echo x`", "a\nEND\nb", "*", "-n", "x=1;y", `\`, "~"}
	job := Job{Name: "a b", Dir: t.TempDir(), Command: []string{"printf", "<%s>"}, Rest: words, Shares: []int{11, 12}, Count: 12}
	script := "sbatch() { SLURM_ARRAY_TASK_ID=1 SLURM_CPUS_ON_NODE=3 sh; }\n" + job.Arrays(4)[0].String()
	out, err := exec.Command("sh", "-c", script).CombinedOutput()
	if want := fmt.Sprintf("<--shard><12/12><--workers><3><%s>", strings.Join(words, "><")); err != nil || string(out) != want {
		t.Errorf("got %q, %v; want %q", out, err, want)
	}
}

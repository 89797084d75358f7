// Package slurm hands the shares of a script to Slurm as job arrays. Slurm does
// all the scheduling. It is not offered as a Go API.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A Job runs some shares of a script, one in each task.
type Job struct {
	Name    string
	Dir     string // the tasks' working directory
	Logs    string // the folder for their output
	Command []string
	// Rest follows the flags that each task adds to Command, which are --shard and --workers.
	Rest   []string
	Shares []int // ascending, counted from 1
	Count  int   // of all shares

	Partition, Account, Time, Memory string // as sbatch takes them; empty for the site's default
	CPUs                             int    // for each task; zero for the site's default
}

// An Array is one call of sbatch.
type Array struct {
	Shares string // in words
	Args   []string
	Script string // its standard input
}

// Arrays cuts the job into arrays whose task numbers stay below the site's limit.
func (j *Job) Arrays(limit int) []Array {
	var arrays []Array
	for rest := j.Shares; len(rest) > 0; {
		offset := 0
		if rest[len(rest)-1] >= limit {
			offset = rest[0]
		}
		var tasks, shares []int
		for ; len(rest) > 0 && rest[0]-offset < limit; rest = rest[1:] {
			tasks, shares = append(tasks, rest[0]-offset), append(shares, rest[0])
		}
		arrays = append(arrays, Array{Shares: fmt.Sprintf("share %s of %d", ranges(shares), j.Count), Args: j.args(tasks), Script: j.script(offset)})
	}
	return arrays
}

func (j *Job) args(tasks []int) []string {
	args := []string{
		"--parsable", "--job-name=" + j.Name, "--array=" + ranges(tasks), "--nodes=1", "--ntasks=1",
		"--output=" + filepath.Join(strings.ReplaceAll(j.Logs, "%", "%%"), "%A_%a.out"), "--open-mode=append",
	}
	for _, option := range [][2]string{{"partition", j.Partition}, {"account", j.Account}, {"time", j.Time}, {"mem", j.Memory}} {
		if option[1] != "" {
			args = append(args, "--"+option[0]+"="+option[1])
		}
	}
	if j.CPUs > 0 {
		args = append(args, "--cpus-per-task="+strconv.Itoa(j.CPUs))
	}
	return args
}

// script runs Hasten in the shell's place, so that Slurm's SIGTERM reaches it.
func (j *Job) script(offset int) string {
	share := "$SLURM_ARRAY_TASK_ID"
	if offset > 0 {
		share = fmt.Sprintf("$((SLURM_ARRAY_TASK_ID + %d))", offset)
	}
	return fmt.Sprintf("#!/bin/sh\ncd %s || exit 1\nexec %s --shard \"%s/%d\" --workers \"${SLURM_CPUS_ON_NODE:-${SLURM_CPUS_PER_TASK:-1}}\" %s\n",
		Quote(j.Dir), Quote(j.Command...), share, j.Count, Quote(j.Rest...))
}

// ranges writes ascending numbers as Slurm does: 1-3,7.
func ranges(numbers []int) string {
	var parts []string
	for i := 0; i < len(numbers); i++ {
		first := i
		for i+1 < len(numbers) && numbers[i+1] == numbers[i]+1 {
			i++
		}
		part := strconv.Itoa(numbers[first])
		if i > first {
			part += "-" + strconv.Itoa(numbers[i])
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ",")
}

var plainWord = regexp.MustCompile(`^[\w./:,+@%-][\w./:,+@%=-]*$`)

// Quote writes words so that a POSIX shell reads them back as they are.
func Quote(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		if quoted[i] = word; !plainWord.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

// String returns a shell command that submits the array.
func (a Array) String() string {
	end := "END"
	for strings.Contains(a.Script, end) {
		end += "_"
	}
	return fmt.Sprintf("sbatch %s <<'%s'\n%s%s", Quote(a.Args...), end, a.Script, end)
}

// defaultLimit is Slurm's own MaxArraySize.
const defaultLimit = 1001

var (
	maxArraySize  = regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)`)
	maxArrayTasks = regexp.MustCompile(`max_array_tasks=(\d+)`)
)

// Limit asks the site for the bound on an array's task numbers. Without an answer it assumes Slurm's default.
func Limit(ctx context.Context) (int, error) {
	config, _ := run(ctx, "", "scontrol", "show", "config")
	limit := defaultLimit
	if match := maxArraySize.FindStringSubmatch(config); match != nil {
		limit, _ = strconv.Atoi(match[1])
	}
	if match := maxArrayTasks.FindStringSubmatch(config); match != nil {
		tasks, _ := strconv.Atoi(match[1])
		limit = min(limit, tasks)
	}
	if limit < 1 {
		return 0, errors.New("this Slurm site allows no job arrays; start one job for each share with hasten run --shard I/N")
	}
	return limit, nil
}

var jobID = regexp.MustCompile(`(?m)^(\d+)(;.*)?$`)

// Submit queues the array and returns its job number.
func (a Array) Submit(ctx context.Context) (string, error) {
	out, err := run(ctx, a.Script, "sbatch", a.Args...)
	if err != nil {
		return "", err
	}
	match := jobID.FindStringSubmatch(out)
	if match == nil {
		return "", fmt.Errorf("sbatch gave no job number, but said: %s", strings.TrimSpace(out))
	}
	return match[1], nil
}

// Wait returns when no task of the jobs is queued or running. It asks less and
// less often, and bears with a controller that is silent for a while.
func Wait(ctx context.Context, jobs []string) error {
	const longestPause, mostFailures = 30 * time.Second, 20
	failures := 0
	for pause := 250 * time.Millisecond; ; pause = min(pause*11/10, longestPause) {
		out, err := run(ctx, "", "squeue", "--noheader", "--format=%i", "--jobs="+strings.Join(jobs, ","))
		switch {
		case err == nil && strings.TrimSpace(out) == "", err != nil && strings.Contains(err.Error(), "Invalid job id"):
			return nil
		case err == nil:
			failures = 0
		case failures == mostFailures:
			return err
		default:
			failures++
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
	}
}

func run(ctx context.Context, input, program string, args ...string) (string, error) {
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(ctx, program, args...)
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(input), &stdout, &stderr
	err := command.Run()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("%s was not found; submit from a Slurm login node, or use hasten run --shard I/N with another scheduler", program)
	case err != nil:
		return "", fmt.Errorf("%s failed (%w): %s", program, err, strings.TrimSpace(stderr.String()))
	}
	return stdout.String(), nil
}

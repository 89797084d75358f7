// Command release builds Hasten's archives into dist/, and checks them. Run it
// at the root of a checkout:
//
//	go run ./scripts/release [SYSTEM/PROCESSOR...]
//
// Without arguments it builds for Linux, macOS and Windows on amd64 and arm64.
// It then runs every example, outside the checkout, with the binary from this
// machine's archive and with one installed from a clone of the last commit.
//
// It is not offered as a Go API.
package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

const outputDir = "dist"

var allTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

const native = runtime.GOOS + "/" + runtime.GOARCH

func main() {
	log.SetFlags(0)
	targets := os.Args[1:]
	if len(targets) == 0 {
		targets = allTargets
	}
	if err := release(targets); err != nil {
		log.Fatal("release: ", err)
	}
}

func release(targets []string) error {
	for _, target := range targets {
		if !slices.Contains(allTargets, target) {
			return fmt.Errorf("unknown target %q; choose from %s", target, strings.Join(allTargets, ", "))
		}
	}
	if _, err := os.Stat(filepath.Join("cmd", "hasten")); err != nil {
		return errors.New("run this at the root of the checkout")
	}
	scratch, err := os.MkdirTemp("", "hasten-release")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)

	version, common, err := describe(scratch)
	if err != nil {
		return err
	}
	archives, err := buildAll(targets, version, common, scratch)
	if err != nil {
		return err
	}
	if archive, ok := archives[native]; ok {
		if err := checkArchive(archive, filepath.Join(scratch, "unpacked")); err != nil {
			return err
		}
	} else {
		log.Printf("no archive was checked: none is for %s", native)
	}
	return checkClone(filepath.Join(scratch, "cloned"))
}

// describe returns the version, and the files that every archive holds.
func describe(scratch string) (version string, common []file, err error) {
	binary, err := build(native, scratch)
	if err != nil {
		return "", nil, err
	}
	said, err := run("", nil, binary, "version")
	if err != nil {
		return "", nil, err
	}
	if version = regexp.MustCompile(`\d+\.\d+\.\d+[\w.-]*`).FindString(said); version == "" {
		return "", nil, fmt.Errorf("no version in %q", said)
	}
	if _, err := run(scratch, nil, binary, "doc", "--luals", "luals"); err != nil {
		return "", nil, err
	}
	definitions, err := collect(os.DirFS(scratch), "luals")
	if err != nil {
		return "", nil, err
	}
	manual, err := collect(os.DirFS("."), "README.md", "docs")
	return version, append(manual, definitions...), err
}

// buildAll writes the archives and their checksums, and returns each target's path.
func buildAll(targets []string, version string, common []file, scratch string) (map[string]string, error) {
	if err := os.MkdirAll(outputDir, 0o755); err != nil {
		return nil, err
	}
	paths := map[string]string{}
	var sums bytes.Buffer
	for _, target := range targets {
		archive, err := pack(target, version, common, scratch)
		if err != nil {
			return nil, err
		}
		paths[target] = filepath.Join(outputDir, archive.name)
		if err := os.WriteFile(paths[target], archive.content, 0o644); err != nil {
			return nil, err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive.content), archive.name)
		log.Print("wrote ", paths[target])
	}
	return paths, os.WriteFile(filepath.Join(outputDir, "hasten-"+version+"-SHA256SUMS"), sums.Bytes(), 0o644)
}

func pack(target, version string, common []file, scratch string) (file, error) {
	path, err := build(target, scratch)
	if err != nil {
		return file{}, err
	}
	binary, err := os.ReadFile(path)
	if err != nil {
		return file{}, err
	}
	notices, err := thirdPartyNotices(target)
	if err != nil {
		return file{}, err
	}
	files := append([]file{{name: filepath.Base(path), content: binary, executable: true}, notices}, common...)
	folder := "hasten-" + version + "-" + strings.ReplaceAll(target, "/", "-")
	if strings.HasPrefix(target, "windows/") {
		return zipped(folder, files)
	}
	return tarred(folder, files)
}

func build(target, scratch string) (string, error) {
	path := filepath.Join(scratch, filepath.FromSlash(target), binaryName(target))
	_, err := run("", environment(target), "go", "build", "-trimpath", "-ldflags=-s -w", "-o", path, "./cmd/hasten")
	return path, err
}

func binaryName(target string) string {
	if strings.HasPrefix(target, "windows/") {
		return "hasten.exe"
	}
	return "hasten"
}

func environment(target string) []string {
	system, processor, _ := strings.Cut(target, "/")
	return []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + processor}
}

// run returns a command's standard output.
func run(dir string, env []string, name string, args ...string) (string, error) {
	command := exec.Command(name, args...)
	command.Dir, command.Env = dir, append(os.Environ(), env...)
	var stderr bytes.Buffer
	command.Stderr = &stderr
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", command, err, &stderr)
	}
	return string(output), nil
}

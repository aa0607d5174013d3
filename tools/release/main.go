// Command release builds the release archives and their checksums. From the module's root:
//
//	go run ./tools/release [-o FOLDER] [OS/ARCH...]
package main

import (
	"crypto/sha256"
	"debug/buildinfo"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const mainPackage = "./cmd/jitsched"

var allTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

func main() {
	log.SetFlags(0)
	folder := flag.String("o", "dist", "the `folder` to write to")
	flag.Parse()
	targets := flag.Args()
	if len(targets) == 0 {
		targets = allTargets
	}
	if err := release(*folder, targets); err != nil {
		log.Fatal("release: ", err)
	}
}

func release(folder string, targets []string) error {
	for _, target := range targets {
		if !slices.Contains(allTargets, target) {
			return fmt.Errorf("%q is not one of %s", target, strings.Join(allTargets, ", "))
		}
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	var checksums []byte
	for _, target := range targets {
		goos, goarch, _ := strings.Cut(target, "/")
		name, data, err := platform{goos, goarch}.archive()
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		if err := os.WriteFile(filepath.Join(folder, name), data, 0o644); err != nil {
			return err
		}
		fmt.Println(filepath.Join(folder, name))
		checksums = fmt.Appendf(checksums, "%x  %s\n", sha256.Sum256(data), name)
	}
	return os.WriteFile(filepath.Join(folder, "SHA256SUMS"), checksums, 0o644)
}

type platform struct{ goos, goarch string }

// goCommand runs the go command for this platform, and returns what it prints.
func (p platform) goCommand(args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+p.goos, "GOARCH="+p.goarch)
	cmd.Stderr = os.Stderr
	output, err := cmd.Output()
	return strings.TrimSpace(string(output)), err
}

// archive builds the program and packs it with the manual and the licences.
func (p platform) archive() (name string, data []byte, err error) {
	scratch, err := os.MkdirTemp("", "jitsched-release-")
	if err != nil {
		return "", nil, err
	}
	defer os.RemoveAll(scratch)
	program, extension, pack := "jitsched", ".tar.gz", packTarGz
	if p.goos == "windows" {
		program, extension, pack = "jitsched.exe", ".zip", packZip
	}
	built := filepath.Join(scratch, program)
	if _, err := p.goCommand("build", "-buildvcs=auto", "-trimpath", "-ldflags=-s -w", "-o", built, mainPackage); err != nil {
		return "", nil, err
	}
	version, committed, err := stamp(built)
	if err != nil {
		return "", nil, err
	}
	files, err := p.companions()
	if err != nil {
		return "", nil, err
	}
	name = fmt.Sprintf("jitsched_%s_%s_%s", version, p.goos, p.goarch)
	data, err = pack(bundle{name, committed, append(files, member{program, built, 0o755})})
	return name + extension, data, err
}

// stamp returns the version that the program reports, and the time of its commit.
func stamp(program string) (version string, committed time.Time, err error) {
	info, err := buildinfo.ReadFile(program)
	if err != nil {
		return "", time.Time{}, err
	}
	committed = time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC) // for a build outside git
	for _, setting := range info.Settings {
		if setting.Key == "vcs.time" {
			committed, err = time.Parse(time.RFC3339, setting.Value)
		}
	}
	return strings.Trim(info.Main.Version, "()"), committed, err
}

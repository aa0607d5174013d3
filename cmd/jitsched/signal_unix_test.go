//go:build unix

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jitsched/jitsched/problem"
)

// solveFromPipe starts an hour's solve of a named pipe. It returns the pipe's other end, which
// opens only once the program is reading, and so is ready for signals.
func solveFromPipe(t *testing.T, stdout, stderr *bytes.Buffer, flags ...string) (*exec.Cmd, *os.File) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "jobs.json")
	require.NoError(t, syscall.Mkfifo(path, 0o600))
	cmd := exec.CommandContext(t.Context(), "jitsched", append([]string{"solve", path, "--method=sa", "--time-limit=1h"}, flags...)...)
	cmd.Stdout, cmd.Stderr = stdout, stderr
	require.NoError(t, cmd.Start())
	pipe, err := os.OpenFile(path, os.O_WRONLY, 0)
	require.NoError(t, err)
	t.Cleanup(func() { pipe.Close() })
	return cmd, pipe
}

func TestASignalPrintsAndSavesTheBestSoFar(t *testing.T) {
	in, err := problem.Generate(problem.PaperClasses()[71], 1)
	require.NoError(t, err)
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		var stdout, stderr bytes.Buffer
		path := filepath.Join(t.TempDir(), "plan.json")
		cmd, pipe := solveFromPipe(t, &stdout, &stderr, "--json", "-o", path)
		require.NoError(t, in.WriteJSON(pipe))
		require.NoError(t, pipe.Close())
		require.NoError(t, cmd.Process.Signal(signal))
		require.NoError(t, cmd.Wait(), "%s", &stderr)

		assert.Contains(t, stderr.String(), "interrupted: this is the best schedule so far")
		saved, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.Equal(t, stdout.String(), string(saved))
		result, err := problem.ParseResult(saved)
		require.NoError(t, err)
		audit, err := problem.Check(in, result)
		require.NoError(t, err)
		assert.Empty(t, audit.Violations)
	}
}

func TestASecondSignalEndsAProcessThatIsStuck(t *testing.T) {
	var stdout, stderr bytes.Buffer
	cmd, _ := solveFromPipe(t, &stdout, &stderr)
	go func() {
		for cmd.Process.Signal(os.Interrupt) == nil {
			time.Sleep(50 * time.Millisecond)
		}
	}()
	require.EqualError(t, cmd.Wait(), "exit status 1")
	assert.Contains(t, stderr.String(), "interrupted twice")
}

func TestAClosedPipeEndsQuietly(t *testing.T) {
	reader, writer, err := os.Pipe()
	require.NoError(t, err)
	require.NoError(t, reader.Close())
	defer writer.Close()
	run := func(args ...string) (stderr string, err error) {
		var notices bytes.Buffer
		cmd := exec.Command("jitsched", args...)
		cmd.Stdout, cmd.Stderr = writer, &notices
		err = cmd.Run()
		return notices.String(), err
	}
	plan := filepath.Join(t.TempDir(), "plan.json")
	for _, args := range [][]string{{"solve", "../../testdata/table2.json", "--method=sa", "-qo", plan}, {"generate"}, {"--help"}} {
		stderr, err := run(args...)
		require.NoError(t, err, args)
		assert.Empty(t, stderr, args)
	}
	assert.FileExists(t, plan)
	_, err = run("check", "../../testdata/pistons.json", plan)
	assert.EqualError(t, err, "exit status 1", "a failed check still fails")
}

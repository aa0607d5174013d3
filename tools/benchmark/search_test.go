package main

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jitsched/jitsched/problem"
)

// runSearchOn runs the subcommand on a set of two problems, whose optima are 0 and 1*2 + 5*1 = 7.
func runSearchOn(t *testing.T, best string, flags ...string) (string, error) {
	data := t.TempDir()
	folder := filepath.Join(data, "public", "orlib-wt")
	require.NoError(t, os.MkdirAll(folder, 0o755))
	require.NoError(t, os.WriteFile(filepath.Join(folder, "wt2.txt"), []byte("1 1 1 1 9 9\n2 3 2 1 1 0\n"), 0o644))
	require.NoError(t, os.WriteFile(filepath.Join(folder, "best.csv"), []byte("instance,value,status\n"+best), 0o644))
	var out bytes.Buffer
	root := newRoot()
	root.SetArgs(append([]string{"search", data, "--sets", "orlib-wt", "--time-scale", "0.01"}, flags...))
	root.SetOut(&out)
	root.SetErr(io.Discard)
	err := root.ExecuteContext(t.Context())
	return out.String(), err
}

func TestSearchTableSaysWhetherTheTargetIsMet(t *testing.T) {
	out, err := runSearchOn(t, "wt2-1,0,optimal\nwt2-2,7,optimal\n")
	require.NoError(t, err)
	assert.Contains(t, out, "| orlib-wt | 0.01 s, 1 thread | the reference or better in 98% of runs | 2 of 2 runs | yes |")

	out, err = runSearchOn(t, "wt2-1,0,optimal\nwt2-2,6,best-known\n")
	require.NoError(t, err)
	assert.Contains(t, out, "| 1 of 2 runs | **no** |")

	out, err = runSearchOn(t, "wt2-1,0,optimal\nwt2-2,6,best-known\n", "--every", "2")
	require.NoError(t, err)
	assert.Contains(t, out, "| 1 of 1 runs | yes |")
}

func TestSearchTableFailsOnBadData(t *testing.T) {
	_, err := runSearchOn(t, "wt2-2,8,optimal\n")
	require.ErrorContains(t, err, "the cost 7 is below the proven optimum, 8")
	_, err = runSearchOn(t, "wt2-2,many,optimal\n")
	require.ErrorContains(t, err, `line 2 has no number in column "value"`)
	_, err = runSearchOn(t, "", "--sets", "taillard")
	assert.ErrorIs(t, err, problem.ErrInvalid)
}

func TestGoalsJudgeGaps(t *testing.T) {
	var runs tally
	runs.add(101, 100)
	runs.add(299.5, 300) // The summed gap is 0.5 in 400; the mean gap counts this run as 0.
	measured, met := goal{reached: 50, meanGap: new(0.5), summedGap: new(0.125)}.judge(runs)
	assert.Equal(t, "1 of 2 runs; mean gap 0.5000%; summed cost +0.1250%", measured)
	assert.True(t, met)
	for _, missed := range []goal{{reached: 51}, {meanGap: new(0.49)}, {summedGap: new(0.12)}, {belowMean: true}} {
		_, met := missed.judge(runs)
		assert.False(t, met, missed.String())
	}
}

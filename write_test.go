package jitsched_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jitsched/jitsched"
	"github.com/jitsched/jitsched/problem"
)

func TestWriteResultKeepsTheOldFileWhenItRefuses(t *testing.T) {
	in := &problem.Instance{Machines: []problem.Machine{{ID: "M"}}, Jobs: []problem.Job{{ID: "A", Processing: 2, Due: 1}}}
	result := &problem.Result{Cost: 1, Machines: problem.Schedule{{ID: "M", Jobs: []problem.Placement{{ID: "A", End: 2}}}}}
	page := filepath.Join(t.TempDir(), "plan.html")
	require.NoError(t, jitsched.CheckResultPath(page))
	require.NoError(t, jitsched.WriteResult(page, in, result))

	require.ErrorIs(t, jitsched.WriteResult(page, in, nil), problem.ErrInvalid)
	require.ErrorIs(t, jitsched.WriteResult(page, in, &problem.Result{}), problem.ErrInvalid)
	require.ErrorIs(t, jitsched.WriteResult(page+".pdf", in, result), problem.ErrInvalid)
	require.ErrorIs(t, jitsched.CheckResultPath(filepath.Join(page, "plan.json")), problem.ErrInvalid)
	saved, err := os.ReadFile(page)
	require.NoError(t, err)
	assert.Contains(t, string(saved), "A on M: 0 to 2, setup 0, due 1, 1 late")
}

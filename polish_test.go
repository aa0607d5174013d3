package jitsched_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jitsched/jitsched"
	"github.com/jitsched/jitsched/problem"
)

func TestPolishImprovesAMethodsResult(t *testing.T) {
	in, err := problem.Generate(problem.Class{Jobs: 30, Machines: 4, Tardiness: 0.2, Range: 0.6}, 1)
	require.NoError(t, err)
	options := jitsched.Options{Method: jitsched.SA, Iterations: 5}
	plain, err := jitsched.Solve(t.Context(), in, options)
	require.NoError(t, err)

	var last float64
	options.Polish, options.OnImprove = true, func(p jitsched.Progress) { last = p.Cost }
	polished, err := jitsched.Solve(t.Context(), in, options)
	require.NoError(t, err)
	assert.Less(t, polished.Cost, plain.Cost/2)
	assert.InDelta(t, polished.Cost, last, 1e-9)
	audit, err := problem.Check(in, polished)
	require.NoError(t, err)
	assert.Empty(t, audit.Violations)
}

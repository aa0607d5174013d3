package highs_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/jitsched/jitsched/internal/highs"
)

func TestOpenAndSolve(t *testing.T) {
	for integer, want := range map[bool]float64{false: 1.5, true: 2} {
		s, err := highs.Open(context.Background(), highs.Config{})
		require.NoError(t, err)
		require.NoError(t, s.AddRows([]highs.Row{{Lower: 3, Upper: math.Inf(1)}}))
		require.NoError(t, s.AddColumns([]highs.Column{{Cost: 1, Upper: 9, Integer: integer, Rows: []int32{0}, Values: []float64{2}}}))
		got, err := s.Run(context.Background())
		require.NoError(t, err)
		t.Log(got)
		require.Equal(t, []float64{want}, got.Values)
		require.Equal(t, want, got.Bound)
		s.Close()
	}
}

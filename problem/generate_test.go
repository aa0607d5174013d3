package problem_test

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/jitsched/jitsched/problem"
)

func generate(t *testing.T, class problem.Class, seed uint64) *problem.Instance {
	t.Helper()
	in, err := problem.Generate(class, seed)
	require.NoError(t, err)
	require.NoError(t, in.Validate())
	return in
}

// assertUniform checks that draws, rounded to 0.01, fill an interval evenly.
func assertUniform(t *testing.T, name string, draws []float64, low, high float64) {
	t.Helper()
	slices.Sort(draws)
	assert.GreaterOrEqual(t, draws[0], low-0.005, name)
	assert.LessOrEqual(t, draws[len(draws)-1], high+0.005, name)
	for tenth := range 11 {
		share := float64(tenth) / 10
		// Kolmogorov's bound at the 0.1% level.
		slack := 1.95/math.Sqrt(float64(len(draws)))*(high-low) + 0.005
		assert.InDelta(t, low+share*(high-low), draws[tenth*(len(draws)-1)/10], slack, "%s at %v", name, share)
	}
}

func TestGenerateFollowsTheRecipe(t *testing.T) {
	const jobs, machines = 600, 20
	in := generate(t, problem.Class{Jobs: jobs, Machines: machines, Tardiness: 0.4, Range: 0.8}, 3)
	assert.Equal(t, 0.8, *in.LearningRate)
	speeds, durations, choices := map[float64]bool{}, map[float64]bool{}, map[int]bool{}
	for _, machine := range in.Machines {
		speeds[*machine.Speed] = true
	}
	var total float64
	var dues, initialSetups, setups []float64
	for j, job := range in.Jobs {
		total += job.Processing
		durations[job.Processing], choices[len(job.Machines)] = true, true
		dues, initialSetups = append(dues, job.Due), append(initialSetups, job.InitialSetup)
		setups = append(setups, in.Setups[j][(j+1)%jobs], in.Setups[(j+1)%jobs][j])
		assert.Zero(t, in.Setups[j][j])
	}
	assert.Equal(t, []float64{0.6, 0.8, 1}, slices.Sorted(maps.Keys(speeds)))
	assert.Len(t, choices, machines, "a job may have from one machine to all")
	assert.Len(t, durations, 25)
	assert.True(t, durations[1] && durations[25])

	mean := total / jobs
	makespan := 1.3 * total / machines // The mean setup is 0.3 of the mean duration.
	assertUniform(t, "setups", setups, 0.2*mean, 0.4*mean)
	assertUniform(t, "initial setups", initialSetups, 0.2*mean, 0.4*mean)
	assertUniform(t, "due dates", dues, 0.2*makespan, makespan) // 1 - 0.4 ± 0.8/2
}

func TestPaperClasses(t *testing.T) {
	classes := problem.PaperClasses()
	require.Len(t, classes, 72)
	assert.Equal(t, problem.Class{Name: "num01", Jobs: 6, Machines: 2, Tardiness: 0.2, Range: 0.6}, classes[0])
	assert.Equal(t, problem.Class{Name: "num29", Jobs: 14, Machines: 4, Tardiness: 0.4, Range: 0.8}, classes[28])
	assert.Equal(t, problem.Class{Name: "num72", Jobs: 40, Machines: 6, Tardiness: 0.4, Range: 1}, classes[71])
}

// Published experiments name a seed, so what a seed draws must never change.
func TestGenerateIsPinned(t *testing.T) {
	digest := func(seed uint64) string {
		hash := sha256.New()
		for _, class := range problem.PaperClasses() {
			require.NoError(t, generate(t, class, seed).WriteJSON(hash))
		}
		return fmt.Sprintf("%.8x", hash.Sum(nil))
	}
	assert.Equal(t, "b5e94fa6a4de9872", digest(1))
	assert.NotEqual(t, digest(1), digest(2))
}

func TestGenerateRefusesABadClass(t *testing.T) {
	_, err := problem.Generate(problem.Class{Jobs: 2001, Tardiness: math.NaN(), Range: -1}, 1)
	assert.Equal(t, []string{
		"jobs: 2001 is outside the limits, 1 to 2000",
		"machines: must be positive, but is 0",
		"tardiness: is NaN, not a number",
		"range: may not be negative, but is -1",
	}, faults(t, err))
}

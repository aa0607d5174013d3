package heuristics

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/jitsched/jitsched/problem"
)

// PSO runs the particle swarm of the paper's section 4.4. An iteration moves every particle, and
// the starts join the swarm.
//
// A position holds two keys from 0 to 1 for each job. One picks among the job's eligible
// machines, and each machine runs its jobs in the order of the other.
func PSO(ctx context.Context, in *problem.Instance, options Options, params PSOParams) (problem.Solution, error) {
	all := Params{PSO: params}.WithDefaults()
	return runPaperTrial(ctx, in, options, all, all.PSO.Particles, func(t *paperTrial) { t.fly(all.PSO) })
}

type particle struct {
	position, velocity, best []float64
	bestCost                 float64
}

// fly is Algorithm 1.
func (t *paperTrial) fly(params PSOParams) {
	var swarm []*particle
	var leader *particle
	for _, member := range t.populate(params.Particles) {
		if t.over() {
			return
		}
		p := t.newParticle(member, params)
		if swarm = append(swarm, p); leader == nil || p.bestCost < leader.bestCost {
			leader = p
		}
	}
	t.iterate(params.Iterations, func(i, n float64) {
		inertia := *params.InertiaMax - (*params.InertiaMax-*params.InertiaMin)*i/n // (25)
		for _, p := range swarm {
			if t.over() {
				return
			}
			t.moveParticle(p, leader.best, inertia, params)
			if cost := t.evaluate(t.decodeKeys(p.position)).cost; cost < p.bestCost {
				p.best, p.bestCost = append(p.best[:0], p.position...), cost
			}
			if p.bestCost < leader.bestCost {
				leader = p
			}
		}
	})
}

func (t *paperTrial) newParticle(c chromosome, params PSOParams) *particle {
	position := t.encodeKeys(c.sequences)
	velocity := make([]float64, len(position))
	for d := range velocity {
		velocity[d] = *params.VelocityMin + (*params.VelocityMax-*params.VelocityMin)*t.rng.Float64()
	}
	return &particle{position: position, velocity: velocity, best: slices.Clone(position), bestCost: c.cost}
}

// moveParticle is (23) and (24). A key that leaves its range is reflected back into it.
func (t *paperTrial) moveParticle(p *particle, swarmBest []float64, inertia float64, params PSOParams) {
	for d, x := range p.position {
		v := inertia*p.velocity[d] + *params.C1*t.rng.Float64()*(p.best[d]-x) + *params.C2*t.rng.Float64()*(swarmBest[d]-x)
		v = min(max(v, *params.VelocityMin), *params.VelocityMax)
		x += v
		p.position[d], p.velocity[d] = math.Abs(x-2*math.Round(x/2)), v
	}
}

// encodeKeys returns a random one of the positions that decode to these sequences: first every
// job's order key, then every job's machine key.
func (t *paperTrial) encodeKeys(sequences problem.Sequences) []float64 {
	n := len(t.model.Jobs)
	// Keeping off the ends of a slot stops rounding from moving a key into the next.
	within := func(slot, slots int) float64 { return (float64(slot) + 0.01 + 0.98*t.rng.Float64()) / float64(slots) }
	keys := make([]float64, 2*n)
	for k, sequence := range sequences {
		for r, j := range sequence {
			eligible := t.model.Jobs[j].Machines
			choice, _ := slices.BinarySearch(eligible, k)
			keys[j], keys[n+j] = within(r, len(sequence)), within(choice, len(eligible))
		}
	}
	return keys
}

func (t *paperTrial) decodeKeys(keys []float64) problem.Sequences {
	n := len(t.model.Jobs)
	sequences := make(problem.Sequences, len(t.model.Machines))
	for j, key := range keys[n:] {
		eligible := t.model.Jobs[j].Machines
		k := eligible[min(int(key*float64(len(eligible))), len(eligible)-1)]
		sequences[k] = append(sequences[k], j)
	}
	for _, sequence := range sequences {
		slices.SortFunc(sequence, func(i, j int) int { return cmp.Or(cmp.Compare(keys[i], keys[j]), i-j) })
	}
	return sequences
}

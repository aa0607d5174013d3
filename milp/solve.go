package milp

import (
	"context"
	"errors"
	"fmt"

	"github.com/jitsched/jitsched/heuristics"
	"github.com/jitsched/jitsched/internal/guard"
	"github.com/jitsched/jitsched/internal/highs"
	"github.com/jitsched/jitsched/internal/model"
	"github.com/jitsched/jitsched/internal/timing"
	"github.com/jitsched/jitsched/problem"
)

// Solve runs HiGHS until it proves the optimum or ctx ends, and returns the best schedule known
// by then with a lower bound. It returns a schedule even if HiGHS has found none.
//
// A model that is too large is refused at once, with an error that matches problem.ErrInvalid.
func Solve(ctx context.Context, in *problem.Instance, options Options) (solution problem.Solution, err error) {
	defer guard.Recover(&err)
	s, err := newSession(ctx, in, options)
	if err != nil {
		return solution, err
	}
	defer s.close()
	options.improve(s.best)
	if s.solver == nil || s.best.Cost == 0 {
		return s.best, nil
	}
	var proof Proof
	if options.Start != nil {
		started := s.best.Cost
		proof, err = s.run(ctx, s.best.Sequences)
		// Given a start, HiGHS calls it optimal even if it has wrongly found the model infeasible.
		if err == nil && proof.Finished && proof.Cost >= started-problem.Tolerance(started) {
			proof, err = s.prove(ctx)
		}
	}
	if options.Start == nil || errors.Is(err, errRefuted) {
		proof, err = s.prove(ctx)
	}
	s.best.LowerBound = min(proof.LowerBound, s.best.Cost)
	if err != nil {
		options.notice(fmt.Sprintf("no lower bound: %v; method exact may prove one", err))
	} else if proof.Finished && s.best.Status() != problem.Optimal {
		options.notice("HiGHS's tolerances are too coarse for this range of times and weights to close the gap; method exact may close it")
	}
	options.improve(s.best)
	return s.best, nil
}

// Proof is what HiGHS itself found.
type Proof struct {
	// Solution holds HiGHS's sequences, nil if it has none, with their cost by the evaluator.
	problem.Solution
	// Objective is HiGHS's own figure for those sequences.
	Objective float64
	// Finished reports that HiGHS searched to the end.
	Finished bool
}

// Prove is Solve for cross-checks. It gives HiGHS no MIP start, and returns HiGHS's own schedule
// and objective, not the best known. It fails if HiGHS contradicts a known schedule.
func Prove(ctx context.Context, in *problem.Instance, options Options) (proof Proof, err error) {
	defer guard.Recover(&err)
	s, err := newSession(ctx, in, options)
	if err != nil {
		return proof, err
	}
	defer s.close()
	switch {
	case len(in.Jobs) == 0:
		return Proof{Solution: s.best, Finished: true}, nil
	case s.solver == nil:
		return proof, nil
	}
	return s.prove(ctx)
}

// session solves one model. Its best schedule only ever improves.
type session struct {
	model       *model.Model
	formulation Formulation
	pinned      problem.Sequences
	solver      *highs.Solver
	best        problem.Solution
}

// newSession finds a first schedule, whose cost limits the model, and opens HiGHS if there is time.
func newSession(ctx context.Context, in *problem.Instance, options Options) (*session, error) {
	m, err := options.Formulation.compile(in)
	if err != nil {
		return nil, err
	}
	greedy, err := heuristics.Greedy(in)
	if err != nil {
		return nil, err
	}
	starts := []problem.Sequences{greedy.Sequences}
	if options.Start != nil {
		starts = []problem.Sequences{options.Start, greedy.Sequences}
	}
	s := &session{model: m, formulation: options.Formulation}
	if s.best, err = heuristics.GA(ctx, in, heuristics.Options{Starts: starts}, heuristics.GAParams{}); err != nil {
		return nil, err
	}
	s.solver, err = options.open(ctx)
	return s, err
}

func (s *session) close() {
	if s.solver != nil {
		s.solver.Close()
	}
}

var errRefuted = errors.New("HiGHS's answer contradicts a known schedule")

// prove runs without a start, so that HiGHS must itself find a schedule as good as the known
// one. If it does not, it has gone wrong, most often in presolve, and gets one try without.
func (s *session) prove(ctx context.Context) (Proof, error) {
	proof, err := s.run(ctx, nil)
	if !errors.Is(err, errRefuted) {
		return proof, err
	}
	if err := s.solver.SetString("presolve", "off"); err != nil {
		return Proof{}, err
	}
	return s.run(ctx, nil)
}

// run builds the model below the best known cost and runs HiGHS once.
func (s *session) run(ctx context.Context, start problem.Sequences) (Proof, error) {
	f := scaledFrame(s.model, s.best.Cost)
	f.pinned = s.pinned
	p := s.formulation.build(f)
	if ctx.Err() != nil {
		return Proof{}, nil
	}
	err := errors.Join(p.load(s.solver), s.solver.SetFloat("objective_bound", f.ceiling))
	if err == nil && start != nil {
		err = s.solver.SetStart(p.encode(start))
	}
	if err != nil {
		return Proof{}, err
	}
	found, err := s.solver.Run(ctx)
	if err != nil {
		return Proof{}, err
	}
	return s.judge(f, p, found)
}

// judge re-times HiGHS's schedule, and takes its bound only as far as its tolerances allow.
func (s *session) judge(f *frame, p *program, found highs.Solution) (Proof, error) {
	proof := Proof{Finished: found.Status == highs.Optimal}
	if found.Values != nil {
		proof.Sequences = p.decode(found.Values, len(s.model.Jobs), len(s.model.Machines))
	}
	if proof.Sequences != nil {
		proof.Cost, proof.Objective = timing.New(s.model).Total(proof.Sequences), f.cost(found.Objective)
		if proof.Cost < s.best.Cost {
			s.best = proof.Solution
		}
	}
	bound := f.cost(max(0, found.Bound-f.noise))
	switch {
	case found.Status != highs.Stopped && (!proof.Finished || proof.Sequences == nil):
		return Proof{}, fmt.Errorf("%w: its status is %v", errRefuted, found.Status)
	case bound > s.best.Cost+problem.Tolerance(s.best.Cost):
		return Proof{}, fmt.Errorf("%w: its bound is %v, but one costs %v", errRefuted, bound, s.best.Cost)
	case proof.Finished && s.best.Cost-bound <= problem.Tolerance(s.best.Cost)*min(1, s.best.Cost):
		bound = s.best.Cost
	}
	proof.LowerBound = min(bound, s.best.Cost)
	return proof, nil
}

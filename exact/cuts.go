package exact

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"
)

// cut is a subset-row cut (Jepsen, Petersen, Spoorendonk and Pisinger): of three jobs, at most one
// machine runs two or more. A column that does is said to meet the cut. Cuts are used only once
// the columns have been enumerated, so labelling never has to know of them.
type cut [3]int32

// cutSet finds the cuts that a column without repeats meets, 64 at a time.
type cutSet struct {
	list []cut
	// masks[word][job] has a bit for each of that word's cuts that holds the job.
	masks [][]uint64
}

func newCutSet(jobs int, list []cut) cutSet {
	set := cutSet{list: list}
	for i, cut := range list {
		if i%64 == 0 {
			set.masks = append(set.masks, make([]uint64, jobs))
		}
		for _, j := range cut {
			set.masks[i/64][j] |= 1 << (i % 64)
		}
	}
	return set
}

// metBy yields the indices of the cuts that a column meets, ascending.
func (s *cutSet) metBy(c *column) iter.Seq[int] {
	return func(yield func(int) bool) {
		for word, masks := range s.masks {
			var once, twice uint64
			for _, j := range c.Jobs {
				once, twice = once|masks[j], twice|once&masks[j]
			}
			for ; twice != 0; twice &= twice - 1 {
				if !yield(64*word + bits.TrailingZeros64(twice)) {
					return
				}
			}
		}
	}
}

// violatedCuts returns the cuts that a mix breaks most, spread over the jobs.
func violatedCuts(jobs int, columns []*column, shares []float64) (cuts []cut) {
	const minViolation, maxCuts, maxPerJob = 0.02, 50, 6
	// together[a][b] lists the columns in use that hold both jobs.
	together, weight := make([][]int, jobs*jobs), make([]float64, jobs*jobs)
	for i, c := range columns {
		if shares[i] <= integrality {
			continue
		}
		for _, a := range c.Jobs {
			for _, b := range c.Jobs {
				pair := int(a)*jobs + int(b)
				together[pair], weight[pair] = append(together[pair], i), weight[pair]+shares[i]
			}
		}
	}
	type violation struct {
		cut cut
		sum float64
	}
	var violations []violation
	for a := range jobs {
		for b := a + 1; b < jobs; b++ {
			for c := b + 1; c < jobs; c++ {
				sum := weight[a*jobs+b] + weight[a*jobs+c] + weight[b*jobs+c]
				for _, i := range together[a*jobs+b] {
					if sum > 1 && slices.Contains(columns[i].Jobs, int32(c)) {
						sum -= 2 * shares[i] // Counted in all three pairs.
					}
				}
				if sum > 1+minViolation {
					violations = append(violations, violation{cut{int32(a), int32(b), int32(c)}, sum})
				}
			}
		}
	}
	slices.SortStableFunc(violations, func(x, y violation) int { return cmp.Compare(y.sum, x.sum) })
	uses := make([]int, jobs)
	for _, v := range violations {
		if len(cuts) < maxCuts && max(uses[v.cut[0]], uses[v.cut[1]], uses[v.cut[2]]) < maxPerJob {
			cuts = append(cuts, v.cut)
			for _, j := range v.cut {
				uses[j]++
			}
		}
	}
	return cuts
}

package main

import (
	"errors"
	"math"
	"strconv"
	"time"
)

// processStart is where a time limit counts from, so that it covers reading the input.
var processStart = time.Now()

// timeLimit is a flag that takes a duration, such as 1m30s, or a bare number of seconds.
type timeLimit time.Duration

func (l *timeLimit) Type() string { return "duration" }

func (l *timeLimit) String() string {
	if *l == 0 {
		return ""
	}
	return time.Duration(*l).String()
}

func (l *timeLimit) Set(text string) error {
	limit, err := time.ParseDuration(text)
	if seconds, notBare := strconv.ParseFloat(text, 64); notBare == nil && math.Abs(seconds) < 1e9 {
		limit, err = time.Duration(seconds*float64(time.Second)), nil
	}
	switch {
	case err != nil:
		return errors.New("write seconds, such as 2.5, or a duration, such as 500ms or 1m30s")
	case limit <= 0:
		return errors.New("it must be positive")
	}
	*l = timeLimit(limit)
	return nil
}

// solvingTime returns how much of a command's limit the solver may take: what reading has left,
// less an allowance for stopping and for printing and saving this many jobs.
func solvingTime(limit, spent time.Duration, jobs, files int) time.Duration {
	const printJob, saveJob = 10 * time.Microsecond, 30 * time.Microsecond
	stopping := min(limit/100, 100*time.Millisecond)
	writing := time.Duration(jobs) * (printJob + time.Duration(files)*saveJob)
	return max(time.Millisecond, limit-spent-stopping-writing)
}

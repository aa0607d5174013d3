package jitsched

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/jitsched/jitsched/internal/guard"
	"github.com/jitsched/jitsched/internal/invalid"
	"github.com/jitsched/jitsched/internal/publicsets"
	"github.com/jitsched/jitsched/internal/textfile"
	"github.com/jitsched/jitsched/problem"
)

// ReadOptions say how files are read. The zero value reads whatever is unambiguous.
type ReadOptions struct {
	// Format defaults to the one that the file's extension stands for.
	Format string
	// Machines and Jobs are the counts that some public formats leave out.
	Machines, Jobs int
	// DueFraction gives orlib-cdd its common due date, as a share of the total processing time.
	DueFraction float64
	// OnNotice is told, a line at a time, of what was assumed or passed over.
	OnNotice func(string)
}

// ReadInstance reads and validates an instance, whose name defaults to the file's stem.
// Its errors name the file and match problem.ErrInvalid.
func ReadInstance(path string, options ReadOptions) (in *problem.Instance, err error) {
	defer guard.Recover(&err)
	public, number := slices.Contains(publicsets.Formats(), options.Format), 0
	if file, suffix, found := strings.Cut(path, "#"); found && public {
		path = file
		if number, err = strconv.Atoi(suffix); err != nil {
			return nil, invalid.Errorf("%s: %q is not the number of a problem", path, suffix)
		}
	}
	text, err := textfile.Read(path, options.OnNotice)
	if err != nil {
		return nil, err
	}
	if public {
		return publicsets.Parse(path, text, publicsets.Options{
			Format: options.Format, Problem: number, Machines: options.Machines, Jobs: options.Jobs, H: options.DueFraction,
		})
	}
	if in, err = problem.ParseInstance(text); err != nil {
		return nil, invalid.Errorf("%s: %w", path, err)
	}
	if in.Name == "" {
		in.Name = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	}
	return in, nil
}

// ReadResult reads a result of the instance. It does not judge it: problem.Check does.
func ReadResult(path string, _ *problem.Instance, options ReadOptions) (result *problem.Result, err error) {
	defer guard.Recover(&err)
	text, err := textfile.Read(path, options.OnNotice)
	if err != nil {
		return nil, err
	}
	if result, err = problem.ParseResult(text); err != nil {
		return nil, invalid.Errorf("%s: %w", path, err)
	}
	return result, nil
}

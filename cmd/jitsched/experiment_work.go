package main

import (
	"fmt"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"

	"github.com/jitsched/jitsched/experiment"
)

// workFlags say how runs and proofs are carried out. They may change when an experiment is resumed.
type workFlags struct{ options experiment.Options }

func (f *workFlags) register(cmd *cobra.Command) {
	cmd.Flags().IntVar(&f.options.Workers, "threads", 0, "use at most `N` cores, one for each run (default all)")
	cmd.Flags().BoolVar(&f.options.NoDownload, "no-download", false, "never fetch the portable HiGHS")
}

// watch calls work with options that show its progress, and then says how much it did.
func (f *workFlags) watch(cmd *cobra.Command, noun string, work func(experiment.Options) error) error {
	var bar *progressbar.ProgressBar
	blank := func() {
		if bar != nil {
			_ = bar.Clear() // A terminal that has gone must not stop the work.
		}
	}
	earlier, done, options := -1, 0, f.options
	options.OnNotice = func(text string) {
		blank()
		noticef(cmd, "%s", text)
	}
	options.OnProgress = func(now, total int) {
		if done = now; earlier < 0 {
			if earlier = now; now < total && showsProgress(cmd) {
				bar = newProgressBar(cmd, noun, total-earlier)
			}
		} else if bar != nil {
			_ = bar.Add(1)
		}
	}
	err := work(options)
	blank()
	if err != nil {
		return err
	}
	text := fmt.Sprintf("%s done: %d", noun, done)
	if earlier > 0 {
		text += fmt.Sprintf(", of which %d before", earlier)
	}
	noticef(cmd, "%s", text)
	return nil
}

func newProgressBar(cmd *cobra.Command, noun string, steps int) *progressbar.ProgressBar {
	return progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(cmd.ErrOrStderr()), progressbar.OptionSetDescription(noun),
		progressbar.OptionSetWidth(max(5, min(40, terminalWidth(cmd.ErrOrStderr())-50))),
		progressbar.OptionShowCount(), progressbar.OptionSetRenderBlankState(true),
		progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
}

func (f *workFlags) prove(cmd *cobra.Command, folder string, limit timeLimit) error {
	return f.watch(cmd, "proofs", func(options experiment.Options) error {
		return experiment.Prove(cmd.Context(), folder, time.Duration(limit), options)
	})
}

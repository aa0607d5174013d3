//go:build (linux || darwin || windows) && (amd64 || arm64) && !nonative

package highs

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"
	"unsafe"

	"github.com/ebitengine/purego"
)

// The events of HiGHS's callback that a run listens to.
const (
	eventSimplexInterrupt  = 1
	eventIPMInterrupt      = 2
	eventImprovingSolution = 4
	eventMIPInterrupt      = 6
)

// patience is how long a cancelled run is waited for. HiGHS asks whether to
// stop between steps, but not during presolve, a root LP or a sub-MIP, which
// can take minutes. Such a run winds down in the background.
const patience = 200 * time.Millisecond

// nativeRun is one call of Highs_run.
type nativeRun struct {
	build   *nativeBuild
	columns int32
	stop    <-chan struct{}
	done    chan struct{}
	status  int32 // set before done is closed

	mutex sync.Mutex
	soFar Solution // as the callback has reported it
}

// runs finds the *nativeRun of a HiGHS handle.
var runs sync.Map

// callback is made once, because a process can make only so many.
var callback = sync.OnceValue(func() uintptr {
	return purego.NewCallback(func(event, _, dataOut uintptr, interrupt *int32, handle uintptr) uintptr {
		if run, ok := runs.Load(handle); ok {
			*interrupt = run.(*nativeRun).hear(int32(event), dataOut) // the first field of HighsCallbackDataIn
		}
		return 0
	})
})

func (e *nativeEngine) listen() error {
	ok := e.setCallback(e.handle, callback(), e.handle) == callOK
	for _, event := range []int32{eventSimplexInterrupt, eventIPMInterrupt, eventImprovingSolution, eventMIPInterrupt} {
		ok = ok && e.startCallback(e.handle, event) == callOK
	}
	if !ok {
		return errors.New("HiGHS refused the callback that stops it")
	}
	return nil
}

func (e *nativeEngine) run(ctx context.Context) (*Solution, error) {
	run := &nativeRun{build: e.nativeBuild, stop: ctx.Done(), done: make(chan struct{}), soFar: emptySolution(Stopped)}
	run.columns, _ = e.call(fnGetNumCol)
	e.lastRun = run
	runs.Store(e.handle, run)
	go func() {
		run.status = callInt(e.addresses[fnRun], e.handle)
		runs.Delete(e.handle)
		close(run.done)
	}()
	select {
	case <-run.done:
	case <-run.stop:
		select {
		case <-run.done:
		case <-time.After(e.patience):
			run.mutex.Lock()
			defer run.mutex.Unlock()
			return new(run.soFar), nil
		}
	}
	return ifFailed(run.status), nil
}

// wait returns once the run, if there is one, is over.
func (r *nativeRun) wait() {
	if r != nil {
		<-r.done
	}
}

// hear notes what an event reports, and returns 1 to interrupt HiGHS.
func (r *nativeRun) hear(event int32, dataOut uintptr) int32 {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	switch event {
	case eventImprovingSolution:
		r.soFar.Objective = *r.build.callbackItem(dataOut, "objective_function_value")
		r.soFar.Values = slices.Clone(unsafe.Slice(r.build.callbackItem(dataOut, "mip_solution"), r.columns))
		return 0 // this event must not interrupt
	case eventMIPInterrupt:
		r.soFar.Bound = *r.build.callbackItem(dataOut, "mip_dual_bound")
	}
	select {
	case <-r.stop:
		return 1
	default:
		return 0
	}
}

package highs

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"sync"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/experimental"
)

// ErrUnavailable is wrapped by every error that means HiGHS cannot be had.
// The text of such an error gives the cause and the remedy.
var ErrUnavailable = errors.New("HiGHS is unavailable")

// Config says how HiGHS may be obtained. The zero value works.
type Config struct {
	// NoDownload forbids fetching the portable build.
	NoDownload bool
	// Notice, if not nil, is given a line for the user before a download. It is
	// called only before Open returns, on the caller's goroutine.
	Notice func(string)
}

// A build is a loaded HiGHS, shared by all the Solvers of a process.
type build interface {
	newEngine() (engine, error)
}

var shared loader

type loader struct {
	once  sync.Once
	done  chan struct{}
	build build
	err   error
}

func (l *loader) load(ctx context.Context, config Config) (build, error) {
	l.once.Do(func() {
		l.done = make(chan struct{})
		go func() {
			defer close(l.done)
			if l.build, l.err = loadPortable(config); l.err != nil {
				l.err = fmt.Errorf("%w: %w", ErrUnavailable, l.err)
			}
		}()
	})
	select {
	case <-l.done:
		return l.build, l.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func loadPortable(config Config) (build, error) {
	dir, err := os.UserCacheDir()
	if err != nil {
		return nil, err
	}
	dir = filepath.Join(dir, "jitsched")
	wasm, err := readTarball(filepath.Join(dir, tarballName))
	if err != nil && !config.NoDownload {
		wasm, err = download(dir)
	}
	if err != nil {
		return nil, err
	}
	cache, err := wazero.NewCompilationCacheWithDir(filepath.Join(dir, "compiled"))
	if err != nil {
		return nil, err
	}
	ctx := experimental.WithCompilationWorkers(context.Background(), runtime.GOMAXPROCS(0))
	b := &portableBuild{memoryLimit: 1 << 31}
	b.runtime = wazero.NewRuntimeWithConfig(ctx, wazero.NewRuntimeConfig().WithCompilationCache(cache))
	if b.module, err = b.runtime.CompileModule(ctx, wasm); err != nil {
		return nil, err
	}
	return b, instantiateHost(ctx, b.runtime, b.module)
}

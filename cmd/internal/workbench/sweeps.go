package workbench

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/airsweep/airsweep/cmd/internal/outdir"
	"github.com/airsweep/airsweep/sweep"
	"github.com/airsweep/airsweep/sweep/study"
)

// mostSweeps may run at once. One alone keeps every core busy; a second lets a quick question pass a long one.
const mostSweeps = 2

// sweeps belong to the server rather than to a request, so they go on through a reload.
type sweeps struct {
	version string
	ctx     context.Context
	end     context.CancelFunc
	workers sync.WaitGroup

	mu sync.Mutex
	// latest has the last sweep into each folder of results.
	latest map[string]*job
}

type job struct {
	progress
	started time.Time
	cancel  context.CancelFunc
}

type progress struct {
	// State is empty for a folder that this server has not swept into.
	State   string   `json:"state"`
	Done    int      `json:"done"`
	Failed  int      `json:"failed"`
	Total   int      `json:"total"`
	Seconds float64  `json:"seconds"`
	Notes   []string `json:"notes"`
}

const running = "running"

func newSweeps(version string) *sweeps {
	ctx, end := context.WithCancel(context.Background())
	return &sweeps{version: version, ctx: ctx, end: end, latest: map[string]*job{}}
}

// run starts a draft's sweep, and returns the folder of its results.
func (s *Server) run(r *http.Request, d draft) (string, error) {
	parsed, _, err := s.parse(r.Context(), d.Path, d.Text, false)
	if err != nil {
		return "", err
	}
	dir := outdir.Of(parsed.Name)
	path, err := s.folder.storePath(dir)
	if err != nil {
		return "", err
	}
	return dir, s.sweeps.start(parsed, dir, path)
}

func (s *sweeps) start(parsed *study.Study, dir, path string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	var busy []string
	for other, j := range s.latest {
		if j.State == running {
			busy = append(busy, other)
		}
	}
	switch {
	case s.ctx.Err() != nil:
		return refuse(http.StatusServiceUnavailable, "the workbench is stopping")
	case slices.Contains(busy, dir):
		return refuse(http.StatusConflict, "%s is being swept already; wait for it under Results, or cancel it there", dir)
	case len(busy) >= mostSweeps:
		return refuse(http.StatusTooManyRequests, "the limit is %d sweeps at once; wait for one to end, or cancel it", mostSweeps)
	}
	ctx, cancel := context.WithCancel(s.ctx)
	j := &job{progress{State: running, Total: parsed.Runs()}, time.Now(), cancel}
	s.latest[dir] = j
	s.workers.Go(func() { s.sweep(ctx, j, parsed, path) })
	return nil
}

func (s *sweeps) sweep(ctx context.Context, j *job, parsed *study.Study, path string) {
	defer j.cancel()
	locked := func(change func()) {
		s.mu.Lock()
		defer s.mu.Unlock()
		change()
	}
	summary, err := sweep.Run(ctx, parsed, path, sweep.Options{
		Version: s.version,
		Progress: func(p sweep.Progress) {
			locked(func() { j.Done, j.Failed, j.Total = p.Reused+p.Done, p.Failed, p.Total })
		},
		Note: func(note string) { locked(func() { j.note(note) }) },
	})
	locked(func() {
		switch {
		case err == nil:
			j.State = "done"
		case ctx.Err() != nil:
			j.State = "cancelled"
		default:
			j.State, j.Notes = "failed", append(j.Notes, err.Error())
		}
		if summary != nil {
			for _, failure := range summary.Failures {
				j.note(fmt.Sprintf("%s (first at seed %d)", failure.Reason, failure.Seed))
			}
		}
	})
}

func (j *job) note(text string) {
	const mostNotes = 10
	if len(j.Notes) < mostNotes {
		j.Notes = append(j.Notes, text)
	}
}

// stop returns once every sweep has saved its finished runs.
func (s *sweeps) stop() {
	s.mu.Lock()
	s.end()
	s.mu.Unlock()
	s.workers.Wait()
}

func (s *Server) progress(r *http.Request) (progress, error) {
	s.sweeps.mu.Lock()
	defer s.sweeps.mu.Unlock()
	var p progress
	if j := s.sweeps.latest[r.URL.Query().Get("dir")]; j != nil {
		p = j.progress
		p.Seconds = time.Since(j.started).Seconds()
	}
	p.Notes = append([]string{}, p.Notes...)
	return p, nil
}

// cancel reports whether there was a sweep to cancel.
func (s *Server) cancel(_ *http.Request, which struct{ Dir string }) (bool, error) {
	s.sweeps.mu.Lock()
	defer s.sweeps.mu.Unlock()
	j := s.sweeps.latest[which.Dir]
	if j != nil {
		j.cancel()
	}
	return j != nil, nil
}

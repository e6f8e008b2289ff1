package workbench

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"sync"

	"github.com/airsweep/airsweep/cmd/internal/redo"
	"github.com/airsweep/airsweep/cmd/internal/workbench/trace"
	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
)

const (
	// mostEvents of a run are kept, at 48 bytes each.
	mostEvents = 10_000_000
	// mostReplays are kept, so that two runs can be watched side by side.
	mostReplays = 2
	// windowEvents is the most that the page gets at a time.
	windowEvents = 10_000
)

// A replay is a stored run that has been done again with a trace.
type replay struct {
	Name     string         `json:"name"`
	Label    string         `json:"label"`
	Layout   picture        `json:"layout"`
	Overview trace.Overview `json:"overview"`
	Notes    []string       `json:"notes"`

	dir, run string
	trace    *trace.Trace
}

// replays are the ones used last. Any other is made again when it is asked for.
type replays struct {
	// making has one place, which bounds the memory of traces under way.
	making chan struct{}
	mu     sync.Mutex
	kept   []*replay
}

func (c *replays) find(dir, run string) *replay {
	c.mu.Lock()
	defer c.mu.Unlock()
	i := slices.IndexFunc(c.kept, func(p *replay) bool { return p.dir == dir && p.run == run })
	if i < 0 {
		return nil
	}
	p := c.kept[i]
	c.kept = append(slices.Delete(c.kept, i, i+1), p)
	return p
}

func (c *replays) keep(p *replay) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.kept = append(c.kept, p); len(c.kept) > mostReplays {
		c.kept = slices.Delete(c.kept, 0, 1)
	}
}

func (s *Server) replay(ctx context.Context, dir, run string) (*replay, error) {
	if p := s.replays.find(dir, run); p != nil {
		return p, nil
	}
	select {
	case s.replays.making <- struct{}{}:
		defer func() { <-s.replays.making }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if p := s.replays.find(dir, run); p != nil {
		return p, nil
	}
	p, err := s.makeReplay(ctx, dir, run)
	if err == nil {
		s.replays.keep(p)
	}
	return p, err
}

func (s *Server) makeReplay(ctx context.Context, dir, id string) (*replay, error) {
	results, err := s.results(ctx, dir)
	if err != nil {
		return nil, err
	}
	stored := results.Store()
	if err := s.allow(stored.Study().Schema.Name); err != nil {
		return nil, err
	}
	run, err := redo.Stored(ctx, stored, id, s.models)
	if err != nil {
		return nil, err
	}
	p := &replay{Name: stored.Study().Name, Notes: []string{}, dir: dir, run: id, trace: trace.New(mostEvents)}
	p.Label = fmt.Sprintf("seed %d", run.Seed)
	if found, err := stored.Find(id); err == nil && found.Study.Hash == stored.Study().Hash && len(results.Axes()) > 0 {
		p.Label = pointLabel(results, found.Point) + " · " + p.Label
	}
	if p.Layout, err = pictureOf(run.Model, run.Values, run.Seed); err != nil {
		return nil, err
	}
	_, err = run.Record(ctx, engine.LogTrace, func(rows *engine.Rows) error {
		if rows.Table.Name != "trace" {
			return nil
		}
		return p.trace.Add(rows)
	})
	switch p.Overview = p.trace.Overview(); {
	case errors.Is(err, trace.ErrFull):
		p.Notes = append(p.Notes, "The replay ends early, at its limit of events.")
	case err != nil:
		return nil, err
	case p.Overview.Events == 0:
		return nil, fault.Inputf("this run has no events to replay")
	}
	return p, nil
}

// A question is about a replay. Each kind uses some of its fields.
type question struct {
	time          float64
	node, message int
	lost          bool
}

// ofReplay makes a handler that finds the replay which a request names, and asks it something.
func ofReplay[Reply any](s *Server, ask func(*replay, question) Reply) http.HandlerFunc {
	return answer(func(r *http.Request) (none Reply, _ error) {
		n, err := numbers(r, "time", "node", "message", "lost")
		if err != nil {
			return none, err
		}
		p, err := s.replay(r.Context(), r.URL.Query().Get("dir"), r.URL.Query().Get("run"))
		if err != nil {
			return none, err
		}
		return ask(p, question{n[0], int(n[1]), int(n[2]), n[3] != 0}), nil
	})
}

func overview(p *replay, _ question) *replay { return p }

func window(p *replay, q question) trace.Window { return p.trace.Window(q.time, windowEvents) }

func history(p *replay, q question) trace.History { return p.trace.Node(q.node, q.time, 30) }

func journey(p *replay, q question) trace.Journey { return p.trace.Message(q.message, windowEvents/2) }

func fates(p *replay, q question) []trace.Fate { return p.trace.Messages(q.time, q.lost, 200) }

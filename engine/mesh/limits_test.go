package mesh

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"
)

func startedRun(ctx context.Context, t *testing.T, params map[string]any) *run {
	t.Helper()
	m := Model()
	values, err := m.Schema().Params.Values(params)
	if err != nil {
		t.Fatal(err)
	}
	scenario, err := m.Prepare(values)
	if err != nil {
		t.Fatal(err)
	}
	r := newRun()
	if err := r.start(ctx, scenario.(*plan), 1); err != nil {
		t.Fatal(err)
	}
	return r
}

func TestLinksAreLimited(t *testing.T) {
	peers := make([]int32, maxLinks+1) // never touched, so it takes no memory
	if err := (&adjacency{peers: peers[:maxLinks]}).endRow(); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	if err := (&adjacency{peers: peers}).endRow(); !errors.Is(err, errTooManyLinks) {
		t.Errorf("above the limit: %v", err)
	}
}

func TestMessagesInFlightAreLimited(t *testing.T) {
	// With 100 kB left, the messages of a quiet network fit, as each gives its bytes back. A backlog does not.
	const taken = maxInFlight - 100_000
	for interval, want := range map[string]error{"100ms": nil, "1ms": errTooManyInFlight} {
		r := startedRun(t.Context(), t, map[string]any{
			"nodes": 4, "warmup": "59s", "gen_interval": interval, "network_transmit_count": 2,
		})
		r.inFlight = taken
		if err := r.advance(t.Context()); !errors.Is(err, want) {
			t.Errorf("a message every %s: got %v, want %v", interval, err, want)
		}
		if r.closeAll(); r.inFlight != taken {
			t.Errorf("a message every %s: %d bytes were not given back", interval, r.inFlight-taken)
		}
	}
}

func TestABroadcastTakesOneSearch(t *testing.T) {
	r := startedRun(t.Context(), t, map[string]any{
		"nodes": 100, "sources": []int{0, 55}, "destinations": "all", "relays": "random", "relay_fraction": 0.7,
		"low_power": []int{1, 30, 99}, "friends": "all",
		"schedule": []map[string]any{{"at": "0s", "nodes": []int{7, 89, 98}, "set": map[string]any{"powered": false}}},
	})
	if searches := len(r.routes.ends); searches != 2 {
		t.Errorf("%d searches for 2 sources", searches)
	}
	for _, s := range r.net.streams {
		for _, id := range s.to {
			if there, back := r.distance(s.source, id), r.hopsTo(id)[s.source]; there != back {
				t.Errorf("from %d to %d is %d hops, but %d from the other end", s.source, id, there, back)
			}
		}
	}
}

func TestOneSearchFindsTheFailuresThatManyWould(t *testing.T) {
	r := startedRun(t.Context(), t, map[string]any{
		"nodes": 64, "topology": "random", "spacing": 6, "relays": "random", "relay_fraction": 0.6,
		"low_power": []int{1, 30, 50}, "friends": "all",
		"schedule": []map[string]any{{"at": "0s", "nodes": []int{7, 20}, "set": map[string]any{"powered": false}}},
	})
	random, compared := rand.New(rand.NewPCG(1, 0)), 0
	for range 200 {
		m := &message{source: random.Int32N(64), payload: 30}
		for range random.IntN(40) {
			m.failures = append(m.failures, failure{random.Int32N(64), 1 << random.IntN(3), cause(random.IntN(int(causeCount)))})
		}
		r.findCulprits(m)
		for _, id := range r.net.everyone {
			if segments := 1 + random.Uint32N(7); r.hopsTo(id)[m.source] > 0 {
				compared++
				if got, want := r.nearestCulprit(m, id, segments), r.nearestFailure(m, id, segments); got != want {
					t.Fatalf("from %d to %d, segments %b of %v: got %v, want %v", m.source, id, segments, m.failures, got, want)
				}
			}
		}
	}
	if compared < 1000 {
		t.Errorf("only %d destinations had a path", compared)
	}
}

func TestSearchingPathsEndsWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	r := startedRun(ctx, t, map[string]any{"destinations": "all"})
	cancel()
	r.routes.forget()
	r.survey()
	r.publish(&r.publishers[0], r.publishers[0].to, 0)
	r.closeAll()
	if r.cutOff(); len(r.routes.ends) > 0 {
		t.Errorf("%d searches after the end", len(r.routes.ends))
	}
}

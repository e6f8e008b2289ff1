package mesh_test

import (
	"fmt"
	"hash/fnv"
	"math"
	"testing"
)

// Stored runs are reused for as long as the revision stays, so results may change only with it.
// The digests cover every bit of every metric, and hold on any processor.
func TestResultsArePinnedToTheRevision(t *testing.T) {
	const revision = 1
	if got := model.Schema().Revision; got != revision {
		t.Fatalf("the revision is now %d: pin its results here", got)
	}
	mixtures := make([]params, 60)
	for i := range mixtures {
		mixtures[i] = mixture(uint64(i))
	}
	for _, c := range []struct {
		name, digest string
		points       []params
	}{
		{"defaults", "75e922ac3641cad6", []params{{}}},
		{"large", "53fcd1b3442fcdec", []params{{"nodes": 1100, "topology": "random", "spacing": 6, "relays": "betweenness", "duration": "300ms", "cooldown": "0s"}}},
		{"mixtures of features", "39bba6d84cab697a", mixtures},
	} {
		digest := fnv.New64a()
		for _, p := range c.points {
			for _, value := range simulate(t, p, 1, 0).Metrics {
				if !math.IsNaN(value) {
					fmt.Fprintf(digest, "%x,", value)
				}
			}
		}
		if got := fmt.Sprintf("%016x", digest.Sum64()); got != c.digest {
			t.Errorf("%s: the results' digest is %s, not %s; if that is meant, raise the revision", c.name, got, c.digest)
		}
	}
}

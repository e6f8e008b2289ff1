package outdir

import "testing"

func TestANameStaysInsideResults(t *testing.T) {
	for name, want := range map[string]string{
		"relays": "results/relays", "../../etc": "results/etc", `a/b\c d`: "results/a-b-c-d", "..": "results/study", "été_2": "results/été_2",
	} {
		if got := Of(name); got != want {
			t.Errorf("Of(%q) = %q, want %q", name, got, want)
		}
	}
}

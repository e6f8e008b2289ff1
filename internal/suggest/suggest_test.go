package suggest

import "testing"

func TestHint(t *testing.T) {
	names := []string{"mesh", "adv_interval", "gen_interval", "latency_ms"}
	for word, want := range map[string]string{
		"mseh":         "; did you mean mesh?",
		"MESH":         "; did you mean mesh?",
		"adv_intreval": "; did you mean adv_interval?",
		"interval":     "; did you mean adv_interval or gen_interval?",
		"latency":      "; did you mean latency_ms?",
		"zebra":        "; choose mesh, adv_interval, gen_interval or latency_ms",
	} {
		if got := Hint(word, names); got != want {
			t.Errorf("%s: got %q, want %q", word, got, want)
		}
	}
}

func TestDistance(t *testing.T) {
	for pair, want := range map[[2]string]int{{"kitten", "sitting"}: 3, {"", "abc"}: 3, {"ab", "ba"}: 1, {"same", "same"}: 0} {
		if got := distance(pair[0], pair[1]); got != want {
			t.Errorf("%v: got %d, want %d", pair, got, want)
		}
	}
}

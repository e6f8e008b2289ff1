package mote

import (
	"slices"
	"testing"

	"github.com/airsweep/airsweep/engine"
)

func TestReadingsHoweverSaved(t *testing.T) {
	for _, text := range []string{
		"1\n20\n300",
		"\uFEFFlight\r\n1\r\n20\r\n\r\n300\r\n",
		"# from the roof\n1.0\n20 # dawn\n300\n",
		"time;reading\n0,5;1\n1,5;20\n2,5;300\n",
		"\xff\xfe1\x00\n\x002\x000\x00\n\x003\x000\x000\x00",
	} {
		if got, err := parseReadings(engine.NewFile("r", []byte(text))); !slices.Equal(got, []uint16{1, 20, 300}) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "light\n", "1\n-2\n", "1\n2.5\n", "1\nx\n2\n", "1 2\n3 4\n", "1\n4.000\n", "t;value\n0;4,000\n"} {
		if got, err := parseReadings(engine.NewFile("r", []byte(text))); err == nil {
			t.Errorf("%q gives %v", text, got)
		}
	}
}

func FuzzReadings(f *testing.F) {
	f.Add([]byte("time,reading\n0,1\n1,20\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if readings, err := parseReadings(engine.NewFile("r", data)); (err == nil) == (len(readings) == 0) {
			t.Fatal(readings, err)
		}
	})
}
